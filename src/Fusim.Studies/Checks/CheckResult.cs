namespace Fusim.Studies;

internal enum Direction
{
    Better,
    Worse,

    /// <summary>The metric has no better side, or one of the two values does not exist.</summary>
    Changed,
}

/// <summary>A metric that is beyond its tolerance.</summary>
internal sealed record MetricChange(string Metric, double? Accepted, double? Now, Direction Direction);

/// <summary>One scenario beside its snapshot.</summary>
/// <param name="Subject">The scenario.</param>
/// <param name="Accepted">Null if there is no snapshot.</param>
/// <param name="Now">What accepting would save.</param>
/// <param name="Moved">The metrics beyond their tolerance.</param>
internal sealed record CheckResult(CheckSubject Subject, SnapshotFile? Accepted, SnapshotFile Now, IReadOnlyList<MetricChange> Moved)
{
    /// <summary>How a user's own tracker failed; there is then nothing to compare or to save.</summary>
    public string? Error { get; init; }

    public bool Passed => Error is null && Accepted is not null && Moved.Count == 0;
}
