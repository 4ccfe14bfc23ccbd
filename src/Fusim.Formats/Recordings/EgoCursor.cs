using Fusim.Fusion;
using Fusim.Fusion.Sensing;

namespace Fusim.Formats.Recordings;

/// <summary>The ego's state as the tracker will have it, at times that mostly rise, from one pass over its states.</summary>
internal sealed class EgoCursor(IEnumerable<EgoState> ego) : IDisposable
{
    /// <summary>Seconds by which a time may be earlier than one before it.</summary>
    public const double Memory = 10;

    private readonly IEnumerator<EgoState> states = ego.GetEnumerator();
    private readonly EgoHistory history = new();
    private Timestamp? latest;

    public EgoState At(Timestamp time)
    {
        while (!(latest > time) && states.MoveNext())
        {
            history.Add(states.Current);
            latest = states.Current.Time;
            history.ForgetBefore(time.AddSeconds(-Memory));
        }

        return history.At(time);
    }

    public void Dispose() => states.Dispose();
}
