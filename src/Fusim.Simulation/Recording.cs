using Fusim.Fusion;

namespace Fusim.Simulation;

/// <summary>
/// All that a tracker is given; truth is kept apart. The sequences may be streamed from files, and can be read more than once.
/// </summary>
/// <param name="Rig">The sensors as their owner knows them.</param>
/// <param name="Ego">In order of time; empty for a rig that stands at the origin.</param>
/// <param name="Scans">In order of arrival.</param>
public sealed record Recording(Rig Rig, IEnumerable<EgoState> Ego, IEnumerable<Scan> Scans)
{
    /// <summary>The times at which tracks are wanted, in order, such as those of a data set's labels. Null for an even rate.</summary>
    public IReadOnlyList<Timestamp>? KeyFrames { get; init; }
}
