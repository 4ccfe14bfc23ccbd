using System.Runtime.CompilerServices;
using Fusim.Fusion.Association;
using Fusim.Fusion.Measuring;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Consistency;

/// <summary>One kept scan: where its raw positions lie in the store, and where it saw confirmed tracks.</summary>
internal struct ScanSample
{
    public const int MostSightings = 16;

    /// <summary>When it was fused, and the seconds that its convention and the calibration had taken off its stamp for that.</summary>
    public Timestamp Time;
    public double ClockOffset, ClockCorrection;

    public EgoState Ego;
    public Offset MountCorrection;
    public double PitchSigma;
    public int Detections, Sightings;

    /// <summary>By sighting, in the world: the detection's place and its covariance, and the track's velocity and its variance.</summary>
    public Column X, Y, XX, XY, YY, Vx, Vy, VelocityVariance;

    [InlineArray(MostSightings)]
    public struct Column
    {
        private double value;
    }
}

/// <summary>
/// A few recent scans of one sensor. A sighting is the sensor's own measurement, so no other sensor's mistake has pulled it.
/// </summary>
internal sealed class ScanSamples(SensorState sensor, TrackBank bank, EgoHistory ego)
{
    public const int Depth = 14;

    // Radians by which the road pitches a camera, and the same for each m/s² of the ego's acceleration, taken over so many seconds.
    private const double RoadPitch = 0.004, BrakingPitch = 0.005, BrakingSeconds = 0.3;

    // The lower edge of a box is far less sure than a point on the ground.
    private const double BoxPitch = 0.02;

    // Metres by which two sound sensors may place one point apart, and the same as a share of an object's size.
    private const double PointSigma = 0.06, SizeShare = 0.3;

    private readonly ScanSample[] samples = ReusedArrays.Of<ScanSample>(Depth);
    private (double First, double Second)[] positions = ReusedArrays.Of<(double, double)>(Depth * 32);
    private int newest, cursor;

    public int Count { get; private set; }

    /// <summary>The newest is 0.</summary>
    public ref readonly ScanSample this[int age] => ref samples[Place(age)];

    public ReadOnlySpan<(double First, double Second)> Positions(int age) =>
        positions.AsSpan(Place(age) * (positions.Length / Depth), this[age].Detections);

    /// <summary>The age of the sample nearest to a time, if there is one within so many seconds; else -1.</summary>
    public int Nearest(Timestamp time, double seconds)
    {
        int nearest = -1;
        for (int age = 0; age < Count; age++)
        {
            double ahead = this[age].Time.SecondsSince(time);
            (nearest, seconds) = Math.Abs(ahead) < seconds ? (age, Math.Abs(ahead)) : (nearest, seconds);
            if (ahead < 0)
                break;
        }
        return nearest;
    }

    /// <summary>For when its convention has changed. The raw positions stay true.</summary>
    public void ForgetSightings()
    {
        for (int age = 0; age < Count; age++)
            samples[Place(age)].Sightings = 0;
    }

    /// <summary>Keeps a scan. It has no associations if it was not fused.</summary>
    public void Add(in SensorScan scan, ReadOnlySpan<Detection> raw, Associations? associations)
    {
        if (raw.Length * Depth > positions.Length)
            Grow(2 * raw.Length);
        (newest, Count) = ((newest + 1) % Depth, Math.Min(Count + 1, Depth));
        ref ScanSample sample = ref samples[newest];
        (sample.Time, sample.ClockOffset) = (scan.Time.AddSeconds(-scan.Shift), sensor.Convention.ClockOffset);
        (sample.MountCorrection, sample.ClockCorrection) = (sensor.Estimate.MountCorrection, sensor.Estimate.ClockCorrection);
        (sample.Ego, sample.Detections, sample.Sightings) = (scan.Ego, raw.Length, 0);
        double braking = sensor.Model.Camera is null ? 0 : scan.Ego.Speed - ego.At(scan.Time.AddSeconds(-BrakingSeconds)).Speed;
        sample.PitchSigma = (raw is [{ Shape.Box: not null }, ..] ? BoxPitch : RoadPitch)
            + BrakingPitch * Math.Abs(braking) / BrakingSeconds;
        for (int d = 0, first = newest * (positions.Length / Depth); d < raw.Length; d++)
            positions[first + d] = (raw[d][0], raw[d][1]);
        for (int n = 0; n < associations?.Tracks && sample.Sightings < ScanSample.MostSightings; n++)
        {
            cursor = cursor + 1 < associations.Tracks ? cursor + 1 : 0;
            if (associations.IsHit(cursor) && bank.Records[cursor] is { Confirmed: true, Doubted: false, ArtefactScore: <= 0 }
                && associations.MeasurementOf(cursor) is { IsLocated: true, IsHedged: false })
                AddSighting(scan, ref sample, cursor, associations.MeasurementOf(cursor));
        }
    }

    private int Place(int age) => newest >= age ? newest - age : newest - age + Depth;

    private void AddSighting(in SensorScan scan, ref ScanSample sample, int track, in Measurement measurement)
    {
        Symmetric2 covariance = sensor.Model.PlaceCovariance(measurement) + Symmetric2.Round(PointSigma) + Body(track);
        if (sensor.Model.Camera is { } camera && (measurement.X - scan.Frame.X, measurement.Y - scan.Frame.Y) is var (x, y))
        {
            double share = scan.IsImageBox(measurement)
                ? ObjectClass.HeightSigma : sample.PitchSigma * Math.Sqrt(x * x + y * y) / camera.Height;
            covariance += Symmetric2.Outer(share * x, share * y);
        }
        (int i, Kinematics mean) = (sample.Sightings++, bank.MeanOf(track));
        (sample.X[i], sample.Y[i], sample.Vx[i], sample.Vy[i]) = (measurement.X, measurement.Y, mean.Vx, mean.Vy);
        (sample.XX[i], sample.XY[i], sample.YY[i]) = covariance;
        sample.VelocityVariance[i] = bank.VelocityCovarianceOf(track).Trace / 2 + 0.25;
    }

    // Sensors report different points of an object that has a size.
    private Symmetric2 Body(int track)
    {
        if (!bank.HasExtents)
            return Symmetric2.Round(SizeShare * bank.Records[track].Shape.Length);
        Footprint box = bank.Extents[track].Box.Footprint;
        return Symmetric2.Along(box.Cos, box.Sin, 2 * SizeShare * box.HalfLength, 2 * SizeShare * box.HalfWidth);
    }

    private void Grow(int room)
    {
        var grown = new (double, double)[Depth * room];
        for (int age = 0; age < Count; age++)
            Positions(age).CopyTo(grown.AsSpan(Place(age) * room));
        positions = grown;
    }
}
