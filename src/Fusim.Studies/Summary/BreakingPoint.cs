namespace Fusim.Studies;

/// <summary>Where a requirement stops holding as a parameter moves along its range.</summary>
/// <param name="Requirement">The requirement's name.</param>
/// <param name="Parameter">The path that was searched.</param>
/// <param name="Key">The group.</param>
/// <param name="HoldsTo">The last value at which it passes; null if it does not pass at the start.</param>
/// <param name="FailsFrom">The first value at which it fails; null if it does not fail at the end.</param>
/// <param name="Statement">Such as "holds down to a sensors.lidar.detectionProbability of 0.22 to 0.25".</param>
/// <param name="Probes">The values tried, from the start of the range to its end.</param>
internal sealed record BreakingPoint(
    string Requirement, string Parameter, GroupKey Key, double? HoldsTo, double? FailsFrom, string Statement, IReadOnlyList<Probe> Probes);

/// <summary>One value tried in the search for a breaking point.</summary>
internal sealed record Probe(double At, Evidence Evidence);
