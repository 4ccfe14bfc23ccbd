using System.Numerics;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Tracks;

/// <summary>Whether another object stands between the sensor and a track.</summary>
internal enum Occlusion
{
    None,

    /// <summary>One does, if it is as large as such an object can be.</summary>
    Possible,

    /// <summary>One of the usual size does.</summary>
    Likely,
}

/// <summary>What the scanning sensor can see of each track: its field of view, its known blind region, and occlusion.</summary>
internal sealed class Visibility(TrackBank bank)
{
    // Metres: half the size of a car, and of a bus.
    private const double HalfLength = 2.2, HalfWidth = 0.9, MostHalfLength = 5, MostHalfWidth = 1.3;

    private readonly Buffer<double> inView = new(), xs = new(), ys = new();
    private readonly Buffer<int> occluders = new();
    private SensorState sensor = null!;
    private int tracks;
    private bool hasOccluders;

    /// <summary>Starts on a scan, with the tracks predicted to its time.</summary>
    public void Survey(SensorState scanning)
    {
        (sensor, tracks, hasOccluders) = (scanning, bank.Count, false);
        Span<double> chances = inView.Resize(bank.Bundles.Count * Lanes.Count);
        for (int b = 0; b < bank.Bundles.Count; b++)
        {
            ref readonly Gaussian estimate = ref bank.Bundles[b].Estimate;
            var (x, y) = sensor.Model.Frame.ToLocal(estimate.Mean.X, estimate.Mean.Y);
            Lanes inside = sensor.View.Margin(x, y) / Fma(Sqrt(estimate.Covariance.XX + estimate.Covariance.YY), All(2.5), All(0.01));
            Min(Max(inside + All(0.5), Lanes.Zero), Lanes.One).CopyTo(chances[(b * Lanes.Count)..]);
        }
    }

    /// <summary>The chance that a track lies in the field of view.</summary>
    public double InView(int track) => inView[track];

    /// <summary>Where a track lies in the sensor's frame.</summary>
    public (double X, double Y) PlaceOf(int track)
    {
        Kinematics mean = bank.MeanOf(track);
        return sensor.Model.Frame.ToLocal(mean.X, mean.Y);
    }

    /// <summary>Whether a track lies where the sensor is known to see nothing.</summary>
    public bool IsBlindTo(int track) => sensor.Estimate.Blind is { } blind && PlaceOf(track) is var (x, y) && blind.Contains(x, y);

    public bool IsOccluded(int track) => OcclusionOf(track) == Occlusion.Likely;

    public Occlusion OcclusionOf(int track)
    {
        if (!hasOccluders)
            GatherOccluders();
        Kinematics target = bank.MeanOf(track);
        (double x, double y) = (target.X - sensor.Model.Frame.X, target.Y - sensor.Model.Frame.Y);
        double range = Math.Sqrt(x * x + y * y);
        (x, y) = (x / range, y / range);
        Occlusion worst = Occlusion.None;
        for (int first = 0; first < occluders.Count; first += Lanes.Count)
        {
            (Lanes dx, Lanes dy) = (new Lanes(xs.Span[first..]), new Lanes(ys.Span[first..]));
            Lanes along = dx * x + dy * y, across = Vector.Abs(dx * y - dy * x);
            Lanes between = Less(-Lanes.One, along) & Less(along, All(range - 1)) & Less(across, All(MostHalfLength + MostHalfWidth));
            for (int lane = 0; Any(between) && lane < Lanes.Count; lane++)
            {
                if (between[lane] == 0)
                    continue;

                // The share of its length that it shows to the sensor. A standing object is taken as seen from a corner.
                Kinematics mean = bank.MeanOf(occluders[first + lane]);
                double speed = Math.Sqrt(mean.Vx * mean.Vx + mean.Vy * mean.Vy);
                double side = speed > 1 ? Math.Abs(mean.Vx * y - mean.Vy * x) / speed : 0.45;
                if (along[lane] > 0 && across[lane] < HalfWidth + (HalfLength - HalfWidth / 2) * side)
                    return Occlusion.Likely;
                worst = across[lane] < MostHalfWidth + MostHalfLength * side ? Occlusion.Possible : worst;
            }
        }

        return worst;
    }

    // Only for scans that ask. A track that this sensor has lost too explains nothing.
    private void GatherOccluders()
    {
        hasOccluders = true;
        occluders.Clear();
        xs.Resize(tracks + Lanes.Count).Fill(double.NaN);
        ys.Resize(xs.Count);
        for (int track = 0; track < tracks; track++)
        {
            ref readonly TrackRecord record = ref bank.Records[track];
            if (!record.Confirmed || record.Dormant || record.Misses[sensor.Index] > 4)
                continue;
            Kinematics mean = bank.MeanOf(track);
            (xs[occluders.Count], ys[occluders.Count]) = (mean.X - sensor.Model.Frame.X, mean.Y - sensor.Model.Frame.Y);
            occluders.Add() = track;
        }
    }
}
