using System.Runtime.CompilerServices;
using Fusim.Fusion.Management;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Estimation;

/// <summary>Sums one sensor's hits and misses of each monitored track into windows, and judges each window as seen or lost.</summary>
internal sealed class DetectionWindows
{
    private const double WindowSeconds = 0.44, LongestWindow = 3;

    // A failed sensor is taken to keep this share of its detections. A log-likelihood ratio of Decisive makes a window count in full.
    private const double Remnant = 0.1, Decisive = 5;

    // An object that only one sensor has ever seen may be its ghost, and is believed only when older than ghosts usually get.
    private const double LoneTrust = 0.6, OccludedTrust = 0.1;

    private static readonly double HitOdds = Math.Log(Remnant);

    private readonly SensorState sensor;
    private readonly TrackBank bank;
    private readonly Visibility visibility;
    private double usual, usualScans = 10, expected, missOdds, leastScans;

    public DetectionWindows(SensorState sensor, TrackBank bank, Visibility visibility)
    {
        (this.sensor, this.bank, this.visibility) = (sensor, bank, visibility);
        Expect(usual = sensor.Stated.DetectionProbability ?? 0.5);
    }

    /// <summary>Whether a scan that was just counted opens a window or ends one.</summary>
    [MethodImpl(Inline)]
    public bool IsDue(in SensorStatistics statistics, double now) =>
        statistics.Hits + statistics.Misses is var scans
            && (scans == 1 || (now - statistics.WindowStart >= WindowSeconds && scans >= leastScans));

    /// <summary>Starts the next window, and returns the last if it says anything. The set is of the sensors that may see ghosts.</summary>
    public Window? StartNext(Timestamp time, double now, MonitoredTrack monitored, ulong suspected, Buffer<LostObject> lost)
    {
        ref SensorStatistics statistics = ref monitored.By[sensor.Index];
        var (x, y) = visibility.PlaceOf(monitored.Track);
        Window? closed = null;
        if (statistics.Hits + statistics.Misses > 1)
        {
            if (now - statistics.WindowStart < LongestWindow + 2 * leastScans / sensor.Stated.RateHz)
                closed = Close(time, now, monitored, (float)x, (float)y, suspected, lost);
            statistics.Hits = statistics.Misses = statistics.BackedMisses = 0;
        }

        (statistics.WindowStart, statistics.StartX, statistics.StartY) = (now, (float)x, (float)y);
        return closed;
    }

    /// <summary>Where the rig states no detection probability, the healthy one follows the estimate, too slowly for a fault.</summary>
    public void Follow(double detectionProbability)
    {
        if (sensor.Stated.DetectionProbability is not null)
            return;
        usualScans = Math.Min(usualScans + leastScans, 3000);
        usual += leastScans * (detectionProbability - usual) / usualScans;
        if (Math.Abs(usual - expected) > 0.02)
            Expect(usual);
    }

    /// <summary>Whether the sensor has missed a track too often in a row, where it should have had a clear view.</summary>
    public bool Denies(int track, BlindRegion? blind)
    {
        // Asked again only now and then, since the search for what occludes it takes time.
        int beyond = bank.Records[track].Misses[sensor.Index] - (int)(leastScans + 1);
        return beyond >= 0 && beyond % 3 == 0 && visibility.PlaceOf(track) is var (x, y) && IsWellInside(x, y)
            && blind?.Contains(x, y) != true && visibility.OcclusionOf(track) == Occlusion.None;
    }

    // Near the edge of view a small error of the track or of a mount puts the object outside.
    private bool IsWellInside(double x, double y) => sensor.View.Margin(x, y) > 0.5 + 0.05 * Math.Min(Math.Sqrt(x * x + y * y), 60);

    private Window? Close(Timestamp time, double now, MonitoredTrack monitored, float x, float y, ulong suspected, Buffer<LostObject> lost)
    {
        ref readonly TrackRecord record = ref bank.Records[monitored.Track];
        ref readonly SensorStatistics statistics = ref monitored.By[sensor.Index];
        var window = new Window { Time = now, Bearing = float.NaN, Trust = 1, Object = (int)monitored.Serial };
        (window.X, window.Y, window.SeenBy) = ((x + statistics.StartX) / 2, (y + statistics.StartY) / 2, record.Contributors & ~sensor.Bit);
        window.Loss = (float)Math.Clamp((statistics.Hits * HitOdds + statistics.Misses * missOdds) / Decisive, -1, 1);
        if (window.Loss <= 0)
            return window;
        bool mayBeGhost = time.SecondsSince(record.Born) < TrackManager.GhostSeconds || monitored.Conviction <= 0
            || (window.SeenBy & ~suspected) == 0;
        if (statistics.BackedMisses < 0.7 * statistics.Misses || window.SeenBy == 0 || !IsWellInside(x, y)
            || (mayBeGhost && !monitored.IsCorroborated))
        {
            return null;
        }

        bool occluded = visibility.OcclusionOf(monitored.Track) != Occlusion.None;
        window.Trust = (float)((occluded ? OccludedTrust : 1) * (monitored.IsCorroborated ? 1 : LoneTrust));
        if (statistics.Hits == 0 && record.Announced)
            lost.Add() = new(record.Id, x, y, (float)(now - statistics.WindowStart), occluded);
        return window;
    }

    private void Expect(double probability)
    {
        expected = probability;
        double p = Math.Clamp(probability, 0.02, 0.8);
        missOdds = Math.Log((1 - Remnant * p) / (1 - p));
        leastScans = Decisive / missOdds;
    }
}
