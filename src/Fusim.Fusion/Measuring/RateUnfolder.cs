using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Measuring;

/// <summary>
/// Resolves the range rates of a radar that folds them. A rate takes the fold that is nearest to the rate of the track at its place. If
/// no track there knows its velocity well enough, it takes a fold that says "standing". Failing that it is left out.
/// </summary>
internal sealed class RateUnfolder(TrackBank bank)
{
    // Metres from a track's centre, or from its box, within which a return may be its own, besides three sigmas.
    private const double Reach = 2;

    // The sigmas of a track's rate that must fit within the limit of folding.
    private const double Sureness = 3;

    private readonly CircleIndex index = new();
    private readonly Buffer<int> near = new();

    public void Unfold(in SensorScan scan, Span<Measurement> measurements)
    {
        ref readonly SensorFrame frame = ref scan.Frame;
        index.Clear(bank.Count);
        for (int track = 0; track < bank.Count; track++)
        {
            Kinematics mean = bank.MeanOf(track);
            index.Set(track, mean.X - frame.X, mean.Y - frame.Y, Reach + (bank.HasExtents ? bank.Extents[track].Box.Mean.Length / 2 : 0));
        }
        index.Build();
        ref readonly Convention convention = ref scan.Sensor.Convention;
        foreach (ref Measurement measurement in measurements)
        {
            if (measurement.Size < 3)
                continue;
            if (Folds(scan, measurement, convention.FoldAt) is { } folds)
            {
                measurement.Values[2] += 2 * folds * convention.FoldAt;
                measurement.Variances[2] += 4 * folds * folds * convention.FoldSigma * convention.FoldSigma;
            }
            else
            {
                (measurement.Size, measurement.AreaScale) = (2, measurement.AreaScale * MeasurementModel.SpeedSpan);
            }
        }
    }

    private double? Folds(in SensorScan scan, in Measurement measurement, double limit)
    {
        var (x, y, speed, _) = scan.Sensor.Model.Velocity(measurement, 2)!.Value;
        index.Query(measurement.X - scan.Frame.X, measurement.Y - scan.Frame.Y, 3 * measurement.PlaceSigma, near);
        double standing = Math.Round(-speed / (2 * limit));
        bool stands = Math.Abs(speed + 2 * standing * limit) < Sureness * Math.Sqrt(measurement.Variances[2]);
        (double? best, double least) = (stands ? standing : null, double.PositiveInfinity);
        foreach (int track in near.Span)
        {
            Kinematics mean = bank.MeanOf(track);
            double variance = bank.VelocityCovarianceOf(track).Variance(x, y), gap = mean.Vx * x + mean.Vy * y - speed;
            double folds = Math.Round(gap / (2 * limit));
            double misfit = Math.Abs(gap - 2 * folds * limit) + bank.Distance(track, measurement.X, measurement.Y);
            if (Sureness * Sureness * variance < limit * limit && misfit < least)
                (best, least) = (folds, misfit);
        }
        return best;
    }
}
