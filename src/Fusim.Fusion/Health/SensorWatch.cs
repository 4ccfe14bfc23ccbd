using Fusim.Fusion.Calibration;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Health;

/// <summary>The checks of one sensor, and what the tracker does about their findings.</summary>
internal sealed class SensorWatch
{
    private const double SecondsBetweenVerdicts = 0.19;

    // Seconds for which stray tracks are put down to a fault of noise or mount that has just passed.
    private const double Aftermath = 3;

    private readonly SensorState sensor;
    private readonly CoverageCheck coverage;
    private readonly AlignmentCheck alignment;
    private readonly bool discounts;
    private readonly CalibrationKind calibrationKind;
    private ushort picks;
    private double lastVerdict, excusedUntil = double.NegativeInfinity;

    public SensorWatch(SensorState sensor, TrackerOptions options, JointCalibration calibration, GapFinder finder, FaultLog log,
        Agreement agreement)
    {
        (this.sensor, discounts) = (sensor, options.Health is { Enabled: true, Discount: true });
        calibrationKind = options.Calibration;
        coverage = new CoverageCheck(sensor, finder, log, agreement);
        alignment = new AlignmentCheck(sensor, options.Health, calibration, log);
        (Spells, Noise, Ghosts) = (new(sensor, coverage), new(sensor, options.Health, log), new(sensor, log, agreement));
    }

    public SpellKeeper Spells { get; }

    public NoiseCheck Noise { get; }

    public GhostCheck Ghosts { get; }

    /// <summary>The number of its last scan among all that were observed.</summary>
    public long LastScan { get; set; }

    /// <summary>Whether a track lies where this sensor is known to see nothing.</summary>
    public bool IsBlindTo(ScanWork work, int track) =>
        coverage.Region is { } region && work.Bank.MeanOf(track) is var mean && work.Frame.ToLocal(mean.X, mean.Y) is var (x, y)
            && region.Contains(x, y);

    /// <summary>Takes note of the detections that matched no track.</summary>
    public void AddClutter(ScanWork work, double now)
    {
        Ghosts.AddScan(work, now);
        if (work.Bank.Count - work.OldTracks is > 0 and var born && work.Bank.MeanOf(work.OldTracks + ++picks % born) is var mean)
            coverage.Clutter.Add(work.Frame.ToLocal(mean.X, mean.Y), now);
    }

    public void Judge(double now)
    {
        coverage.Judge(now);
        if (now - lastVerdict < SecondsBetweenVerdicts)
            return;
        lastVerdict = now;
        Noise.Judge();
        double tilt = alignment.Tilt;
        alignment.Judge(now);
        if (calibrationKind == CalibrationKind.Joint && alignment.Tilt != tilt)
            ((CameraModel)sensor.Model).Tilt(alignment.Tilt);
        excusedUntil = Noise.IsSuspect || alignment.IsSuspect ? now + Aftermath : excusedUntil;
        Ghosts.Judge(now, now < excusedUntil);
        if (discounts)
            (sensor.Blind, sensor.Discount) =
                (coverage.Region, Math.Max(Noise.Discount, calibrationKind == CalibrationKind.None ? alignment.Discount : 1));
    }
}
