using Fusim.Fusion.Association;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Consistency;

/// <summary>
/// Takes velocity samples from point tracks that other sensors hold, and that this sensor's velocities have not pulled: either it keeps
/// missing them although it reports something at their place, or its velocities are withheld.
/// </summary>
internal sealed class TrackSampler(TrackBank bank, Visibility visibility)
{
    // The seconds that a track must have lasted, and the misses in a row which show that the sensor has not pulled it.
    private const double Settled = 0.6;
    private const int Misses = 2;

    // The tracks that one scan looks at, the gate on a detection's place, and the m/s by which a track may lag in a manoeuvre.
    private const int Tries = 6;
    private const double Gate = 9, LagSigma = 0.2;

    private int cursor;

    /// <summary>At most one sample for each scan.</summary>
    public VelocitySample? Next(in SensorScan scan, ReadOnlySpan<Detection> raw, Associations associations)
    {
        SensorState sensor = scan.Sensor;
        for (int n = bank.HasExtents || sensor.Estimate.SeesScenery ? 0 : Math.Min(Tries, associations.Tracks); n > 0; n--)
        {
            cursor = cursor + 1 < associations.Tracks ? cursor + 1 : 0;
            ref readonly TrackRecord record = ref bank.Records[cursor];
            if ((record.Misses[sensor.Index] >= Misses || !sensor.UsesVelocities) && IsHeldByOthers(record, sensor)
                && visibility.InView(cursor) == 1 && MeasurementAt(scan, associations, cursor) is >= 0 and var m)
                return Sample(scan, raw[associations.Measurements[m].Detection], associations.Measurements[m], cursor);
        }
        return null;
    }

    private static bool IsHeldByOthers(in TrackRecord record, SensorState sensor) =>
        record is { Confirmed: true, Doubted: false, ArtefactScore: <= 0, SeenFor: > Settled } && (record.Contributors & ~sensor.Bit) != 0;

    private int MeasurementAt(in SensorScan scan, Associations associations, int track)
    {
        if (associations.IsHit(track))
            return associations.PairOf(track).IsWidened ? -1 : associations.PairOf(track).Measurement;
        (Kinematics mean, Symmetric2 covariance) = (bank.MeanOf(track), bank.PositionCovarianceOf(track));
        for (int m = 0; m < associations.Measurements.Count; m++)
        {
            ref readonly Measurement measurement = ref associations.Measurements[m];
            (double x, double y, int owner) = (measurement.X - mean.X, measurement.Y - mean.Y, associations.TrackOfMeasurement[m]);
            if (x * x + y * y < Gate * (covariance.Trace + measurement.PlaceSigma * measurement.PlaceSigma)
                && (covariance + scan.Sensor.Model.PlaceCovariance(measurement)).Distance(x, y) < Gate
                && (owner < 0 || !IsHeldByOthers(bank.Records[owner], scan.Sensor)))
                return m;
        }
        return -1;
    }

    private VelocitySample? Sample(in SensorScan scan, in Detection given, in Measurement measurement, int track)
    {
        if (!measurement.IsLocated || double.IsNaN(given[scan.Sensor.Model.Size - 1]))
            return null;
        Kinematics mean = bank.MeanOf(track);
        Symmetric2 covariance = bank.VelocityCovarianceOf(track) + Symmetric2.Round(LagSigma);

        // This is a single reading, so it has all the noise that the sensor is found to have beyond the stated one.
        double excess = scan.Sensor.HasGuessedVelocities
            ? 0 : Math.Max(scan.Sensor.Estimate.Variances[2] - scan.Sensor.StatedVariances[2], 0);
        covariance += new Symmetric2(excess, 0, excess);
        return VelocitySample.Of(scan, given, measurement, mean.Vx, mean.Vy, covariance);
    }
}
