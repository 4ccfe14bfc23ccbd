namespace Fusim.Studies;

/// <summary>Names a group by what sets it apart from the study's others.</summary>
internal static class GroupLabel
{
    public static string[] Headings(this StudySummary summary) =>
        Varying(summary, new GroupKey("scenario", "sensors", [.. summary.Sweep.Select(axis => axis.Path)], "tracker"));

    /// <summary>The cells under <see cref="Headings"/>.</summary>
    public static string[] Varying(this StudySummary summary, GroupKey key) =>
    [
        .. summary.Scenarios.Count > 1 ? [key.Scenario] : Array.Empty<string>(),
        .. summary.Sensors.Count > 1 ? [key.Sensors] : Array.Empty<string>(),
        .. key.Point,
        key.Tracker,
    ];

    /// <summary>Such as <c>default, sensors.lidar.rateHz=10</c>.</summary>
    public static string Describe(this StudySummary summary, GroupKey key) => string.Join(", ",
    [
        key.Tracker,
        .. summary.Headings().Zip(summary.Varying(key)).SkipLast(1).Where(pair => pair.Second != "*")
            .Select(pair => $"{pair.First}={pair.Second}"),
    ]);
}
