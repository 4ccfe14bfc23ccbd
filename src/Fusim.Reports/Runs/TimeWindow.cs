namespace Fusim.Reports.Runs;

/// <summary>The span of a run that is replayed, in seconds as the page shows them, both ends included.</summary>
internal sealed record TimeWindow(double From, double To)
{
    public static TimeWindow All { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    public bool Holds(double seconds) => seconds >= From && seconds <= To;
}
