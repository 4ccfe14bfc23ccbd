using Fusim.Fusion.Health;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Calibration;

/// <summary>
/// Estimates the mounts from raw detections of one object by two sensors, moved to one time by the track's velocity. A track's
/// position is no evidence, since the faulty sensor has pulled it. With <see cref="CalibrationKind.Joint"/> it also corrects them.
/// </summary>
internal sealed class JointCalibration(SensorState[] sensors, CalibrationKind kind)
{
    // Detections further apart than this are not compared, in seconds.
    private const double LongestGap = 0.3;

    // Each detection is in two pairs. The errors of a sensor that tracks by itself last for many scans.
    private const double Worth = 0.5, SmoothedWorth = 0.05;

    // Sigmas for what no rig states: the point of an object that a sensor picks in metres, and the road's slope in radians.
    private const double PointSigma = 0.05, SlopeSigma = 0.006;

    private readonly bool corrects = kind == CalibrationKind.Joint;
    private readonly int pairsPerScan = kind == CalibrationKind.Joint ? 12 : 3;
    private readonly double solveSeconds = kind == CalibrationKind.Joint ? 0.095 : 0.29;
    private double now, solved, cos, sin, noise;
    private long scan, previousScan;
    private int pairsLeft;
    private Offset applied;

    public MountSolver Solver { get; } = new(sensors);

    /// <summary>Starts a scan, given its number and that of the same sensor's last, and its variance over the stated one.</summary>
    public void Begin(ScanWork work, double seconds, long number, long previous, double noiseLevel)
    {
        (now, scan, previousScan, pairsLeft, noise) = (seconds, number, previous, pairsPerScan, Math.Max(noiseLevel, 1));

        // Sensor tracks that are fused at a tick have been carried on to it.
        now += work.Sensor.Stated.Type == SensorType.Objects ? work.Shift * 1e-9 : 0;
        (sin, cos) = sensors.Length > 1 ? Math.SinCos(work.Ego.Yaw) : default;
        var (x, y, yaw) = work.Sensor.MountCorrection;
        applied = new Offset(x, y, yaw).AboutOrigin(work.Sensor.Stated.Mount);
    }

    /// <summary>Takes a detection of a witness, and pairs it with those that other sensors have made since this one's last scan.</summary>
    public void Add(ScanWork work, Witness witness, in Measurement measurement)
    {
        if (!measurement.IsLocated || work.Detections.Span[measurement.Detection].Shape is { Outline: not null })
            return;
        int sensor = work.Sensor.Index;
        Kinematics mean = work.Bank.MeanOf(witness.Track);
        (double X, double Y) at = ToEgo(mean.X - work.Ego.X, mean.Y - work.Ego.Y);
        ref Sighting own = ref witness.By[sensor].Sighting;
        Locate(work, measurement, mean, ref own);
        var (backX, backY) = applied.Move(at.X, at.Y);
        (own.Scan, own.Time, own.X, own.Y) = (scan, now, own.X - (cos * backX - sin * backY), own.Y - (sin * backX + cos * backY));
        for (int other = 0; other < sensors.Length && pairsLeft > 0; other++)
        {
            ref readonly Sighting theirs = ref witness.By[other].Sighting;
            double dt = now - theirs.Time;
            if (other == sensor || theirs.Scan <= previousScan || Math.Abs(dt) > LongestGap)
                continue;
            pairsLeft--;
            Symmetric2 velocity = work.Bank.VelocityCovarianceOf(witness.Track), drift = new(dt * dt * velocity.XX, dt * dt * velocity.XY, dt * dt * velocity.YY);
            Symmetric2 covariance = ToEgo(own.Covariance + theirs.Covariance + drift + Symmetric2.Round(PointSigma + Math.Abs(dt) * 0.3));
            (int later, int earlier, double sign) = sensor > other ? (sensor, other, 1) : (other, sensor, -1);
            var gap = ToEgo(sign * (theirs.X + mean.Vx * dt - own.X), sign * (theirs.Y + mean.Vy * dt - own.Y));
            bool isSmoothed = work.Sensor.Stated.Type == SensorType.Objects || sensors[other].Stated.Type == SensorType.Objects;
            Solver.Link(later, earlier).Add(at, gap, covariance, Solver.Twist(later) - Solver.Twist(earlier), isSmoothed ? SmoothedWorth : Worth);
        }
    }

    public void End(ScanWork work)
    {
        if (now - solved < solveSeconds)
            return;
        Solver.Solve(now - solved);
        solved = now;
        for (int sensor = 0; corrects && sensor < sensors.Length; sensor++)
        {
            var (x, y, yaw) = Solver.Belief(sensor);
            if (sensors[sensor].MountCorrection != (x, y, yaw))
                MountChange.Apply(work, sensors[sensor], (x, y, yaw));
        }
    }

    public void Report(HealthReport report)
    {
        // The projection method reports its own estimate.
        for (int sensor = 0; kind != CalibrationKind.Projection && sensor < sensors.Length; sensor++)
        {
            if (Solver.Partners(sensor) == 0)
                continue;
            MountEvidence evidence = Solver.Evidence(sensor);
            (Offset estimate, Symmetric3 doubt) = (evidence.Estimate, evidence.Covariance);
            SensorHealth health = report.Sensors[sensors[sensor].Stated.Id];
            health.MountError = new() { X = estimate.X, Y = estimate.Y, YawDeg = double.RadiansToDegrees(estimate.Yaw) };
            health.MountSigma = new() { X = Math.Sqrt(doubt.XX), Y = Math.Sqrt(doubt.YY), YawDeg = double.RadiansToDegrees(Math.Sqrt(doubt.TT)) };
        }
    }

    private (double X, double Y) ToEgo(double x, double y) => (cos * x + sin * y, cos * y - sin * x);

    private Symmetric2 ToEgo(in Symmetric2 c)
    {
        double xx = cos * cos * c.XX + 2 * cos * sin * c.XY + sin * sin * c.YY;
        return new(xx, cos * sin * (c.YY - c.XX) + (cos * cos - sin * sin) * c.XY, c.Trace - xx);
    }

    // The detection's place and covariance in the world.
    private void Locate(ScanWork work, in Measurement measurement, in Kinematics track, ref Sighting sighting)
    {
        ref readonly SensorFrame frame = ref work.Frame;
        ref readonly PerValue<double> stated = ref work.Sensor.StatedVariances;
        (sighting.X, sighting.Y) = (measurement.X, measurement.Y);
        (double x, double y) = (measurement.X - frame.X, measurement.Y - frame.Y);
        double along = noise * stated[0], across = noise * stated[1], squared = Math.Max(x * x + y * y, 1e-6);
        switch (work.Sensor.Stated.Type)
        {
            case SensorType.Radar:
                across *= squared;
                break;
            case SensorType.Camera:
                // A pixel's row is linear in 1 / depth, so the depth is linearised at the track's; else far errors would bias it.
                CameraIntrinsics lens = work.Sensor.Stated.Intrinsics!;
                (double tx, double ty, double height) = (track.X - frame.X, track.Y - frame.Y, Math.Max(work.Sensor.Stated.Mount.Z, 0.1));
                double rangeSquared = tx * tx + ty * ty + 1e-6, ratio = Math.Sqrt(rangeSquared / squared), slant = rangeSquared + height * height;
                (sighting.X, sighting.Y) = (frame.X + x * ratio * (2 - ratio), frame.Y + y * ratio * (2 - ratio));
                (along, across) = ((across / (lens.Fy * lens.Fy) + SlopeSigma * SlopeSigma) * slant * slant / (height * height), along * slant / (lens.Fx * lens.Fx));
                break;
            case SensorType.Custom:
                along = across = measurement.Spread * measurement.Spread;
                break;
            default:
                (x, y, squared) = (frame.Cos, frame.Sin, 1);
                break;
        }

        double more = (along - across) / squared;
        sighting.Covariance = new Symmetric2(across + more * x * x, more * x * y, across + more * y * y);
    }
}
