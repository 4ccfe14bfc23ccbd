namespace Fusim.Studies;

/// <summary>A metric over the runs that have it. The interval of the mean and the deviation need two runs.</summary>
/// <param name="Count">The number of those runs.</param>
/// <param name="Mean">Their mean.</param>
/// <param name="Low">The lower end of the mean's 95% interval.</param>
/// <param name="High">Its upper end.</param>
/// <param name="Deviation">The standard deviation of one run.</param>
/// <param name="Min">The least value.</param>
/// <param name="P5">The 5th percentile.</param>
/// <param name="P50">The median.</param>
/// <param name="P95">The 95th percentile.</param>
/// <param name="P99">The 99th percentile.</param>
/// <param name="Max">The greatest value.</param>
public sealed record Estimate(
    int Count, double Mean, double? Low, double? High, double? Deviation, double Min, double P5,
    double P50, double P95, double P99, double Max);
