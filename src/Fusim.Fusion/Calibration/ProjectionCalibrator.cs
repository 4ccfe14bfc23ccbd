using Fusim.Fusion.Lifecycle;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Calibration;

/// <summary>Corrects each sensor's mount against the fused tracks that other sensors feed too.</summary>
internal sealed class ProjectionCalibrator(SensorState[] sensors) : TrackerPart
{
    // A scan's tracks beyond this many add little, so crowds are sampled.
    private const int TracksPerScan = 16, TwinMisses = 3;
    private const double SettledSeconds = 0.3, LeastRange = 3, LeastConfidence = 0.3;

    // A sensor too far out to share tracks is compared with another's track within these metres, radians and m/s of its own.
    private const double TwinMetres = 1.5, TwinAngle = 0.09, TwinSpeed = 3;

    // That other sensor may be the one that is out, which its track's covariance does not show. Metres.
    private const double TwinSigma = 0.3;

    // An error of this many squared sigmas is corrected by half. Correcting a sound sensor by mere noise would do harm.
    private const double HalfSure = 12;

    private readonly ProjectionEstimate[] estimates = [.. sensors.Select(sensor => ProjectionEstimate.For(sensor.Stated))];
    private readonly CommonShift common = new(sensors);
    private readonly int[] cursors = new int[sensors.Length];

    // The tracks are still the predicted ones here, so a measurement is not compared with itself.
    public override void Assigned(ScanWork work)
    {
        if (work.IsReplay)
            return;
        ref int track = ref cursors[work.Sensor.Index];
        for (int n = 0, used = 0; n < work.OldTracks && used < TracksPerScan; n++)
        {
            track = (track + 1) % work.OldTracks;
            if (work.PairOfTrack[track] < 0 || !IsSettled(work, work.Bank.Records[track]))
                continue;
            used++;
            ref readonly Measurement measurement = ref work.Measurements[work.Pairs[work.PairOfTrack[track]].Measurement];
            if (!measurement.IsLocated || !IsReliable(work.Sensor, work.Detections.Span[measurement.Detection]))
                continue;
            if (TwinOf(work, track) is >= 0 and var twin)
                Compare(work, measurement, twin, TwinSigma);
            else if ((work.Bank.Records[track].Fed & ~(1ul << work.Sensor.Index)) != 0)
                Compare(work, measurement, track, 0);
        }
    }

    public override void Observe(ScanWork work)
    {
        estimates[work.Sensor.Index].Age(1 / work.Sensor.Stated.RateHz);
        common.Remove(estimates, work.Elapsed);
        foreach (SensorState sensor in sensors)
        {
            ProjectionEstimate estimate = estimates[sensor.Index];
            double sureness = estimate.Significance / HalfSure, share = 1 - 1 / (1 + sureness * sureness);
            sensor.MountCorrection = (share * estimate.Error.X, share * estimate.Error.Y, share * estimate.Error.Yaw);
        }
    }

    public override void Report(HealthReport report)
    {
        foreach (SensorState sensor in sensors)
        {
            var (x, y, yaw) = sensor.MountCorrection;
            report.Sensors[sensor.Stated.Id].MountError = new MountError { X = x, Y = y, YawDeg = double.RadiansToDegrees(yaw) };
        }
    }

    // A camera's box is placed by the object's guessed size, so it says little about the mount.
    private static bool IsReliable(SensorState sensor, in Detection detection) =>
        !(detection.Confidence < LeastConfidence) && (sensor.Stated.Type != SensorType.Camera || detection.Shape?.Box is null);

    private static bool IsSettled(ScanWork work, in TrackRecord record) =>
        record is { Confirmed: true, Hidden: false, Doubted: false } && work.Time.SecondsSince(record.Born) >= SettledSeconds;

    // The most precise nearby track, moving alike, that this sensor keeps missing and that is fed by a sensor which keeps missing
    // this track: they are one object, split by a mount error. -1 if there is none, or if some sensor sees two such.
    private static int TwinOf(ScanWork work, int track)
    {
        ulong missing = 0;
        for (int s = 0; s < work.Sensors.Length; s++)
            missing |= s != work.Sensor.Index && work.Bank.Records[track].Misses[s] >= TwinMisses ? 1ul << s : 0;
        if (missing == 0)
            return -1;
        Kinematics own = work.Bank.MeanOf(track);
        (double sightX, double sightY) = (own.X - work.Frame.X, own.Y - work.Frame.Y);
        double reach = TwinMetres + TwinAngle * Math.Sqrt(sightX * sightX + sightY * sightY);
        (int twin, ulong feeding) = (-1, 0);
        for (int other = 0; other < work.OldTracks; other++)
        {
            ref readonly TrackRecord record = ref work.Bank.Records[other];
            if ((record.Fed & missing) == 0 || record.Misses[work.Sensor.Index] < TwinMisses || other == track || !IsSettled(work, record))
                continue;
            Kinematics mean = work.Bank.MeanOf(other);
            if (double.Hypot(mean.X - own.X, mean.Y - own.Y) > reach || double.Hypot(mean.Vx - own.Vx, mean.Vy - own.Vy) > TwinSpeed)
                continue;
            if ((feeding & record.Fed) != 0)
                return -1;
            feeding |= record.Fed;
            if (twin < 0 || work.Bank.PositionCovarianceOf(other).Trace < work.Bank.PositionCovarianceOf(twin).Trace)
                twin = other;
        }

        return twin;
    }

    // The covariance of a measurement's place in the world, by moving each value a little. Null at a camera's horizon.
    private static Symmetric2? NoiseOf(MeasurementModel model, in Measurement measurement)
    {
        const double Step = 0.01;
        Symmetric2 sum = default;
        for (int k = 0; k < Math.Min(measurement.Size, 2); k++)
        {
            Measurement moved = measurement;
            moved.Values[k] += Step * Math.Sqrt(measurement.Variances[k]);
            model.Locate(ref moved);
            (double x, double y) = ((moved.X - measurement.X) / Step, (moved.Y - measurement.Y) / Step);
            sum += new Symmetric2(x * x, x * y, y * y);
        }

        return double.IsFinite(sum.Trace) ? sum : null;
    }

    private void Compare(ScanWork work, in Measurement measurement, int reference, double doubt)
    {
        // Where the sensor puts the object and where the track is, both from the stated mount along the ego's axes.
        Mount mount = work.Sensor.Stated.Mount;
        SensorFrame stated = SensorFrame.On(work.Ego, mount.X, mount.Y, 0);
        var (x, y) = work.Frame.ToLocal(measurement.X, measurement.Y);
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(mount.YawDeg));
        Kinematics mean = work.Bank.MeanOf(reference);
        if (x * x + y * y < LeastRange * LeastRange || NoiseOf(work.Sensor.Model, measurement) is not { } own)
            return;
        var (xx, xy, yy) = own + work.Bank.PositionCovarianceOf(reference) + Symmetric2.Round(doubt);
        (double c, double s) = (stated.Cos, stated.Sin);
        var noise = new Symmetric2(
            c * c * xx + 2 * c * s * xy + s * s * yy, c * s * (yy - xx) + (c * c - s * s) * xy, s * s * xx - 2 * c * s * xy + c * c * yy);
        common.Link(work.Bank.Records[reference].Fed);
        estimates[work.Sensor.Index].Add((cos * x - sin * y, sin * x + cos * y), stated.ToLocal(mean.X, mean.Y), noise);
    }
}
