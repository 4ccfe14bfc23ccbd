using Fusim.Fusion.Association;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Management;

/// <summary>
/// Keeps the probability that each track is real, by Bayes' rule over every scan: a hit counts by how much likelier it is than
/// clutter, and a miss by how surely that sensor would have seen the object there.
/// </summary>
internal sealed class ExistenceLifecycle(LifecycleOptions options, SensorState[] sensors, TrackBank bank, Visibility visibility)
    : TrackLifecycle(options, visibility)
{
    private const double MostExistence = 1 - 1e-6, LeastTentative = 1e-3;

    // How often a second an object in plain view ceases to be there.
    private const double VanishingRate = 0.02;

    // New objects a second in a sensor's view: anywhere, and how many times denser at the outer edge of the rig's view.
    private const double BirthRate = 0.1, EdgeFactor = 30, EdgeMetres = 6;

    // Objects that are there from the start, and the seconds in which the first scans find them.
    private const double FirstObjects = 5, FindingSeconds = 0.1;

    // The chance that one sensor cannot see a real object for a while: if no other sees it either, and if one does.
    private const double Unseeable = 0.005, UnseeableByOne = 0.05;

    // A coasting track that may be a lane off is not worth reporting, and one vaguer still would take other objects' detections. Metres.
    private const double VagueSigma = 3.5, LostSigma = 5;

    private readonly double confirmAbove = options.ConfirmAbove, hideBelow = options.HideBelow;
    private readonly double occludedSeconds = options.OccludedSeconds, coastSeconds = options.CoastSeconds;
    private readonly double memorySeconds = options.MemorySeconds;

    protected override void Begin(in SensorScan scan, ref TrackRecord record, in Measurement measurement)
    {
        double sinceStart = scan.Time.SecondsSince(bank.Started ?? scan.Time);
        double births = BirthRate / scan.Sensor.Stated.RateHz * (IsAtEdge(scan, measurement) ? EdgeFactor : 1);
        births += sinceStart < 20 * FindingSeconds ? FirstObjects * Math.Exp(-sinceStart / FindingSeconds) : 0;
        double odds = measurement.Evidence * births / scan.Sensor.View.Area / scan.Sensor.ClutterDensity;
        Set(ref record, Math.Max(odds, 2 * LeastTentative));
    }

    protected override void Hit(in SensorScan scan, ref TrackRecord record, in Pair pair, in Measurement measurement)
    {
        if (IsDetectorsToJudge(scan, record) && scan.Sensor.Model.IsStanding(measurement))
            return;
        double detected = Math.Clamp(scan.Sensor.Estimate.DetectionProbability, 0.1, 0.99);
        Set(ref record, PriorOdds(scan, record) * Math.Max(1, 1 - detected + detected * pair.Likelihood));
    }

    protected override void Miss(in SensorScan scan, ref TrackRecord record, int track)
    {
        if (IsDetectorsToJudge(scan, record))
            return;
        double detected = Math.Min(scan.Sensor.Estimate.DetectionProbability, 0.99) * Visibility.InView(track);
        if (detected > 0)
            detected *= Seeable(scan, ref record, track, detected);
        Set(ref record, PriorOdds(scan, record) * (1 - detected));
        record.Dead |= !record.Confirmed && record.Existence < LeastTentative;
        if (!record.Confirmed || scan.Time.SecondsSince(record.LastHit) < coastSeconds / 2)
            return;
        double variance = bank.PositionCovarianceOf(track).Trace;
        record.Dormant |= variance > VagueSigma * VagueSigma;
        record.Dead |= variance > LostSigma * LostSigma;
    }

    // Radars miss people and parked cars for seconds, and echo from whatever a detector may have mistaken for one.
    private static bool IsDetectorsToJudge(in SensorScan scan, in TrackRecord record) =>
        record.BoxScore > 0 && (scan.Sensor.Model.HasEchoes || scan.Sensor.Estimate.HasSharperRival);

    private static double PriorOdds(in SensorScan scan, in TrackRecord record)
    {
        double existence = record.Existence / (1 + VanishingRate * scan.Elapsed);
        return existence / (1 - existence);
    }

    // Objects come into sight where no sensor sees far beyond them.
    private bool IsAtEdge(in SensorScan scan, in Measurement measurement)
    {
        foreach (SensorState sensor in sensors)
        {
            var (x, y) = sensor.FrameOn(scan.Ego).ToLocal(measurement.X, measurement.Y);
            if (sensor.View.Margin(x, y) > EdgeMetres)
                return false;
        }

        return true;
    }

    // The chance that the sensor can see the object at all. Misses come in runs, so each one in a row says less than the last.
    private double Seeable(in SensorScan scan, ref TrackRecord record, int track, double detected)
    {
        if (Visibility.IsBlindTo(track))
            return 0;
        int misses = record.Misses[scan.Sensor.Index];
        if (misses > 0 && record is { Confirmed: true, Dormant: false } && scan.Time.SecondsSince(record.LastHit) < occludedSeconds
            && Visibility.IsOccluded(track))
        {
            Timestamp until = scan.Time.AddSeconds(coastSeconds);
            (record.ReportUntil, record.KeepUntil) = (until, until.AddSeconds(memorySeconds));
            record.Misses[scan.Sensor.Index] = 1;
            return 0;
        }

        bool othersSeeIt = record.Hits > 1 && (record.Contributors & ~scan.Sensor.Bit) != 0;
        double hidden = othersSeeIt ? UnseeableByOne : Unseeable, unlucky = misses == 0 ? 1 : Math.Pow(1 - detected, misses);
        return unlucky / (unlucky + hidden);
    }

    private void Set(ref TrackRecord record, double odds)
    {
        record.Existence = Math.Clamp(1 - 1 / (1 + odds), 1e-6, MostExistence);
        record.Dormant = record.Existence < (record.Dormant ? confirmAbove : hideBelow);
        if (record.Existence >= confirmAbove)
            Confirm(ref record);
    }
}
