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
    // Detections are compared if they are at most about half the slower sensor's period apart, plus this many seconds.
    private const double GapSlack = 0.03;

    // Each detection is in two pairs. The errors of a sensor that tracks by itself last for many scans.
    private const double Worth = 0.5, SmoothedWorth = 0.05;

    // Sigmas for what no rig states: the point of an object that a sensor picks in metres, and the lag of a track's speed in m/s.
    private const double PointSigma = 0.05, SpeedSigma = 1;

    private readonly bool corrects = kind == CalibrationKind.Joint;
    private readonly int pairsPerScan = kind == CalibrationKind.Joint ? 12 : 4;
    private readonly double solveSeconds = kind == CalibrationKind.Joint ? 0.095 : 0.29;
    private readonly double[] halfPeriods = [.. sensors.Select(sensor => 0.5 / sensor.Stated.RateHz)];
    private bool isOutOfOrder;
    private double now, solved, cos, sin, noise;
    private long scan, previousScan;
    private int pairsLeft, sightingsLeft;
    private Offset applied;

    public MountSolver Solver { get; } = new(sensors);

    /// <summary>By sensor; null for all but cameras.</summary>
    public CameraPitch?[] Pitches { get; } =
        [.. sensors.Select(s => s.Stated.Type == SensorType.Camera ? new CameraPitch(s.Stated) : null)];

    /// <summary>Starts a scan, given its number and that of the same sensor's last, and its variance over the stated one.</summary>
    public void Begin(ScanWork work, double seconds, long number, long previous, double noiseLevel)
    {
        sightingsLeft = corrects ? int.MaxValue : pairsPerScan + 1;
        isOutOfOrder |= seconds < now - GapSlack;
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
        if (sightingsLeft-- <= 0)
            return;

        // An outline or an image box marks no one point, and what the tracker makes of it depends on the track.
        ObjectShape? shape = work.Detections.Span[measurement.Detection].Shape;
        if ((!measurement.IsLocated && Pitches[work.Sensor.Index] is null) || shape?.Outline is not null
            || (shape?.Box is not null && work.Sensor.Stated.Type == SensorType.Camera))
            return;
        int sensor = work.Sensor.Index;
        Kinematics mean = work.Bank.MeanOf(witness.Track);
        (double X, double Y) at = ToEgo(mean.X - work.Ego.X, mean.Y - work.Ego.Y);
        ref Sighting own = ref witness.By[sensor].Sightings.Next(isOutOfOrder);
        Locate(work, measurement, mean, at, ref own);
        for (int other = 0; other < sensors.Length && pairsLeft > 0; other++)
        {
            if (other == sensor || witness.By[other].Sightings.LastScan <= previousScan)
                continue;
            ref readonly Sighting theirs = ref witness.By[other].Sightings.Nearest(now, isOutOfOrder);
            double dt = now - theirs.Time;
            if (Math.Abs(dt) > Math.Max(halfPeriods[sensor], halfPeriods[other]) + GapSlack)
                continue;
            pairsLeft--;
            (double x, double y) = (theirs.X + mean.Vx * dt, theirs.Y + mean.Vy * dt);
            Symmetric2 drift = work.Bank.VelocityCovarianceOf(witness.Track) + Symmetric2.Round(SpeedSigma);
            Symmetric2 covariance = own.Covariance + theirs.Covariance + Symmetric2.Round(PointSigma)
                + new Symmetric2(dt * dt * drift.XX, dt * dt * drift.XY, dt * dt * drift.YY);
            Compare(sensor, other, at, ToEgo(x - own.X, y - own.Y), ToEgo(covariance));
            if (Pitches[sensor] is { } camera && Pitches[other] is null)
                camera.Add(measurement.Values[1], Ahead(work, at, x, y, other));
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
            health.MountSigma =
                new() { X = Math.Sqrt(doubt.XX), Y = Math.Sqrt(doubt.YY), YawDeg = double.RadiansToDegrees(Math.Sqrt(doubt.TT)) };
            if (Pitches[sensor] is { IsKnown: true } pitch)
                (health.MountError.PitchDeg, health.MountSigma.PitchDeg) =
                    (double.RadiansToDegrees(pitch.Error), double.RadiansToDegrees(pitch.Sigma));
        }
    }

    private void Compare(int sensor, int other, (double X, double Y) at, (double X, double Y) gap, in Symmetric2 covariance)
    {
        (int later, int earlier, gap) = sensor > other ? (sensor, other, gap) : (other, sensor, (-gap.X, -gap.Y));
        bool isSmoothed = sensors[sensor].Stated.Type == SensorType.Objects || sensors[other].Stated.Type == SensorType.Objects;
        Solver.Link(later, earlier)
            .Add(at, gap, covariance, Solver.Twist(later) - Solver.Twist(earlier), isSmoothed ? SmoothedWorth : Worth);
    }

    // How far ahead of this sensor another one's sighting lies, with both mounts as they are believed to be.
    private double Ahead(ScanWork work, (double X, double Y) at, double x, double y, int other)
    {
        var (dx, dy) = (Solver.Twist(other) - Solver.Twist(work.Sensor.Index) + applied).Move(at.X, at.Y);
        return work.Frame.ToLocal(x + cos * dx - sin * dy, y + sin * dx + cos * dy).X;
    }

    private (double X, double Y) ToEgo(double x, double y) => (cos * x + sin * y, cos * y - sin * x);

    private Symmetric2 ToEgo(in Symmetric2 c)
    {
        double xx = cos * cos * c.XX + 2 * cos * sin * c.XY + sin * sin * c.YY;
        return new(xx, cos * sin * (c.YY - c.XX) + (cos * cos - sin * sin) * c.XY, c.Trace - xx);
    }

    // The detection's place and covariance in the world, without the correction that the tracker is applying.
    private void Locate(ScanWork work, in Measurement measurement, in Kinematics track, (double X, double Y) at, ref Sighting sighting)
    {
        ref readonly SensorFrame frame = ref work.Frame;
        ref readonly PerValue<double> stated = ref work.Sensor.StatedVariances;
        (double x, double y) = (measurement.X - frame.X, measurement.Y - frame.Y);
        (double along, double across, double axisX, double axisY) = (noise * stated[0], noise * stated[1], frame.Cos, frame.Sin);
        if (Pitches[work.Sensor.Index] is { } camera)
        {
            double range = Math.Sqrt((track.X - frame.X) * (track.X - frame.X) + (track.Y - frame.Y) * (track.Y - frame.Y));
            (double ahead, double left, along, across) = camera.Locate(measurement, along, range);
            (axisX, axisY) = (x, y) = (frame.Cos * ahead - frame.Sin * left, frame.Sin * ahead + frame.Cos * left);
        }
        else if (work.Sensor.Stated.Type == SensorType.Radar)
        {
            (axisX, axisY, across) = (x, y, across * (x * x + y * y));
        }
        else if (work.Sensor.Stated.Type == SensorType.Custom)
        {
            along = across = measurement.Spread * measurement.Spread;
        }

        double more = (along - across) / (axisX * axisX + axisY * axisY + 1e-12);
        var (backX, backY) = applied.Move(at.X, at.Y);
        (sighting.Scan, sighting.Time) = (scan, now);
        (sighting.X, sighting.Y) = (frame.X + x - (cos * backX - sin * backY), frame.Y + y - (sin * backX + cos * backY));
        sighting.Covariance = new Symmetric2(across + more * axisX * axisX, more * axisX * axisY, across + more * axisY * axisY);
    }
}
