using System.Numerics;
using Fusim.Fusion.Management;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Estimation;

/// <summary>Finds the monitored tracks that only one sensor has detected, and that vanish or that the other sensors deny.</summary>
internal sealed class GhostEvidence(TrackBank bank, ScanEvidence evidence)
{
    // Seconds after which a denied track that goes on counts again.
    private const double Recount = 3;

    // Against a denied track that ends: one that goes on, and one that vanishes where no other sensor could deny it.
    private const double LastingWeight = 0.25, VanishedWeight = 0.5;

    /// <summary>A miss of a track that only one sensor has detected: another may deny it, and its own may have lost it for good.</summary>
    public void Missed(SensorState sensor, SensorLearner learner, MonitoredTrack monitored, bool othersSeeIt, double now)
    {
        if ((monitored.Denied & sensor.Bit) == 0 && (othersSeeIt || monitored.Sources == sensor.Bit)
            && learner.Windows.Denies(monitored.Track, learner.Verdict.Blind))
        {
            monitored.Denied |= sensor.Bit;
            monitored.IsFleeting = bank.Records[monitored.Track].SeenFor < 2 * TrackManager.GhostSeconds;
        }

        if (now - monitored.Counted > Recount && (monitored.Denied & ~monitored.Sources) != 0)
        {
            Count(monitored, LastingWeight);
            monitored.Counted = now;
        }
    }

    /// <summary>A real object leaves by the edge of the view, or is found by a second sensor in the end. A ghost just stops.</summary>
    public void Ended(MonitoredTrack monitored)
    {
        if ((monitored.Denied & ~monitored.Sources) != 0)
            Count(monitored, 1);
        else if (monitored is { Denied: not 0, IsFleeting: true })
            Count(monitored, VanishedWeight);
    }

    private void Count(MonitoredTrack monitored, double weight)
    {
        if (BitOperations.IsPow2(monitored.Sources) && monitored.Conviction > 0)
            evidence.Ghosts.Add() = (BitOperations.TrailingZeroCount(monitored.Sources), monitored.Denied & ~monitored.Sources, weight);
    }
}
