using System.Collections.ObjectModel;
using Fusim.Fusion;
using Fusim.Fusion.Sensing;

namespace Fusim.Simulation;

/// <summary>A drive's ego states, held in memory. They cannot change, so all who score the drive can share one history of them.</summary>
internal sealed class HeldEgo(IEnumerable<EgoState> states) : ReadOnlyCollection<EgoState>(states.ToArray())
{
    private EgoHistory History => field ??= EgoHistory.Of(this);

    /// <summary>The poses of any states, for looking up only.</summary>
    public static EgoHistory HistoryOf(IEnumerable<EgoState> states) => states is HeldEgo held ? held.History : EgoHistory.Of(states);
}
