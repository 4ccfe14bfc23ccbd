using Fusim.Fusion.Association;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Estimation;

/// <summary>Corrects each sensor's mount against the fused tracks that other sensors detect too.</summary>
internal sealed class ProjectionCalibrator(SensorState[] sensors, TrackBank bank)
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

    /// <summary>Call before the update, so that a measurement is not compared with itself.</summary>
    public void Compare(in SensorScan scan, Associations associations)
    {
        ref int track = ref cursors[scan.Sensor.Index];
        for (int n = 0, used = 0; n < bank.Count && used < TracksPerScan; n++)
        {
            track = (track + 1) % bank.Count;
            if (!associations.IsHit(track) || !IsSettled(scan, bank.Records[track]))
                continue;
            used++;
            ref readonly Measurement measurement = ref associations.MeasurementOf(track);

            // A camera's box is placed by the object's guessed size, so it says little about the mount.
            if (!measurement.IsLocated || scan.DetectionOf(measurement).Confidence < LeastConfidence || scan.IsImageBox(measurement))
                continue;
            if (TwinOf(scan, track) is >= 0 and var twin)
                Compare(scan, measurement, twin, TwinSigma);
            else if ((bank.Records[track].Contributors & ~scan.Sensor.Bit) != 0)
                Compare(scan, measurement, track, 0);
        }
    }

    public void Correct(in SensorScan scan)
    {
        estimates[scan.Sensor.Index].Age(1 / scan.Sensor.Stated.RateHz);
        common.Remove(estimates, scan.Elapsed);
        foreach (SensorState sensor in sensors)
        {
            ProjectionEstimate estimate = estimates[sensor.Index];
            double sureness = estimate.Significance / HalfSure, share = 1 - 1 / (1 + sureness * sureness);
            sensor.Estimate.MountCorrection = share * estimate.Error;
        }
    }

    private static bool IsSettled(in SensorScan scan, in TrackRecord record) =>
        record is { Confirmed: true, Dormant: false, Doubted: false } && scan.Time.SecondsSince(record.Born) >= SettledSeconds;

    // The most precise nearby track, moving alike, that this sensor keeps missing and that is detected by a sensor which keeps missing
    // this track: they are one object, split by a mount error. -1 if there is none, or if some sensor sees two such.
    private int TwinOf(in SensorScan scan, int track)
    {
        ulong missing = 0;
        for (int s = 0; s < sensors.Length; s++)
            missing |= s != scan.Sensor.Index && bank.Records[track].Misses[s] >= TwinMisses ? 1ul << s : 0;
        if (missing == 0)
            return -1;
        Kinematics own = bank.MeanOf(track);
        (double sightX, double sightY) = (own.X - scan.Frame.X, own.Y - scan.Frame.Y);
        double reach = TwinMetres + TwinAngle * Math.Sqrt(sightX * sightX + sightY * sightY);
        (int twin, ulong detecting) = (-1, 0);
        for (int other = 0; other < bank.Count; other++)
        {
            ref readonly TrackRecord record = ref bank.Records[other];
            if ((record.Contributors & missing) == 0 || record.Misses[scan.Sensor.Index] < TwinMisses || other == track || !IsSettled(scan, record))
                continue;
            Kinematics mean = bank.MeanOf(other);
            if (double.Hypot(mean.X - own.X, mean.Y - own.Y) > reach || double.Hypot(mean.Vx - own.Vx, mean.Vy - own.Vy) > TwinSpeed)
                continue;
            if ((detecting & record.Contributors) != 0)
                return -1;
            detecting |= record.Contributors;
            if (twin < 0 || bank.PositionCovarianceOf(other).Trace < bank.PositionCovarianceOf(twin).Trace)
                twin = other;
        }

        return twin;
    }

    private void Compare(in SensorScan scan, in Measurement measurement, int reference, double doubt)
    {
        // Where the sensor puts the object and where the track is, both from the stated mount along the ego's axes.
        Mount mount = scan.Sensor.Stated.Mount;
        SensorFrame stated = SensorFrame.On(scan.Ego, mount.X, mount.Y, 0);
        var (x, y) = scan.Frame.ToLocal(measurement.X, measurement.Y);
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(mount.YawDeg));
        Kinematics mean = bank.MeanOf(reference);
        if (x * x + y * y < LeastRange * LeastRange)
            return;
        Symmetric2 own = scan.Sensor.Model.PlaceCovariance(measurement);
        Symmetric2 noise = (own + bank.PositionCovarianceOf(reference) + Symmetric2.Round(doubt)).Turned(stated.Cos, -stated.Sin);
        common.Link(bank.Records[reference].Contributors);
        estimates[scan.Sensor.Index].Add((cos * x - sin * y, sin * x + cos * y), stated.ToLocal(mean.X, mean.Y), noise);
    }
}
