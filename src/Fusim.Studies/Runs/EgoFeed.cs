using Fusim.Fusion;

namespace Fusim.Studies.Runs;

/// <summary>Gives a tracker the ego's states as time goes on.</summary>
internal sealed class EgoFeed(IEnumerable<EgoState> ego, ITracker tracker) : IDisposable
{
    private readonly IEnumerator<EgoState> states = ego.GetEnumerator();

    /// <summary>The time of the last state given; null before the first.</summary>
    public Timestamp? Latest { get; private set; }

    /// <summary>Gives the states up to the first one after a time, so that the pose at that time lies between two.</summary>
    public void Pass(Timestamp time)
    {
        while (!(Latest > time) && states.MoveNext())
        {
            tracker.AddEgo(states.Current);
            Latest = states.Current.Time;
        }
    }

    /// <summary>Gives what a scan needs. Its time is after its arrival where the sensor's clock runs ahead.</summary>
    public void Pass(in Scan scan) => Pass(scan.Time > scan.Arrival ? scan.Time : scan.Arrival);

    public void Dispose() => states.Dispose();
}
