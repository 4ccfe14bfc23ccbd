using Fusim.Fusion.Measuring;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Estimation;

/// <summary>
/// Estimates the mounts and clocks from raw detections of one object by two sensors, moved to one time by the track's velocity. A track's
/// position is no evidence, since the faulty sensor has pulled it. With <see cref="CalibrationKind.Joint"/> it also corrects them.
/// </summary>
internal sealed class JointCalibration(SensorState[] sensors, TrackBank bank, Visibility visibility, TrackerOptions options)
{
    // Detections are compared if they are at most about half the slower sensor's period apart, plus this many seconds.
    private const double GapSlack = 0.03;

    // Sigmas for what no rig states: the point of an object that a sensor picks in metres, and the lag of a track's speed in m/s.
    private const double PointSigma = 0.05, SpeedSigma = 1;

    // Metres by which two sensors may place the same face of a box apart.
    private const double FaceSigma = 0.3;

    // Seconds between two solutions for the clocks, and for the mounts while all seem right.
    private const double ClockSeconds = 0.25, CalmSolveSeconds = 0.19;

    private readonly bool corrects = options.Calibration == CalibrationKind.Joint;

    // A corrected stamp is mostly earlier than the tracks, so it takes a tracker that replays late scans.
    private readonly bool correctsClocks = options is { Calibration: CalibrationKind.Joint, LateScans: LateScanPolicy.Replay };
    private readonly int pairsPerScan = options.Calibration == CalibrationKind.Joint ? 12 : 4;
    private readonly double solveSeconds = options.Calibration == CalibrationKind.Joint ? 0.095 : 0.29;
    private readonly double[] halfPeriods = [.. sensors.Select(sensor => 0.5 / sensor.Stated.RateHz)];
    private bool isOutOfOrder, hasDetector;
    private double now, solved, clocksSolved, cos, sin, noise;
    private long scanNumber, previousScan;
    private int pairsLeft, sightingsLeft;
    private Offset applied;

    public MountSolver Solver { get; } = new(sensors);

    public ClockSolver Clocks => field ??= new(Solver);

    /// <summary>By sensor; null for all but cameras.</summary>
    public CameraPitch?[] Pitches { get; } =
        [.. sensors.Select(s => s.Model.Camera is not null ? new CameraPitch(s.Stated) : null)];

    /// <summary>Starts a scan, given its number and that of the same sensor's last, and its variance over the stated one.</summary>
    public void Begin(in SensorScan scan, double seconds, long number, long previous, double noiseLevel)
    {
        sightingsLeft = corrects ? int.MaxValue : pairsPerScan + 1;
        hasDetector |= scan.Sensor.Estimate.GivesScoredBoxes;
        isOutOfOrder |= seconds < now - GapSlack;
        (now, scanNumber, previousScan, pairsLeft, noise) = (seconds, number, previous, pairsPerScan, Math.Max(noiseLevel, 1));

        // Sensor tracks that are fused at a tick have been carried on to it.
        now += scan.Sensor.Model.IsSmoothed ? scan.Shift : 0;
        (sin, cos) = sensors.Length > 1 ? Angle.SinCos(scan.Ego.Yaw) : default;
        applied = scan.Sensor.Estimate.MountCorrection.AboutOrigin(scan.Sensor.Stated.Mount.X, scan.Sensor.Stated.Mount.Y);
    }

    /// <summary>
    /// Takes a detection of a monitored track, and pairs it with those that other sensors have made since this one's last scan.
    /// </summary>
    public void Add(in SensorScan scan, MonitoredTrack monitored, in Measurement measurement, Displacement? onBox)
    {
        if (sightingsLeft-- <= 0)
            return;

        // An outline or an image box marks no one point, and what the tracker makes of it depends on the track.
        if ((!measurement.IsLocated && Pitches[scan.Sensor.Index] is null) || scan.DetectionOf(measurement).Shape?.Outline is not null
            || (onBox is null && scan.IsImageBox(measurement)))
            return;
        int sensor = scan.Sensor.Index;
        Kinematics mean = bank.MeanOf(monitored.Track);
        (double X, double Y) at = ToEgo(mean.X - scan.Ego.X, mean.Y - scan.Ego.Y);
        ref Sighting own = ref monitored.By[sensor].Sightings.Next(isOutOfOrder);
        Locate(scan, monitored.Track, measurement, onBox, at, ref own);
        (double X, double Y) relative = RelativeVelocity(scan.Ego, monitored.Track, mean, at);
        int? half = bank.HasExtents ? (int)(monitored.Serial & 1) : null;
        for (int other = 0; other < sensors.Length && pairsLeft > 0; other++)
        {
            if (other == sensor || monitored.By[other].Sightings.LastScan <= previousScan)
                continue;
            ref readonly Sighting theirs = ref monitored.By[other].Sightings.Nearest(now, isOutOfOrder);
            double dt = now - theirs.Time;
            if (Math.Abs(dt) > Math.Max(halfPeriods[sensor], halfPeriods[other]) + GapSlack)
                continue;
            pairsLeft--;
            (double x, double y) = (theirs.X + mean.Vx * dt, theirs.Y + mean.Vy * dt);
            Symmetric2 drift = bank.VelocityCovarianceOf(monitored.Track) + Symmetric2.Round(SpeedSigma);
            Symmetric2 covariance = own.Covariance + theirs.Covariance + Symmetric2.Round(PointSigma) + dt * dt * drift;
            var (gapX, gapY) = ToEgo(x - own.X, y - own.Y);
            double clock = sensors[sensor].Estimate.ClockCorrection - sensors[other].Estimate.ClockCorrection;
            (gapX, gapY) = (gapX + clock * relative.X, gapY + clock * relative.Y);
            (int later, int earlier, var gap) = sensor > other ? (sensor, other, (gapX, gapY)) : (other, sensor, (-gapX, -gapY));
            PairErrors errors = PairErrors.Of(scan.Sensor, sensors[other], bank.HasExtents, hasDetector);
            Solver.Link(later, earlier)
                .Add(errors, half, at, relative, gap, covariance.Turned(cos, -sin), Solver.Twist(later) - Solver.Twist(earlier));
            if (onBox is null && Pitches[sensor] is { } camera && Pitches[other] is null)
                camera.Add(measurement.Values[1], Ahead(scan, at, x, y, other));
        }
    }

    public void End()
    {
        if (now - solved < (Solver.IsAnySingledOut ? solveSeconds : Math.Max(solveSeconds, CalmSolveSeconds)))
            return;
        Solver.Solve(now - solved);
        SolveClocks();
        solved = now;
        for (int sensor = 0; corrects && sensor < sensors.Length; sensor++)
            sensors[sensor].Estimate.MountCorrection = Solver.Belief(sensor);
    }

    /// <summary>Drops all that is known of a sensor's mount and clock.</summary>
    public void Forget(SensorState sensor)
    {
        // Its misread data has bent the tracks' velocities, by which the others were compared too.
        for (int later = 1; later < sensors.Length; later++)
        {
            for (int earlier = 0; earlier < later; earlier++)
            {
                bool isKept = later != sensor.Index && earlier != sensor.Index && (IsCorrected(later) || IsCorrected(earlier));
                if (!isKept && (Solver.Partners(later) >> earlier & 1) != 0)
                    Solver.Link(later, earlier).Clear();
            }
        }
        Clocks.Forget(sensor.Index, sensor.Convention.ClockOffset != sensor.StatedConvention.ClockOffset);
        Solver.Solve(0);
        (sensor.Estimate.MountCorrection, sensor.Estimate.ClockCorrection) = (default, 0);
        Pitches[sensor.Index] = Pitches[sensor.Index] is null ? null : new CameraPitch(sensor.Stated);
    }

    /// <summary>Whether a sensor's mount or clock has been singled out.</summary>
    public bool IsCorrected(int sensor) => Solver.IsSingledOut(sensor) || Clocks.Belief(sensor) != 0;

    private void SolveClocks()
    {
        if (now - clocksSolved < ClockSeconds)
            return;
        clocksSolved = now;
        Clocks.Solve();
        for (int sensor = 0; correctsClocks && sensor < sensors.Length; sensor++)
            sensors[sensor].Estimate.ClockCorrection = Clocks.Belief(sensor);
    }

    // How fast an object moves in the ego's turning frame. A velocity that is mostly noise would fit the noise of the gap, so it
    // counts as none.
    private (double X, double Y) RelativeVelocity(in EgoState ego, int track, in Kinematics mean, (double X, double Y) at)
    {
        var (vx, vy) = ToEgo(mean.Vx, mean.Vy);
        (vx, vy) = (vx - ego.Speed + ego.YawRate * at.Y, vy - ego.YawRate * at.X);
        return vx * vx + vy * vy > SpeedSigma * SpeedSigma + 9 * bank.VelocityCovarianceOf(track).Trace ? (vx, vy) : default;
    }

    // How far ahead of this sensor another one's sighting lies, with both mounts as they are believed to be.
    private double Ahead(in SensorScan scan, (double X, double Y) at, double x, double y, int other)
    {
        var (dx, dy) = (Solver.Twist(other) - Solver.Twist(scan.Sensor.Index) + applied).Move(at.X, at.Y);
        return scan.Frame.ToLocal(x + cos * dx - sin * dy, y + sin * dx + cos * dy).X;
    }

    private (double X, double Y) ToEgo(double x, double y) => (cos * x + sin * y, cos * y - sin * x);

    // The detection's place and covariance in the world, without the correction that the tracker is applying.
    private void Locate(
        in SensorScan scan, int index, in Measurement measurement, Displacement? onBox, (double X, double Y) at, ref Sighting sighting)
    {
        Kinematics track = bank.MeanOf(index);
        ref readonly SensorFrame frame = ref scan.Frame;
        (double x, double y) = (measurement.X - frame.X, measurement.Y - frame.Y);
        if (onBox is { } displacement)
        {
            // Sensors see different parts of a box, so each is compared by where it puts the centre.
            ref readonly Footprint predicted = ref visibility.FootprintOf(index);
            (x, y) = (predicted.X + displacement.X - frame.X, predicted.Y + displacement.Y - frame.Y);
            sighting.Covariance = displacement.Covariance + bank.PositionCovarianceOf(index) + Symmetric2.Round(FaceSigma);
        }
        else if (Pitches[scan.Sensor.Index] is { } camera)
        {
            double range = Math.Max(Math.Sqrt((track.X - frame.X) * (track.X - frame.X) + (track.Y - frame.Y) * (track.Y - frame.Y)), 1e-6);
            var (ahead, left, along, across) = camera.Locate(measurement, noise * scan.Sensor.StatedVariances[0], range);
            (x, y) = (frame.Cos * ahead - frame.Sin * left, frame.Sin * ahead + frame.Cos * left);

            // The axes are those of the track's ray. Those of the pixel's own would turn with its noise, and bias the estimate.
            sighting.Covariance = Symmetric2.Along((track.X - frame.X) / range, (track.Y - frame.Y) / range, Math.Sqrt(along),
                Math.Sqrt(across));
        }
        else
        {
            Measurement stated = measurement with { Variances = scan.Sensor.StatedVariances, Covariance = 0 };
            bool hasOwn = scan.DetectionOf(measurement).Covariance is not null;
            sighting.Covariance = noise * scan.Sensor.Model.PlaceCovariance(hasOwn ? measurement : stated);
        }

        var (backX, backY) = applied.Move(at.X, at.Y);
        (sighting.Scan, sighting.Time) = (scanNumber, now);
        (sighting.X, sighting.Y) = (frame.X + x - (cos * backX - sin * backY), frame.Y + y - (sin * backX + cos * backY));
    }
}
