using Fusim.Fusion;
using Fusim.Fusion.Sensing;

namespace Fusim.Reports.Runs;

/// <summary>The ego's pose at chosen times, as the tracker interpolates or dead-reckons it, from one pass over its states.</summary>
internal sealed class EgoPoses
{
    private readonly long[] times;
    private readonly EgoState[] poses;

    public EgoPoses(IEnumerable<EgoState> states, long[] nanoseconds)
    {
        (times, poses) = (nanoseconds, new EgoState[nanoseconds.Length]);
        Array.Sort(times);
        var history = new EgoHistory();
        int next = 0;
        foreach (var state in states)
        {
            HasEgo = true;
            history.Add(state);
            for (; next < times.Length && times[next] <= state.Time.Nanoseconds; next++)
                poses[next] = history.At(new Timestamp(times[next]));
            if (next == times.Length)
                break;
            history.ForgetBefore(state.Time);
        }

        for (; next < times.Length; next++)
            poses[next] = history.At(new Timestamp(times[next]));
    }

    /// <summary>False for a rig that stands at the origin.</summary>
    public bool HasEgo { get; }

    /// <param name="time">One of the chosen times.</param>
    public EgoState At(Timestamp time) => poses[Array.BinarySearch(times, time.Nanoseconds)];
}
