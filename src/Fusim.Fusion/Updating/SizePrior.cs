using System.Numerics;
using Fusim.Fusion.Filtering;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Updating;

/// <summary>The class that sensors have named most for a track, and its lead in votes.</summary>
internal readonly record struct Label(ObjectClass? Class, int Votes);

/// <summary>
/// Keeps a box's class prior in step with what is known. The estimate is the prior times the measurements' likelihood, so dividing the
/// prior out gives that likelihood. With the labels and the speed it weighs the classes, and the best one's prior is multiplied in.
/// A size that was never measured therefore stays at the prior, and a wrong label is outweighed by what is measured.
/// </summary>
internal static class SizePrior
{
    // How common each class is.
    private static readonly (ObjectClass Class, double Share)[] Usual =
    [
        (ObjectClass.Car, 0.6), (ObjectClass.Van, 0.1), (ObjectClass.Truck, 0.1), (ObjectClass.Cyclist, 0.05),
        (ObjectClass.Pedestrian, 0.15),
    ];

    // The most log-odds that a size which seems short or narrow has against a larger class, since the sight may have been cut.
    private const double MostAgainstLong = 8, MostAgainstWide = 4;

    // Metres by which a measured length and width may be off, whatever their variances say.
    private const double LengthDoubt = 0.4, WidthDoubt = 0.2;

    // How much more common a small thing is among what a radar sees standing, and a long vehicle on a fast road.
    private const double PostOdds = 20, LorryOdds = 3;

    // Seconds of motion after which a top speed counts in full, and the least weight of any vehicle class.
    private const double SpeedSeconds = 0.7, LeastWeight = 0.003;

    // The most log-likelihood that the measurements may promise away from the present size.
    private const double MostGain = 1;

    /// <summary>Starts the box's length and width afresh, from the prior alone.</summary>
    public static void Reset(ref Extent extent, Label label)
    {
        (extent.PriorLength, extent.PriorWidth) = ((1, 1), (1, 1));
        extent.Box.Reset(BoxPart.Length, 1, 1);
        extent.Box.Reset(BoxPart.Width, 1, 1);
        Revise(ref extent, label);
    }

    public static void Revise(ref Extent extent, Label label)
    {
        ref BoxEstimate box = ref extent.Box;
        var length = Evidence.Of(box.Mean.Length, box.LengthVariance, extent.PriorLength);
        var width = Evidence.Of(box.Mean.Width, box.WidthVariance, extent.PriorWidth);
        int classes = Usual.Length + (label.Class is null ? 0 : 1), count = extent.IsAligned ? classes : 2 * classes, best = 0;
        double cutShort = length.Fit((box.Mean.Length, 0), LengthDoubt) - MostAgainstLong;
        double cutNarrow = width.Fit((box.Mean.Width, 0), WidthDoubt) - MostAgainstWide;
        Span<double> weights = stackalloc double[count];
        for (int i = 0; i < count; i++)
        {
            var (usual, share) = i % classes < Usual.Length ? Usual[i % classes] : (label.Class!, 2 * label.Votes * label.Votes);
            var (along, across) = Sizes(usual, i >= classes);
            share *= (i < classes ? 1 : extent.TurnedShare) * (extent.MayBeScenery && usual.Walks ? PostOdds : 1)
                * (usual.Length > 8 && extent.TopSpeed > 15 ? LorryOdds : 1);
            weights[i] = Math.Log(share) + Math.Min(extent.MovingSeconds / SpeedSeconds, 1.5) * SpeedFit(usual, extent.TopSpeed)
                + Math.Max(length.Fit(along, LengthDoubt), along.Mean > box.Mean.Length ? cutShort : double.MinValue)
                + Math.Max(width.Fit(across, WidthDoubt), across.Mean > box.Mean.Width ? cutNarrow : double.MinValue);
            best = weights[i] > weights[best] ? i : best;
        }

        // The new prior has the mean and variance of the classes' mixture.
        extent.Class = best % classes < Usual.Length ? Usual[best % classes].Class : label.Class!;
        (double total, double top, Vector4 moments) = (0, weights[best], default);
        for (int i = 0; i < count; i++)
        {
            var (along, across) = Sizes(i % classes < Usual.Length ? Usual[i % classes].Class : label.Class!, i >= classes);
            double weight = Math.Exp(weights[i] - top) + (i < classes && !extent.Class.Walks ? LeastWeight : 0);
            moments += (float)weight * new Vector4(
                (float)along.Mean, (float)(along.Variance + along.Mean * along.Mean),
                (float)across.Mean, (float)(across.Variance + across.Mean * across.Mean));
            total += weight;
        }

        moments /= (float)total;
        Swap(ref box, BoxPart.Length, ref extent.PriorLength, (moments.X, moments.Y - moments.X * moments.X));
        Swap(ref box, BoxPart.Width, ref extent.PriorWidth, (moments.Z, moments.W - moments.Z * moments.Z));
        if (best >= classes && extent.Class.Length > 1)
            Turn(ref extent);
    }

    /// <summary>Describes the same rectangle with its axes a quarter turn on.</summary>
    public static void Turn(ref Extent extent)
    {
        ref BoxEstimate box = ref extent.Box;
        for (int pass = 0; pass < 2; pass++)
        {
            (box.Covariance[BoxPart.Length], box.Covariance[BoxPart.Width]) = (box.Covariance[BoxPart.Width],
                box.Covariance[BoxPart.Length]);
            box.Transpose();
        }

        (box.Mean.Length, box.Mean.Width, box.Mean.Yaw) = (box.Mean.Width, box.Mean.Length, box.Mean.Yaw + Math.PI / 2);
        (extent.PriorLength, extent.PriorWidth) = (extent.PriorWidth, extent.PriorLength);
    }

    private static ((double Mean, double Variance) Along, (double Mean, double Variance) Across) Sizes(ObjectClass usual, bool isTurned)
    {
        (double length, double width) = (usual.Length * usual.Spread.Length, usual.Width * usual.Spread.Width);
        ((double, double) along, (double, double) across) = ((usual.Length, length * length), (usual.Width, width * width));
        return isTurned ? (across, along) : (along, across);
    }

    // The log-density of a top speed for a class. Anything may stand, few vehicles keep to a walking pace, and lorries keep to fast roads.
    private static double SpeedFit(ObjectClass usual, double speed) => Math.Log(usual.Speed is { } pace
        ? Normal.Density(2 * (speed / pace - 1)) * 2 / pace + (usual.Walks ? 1e-6 : 0.001)
        : 0.001 + 0.03 * Math.Min(speed * speed / 100, 1));

    private static void Swap(ref BoxEstimate box, int part, ref (double Mean, double Variance) prior, (double Mean, double Variance) next)
    {
        (BoxVector row, double mean) = (default, box.Mean[part]);
        row[part] = 1;

        // Rounding, or doubt added since, may have left less information than the old prior had.
        double held = Math.Min(1 / prior.Variance, 1 / box.Covariance[part][part]);
        box.Weigh(row, (next.Mean - mean) / next.Variance - (prior.Mean - mean) * held, 1 / next.Variance - held);
        prior = next;
    }

    // The measurements' likelihood of one size s, as exp(Pull · s - Precision · s² / 2).
    private readonly record struct Evidence(double Pull, double Precision)
    {
        public static Evidence Of(double mean, double variance, (double Mean, double Variance) prior)
        {
            double held = Math.Min(1 / prior.Variance, 1 / variance);

            // It is known only about the present mean, so its slope there may promise only so much more further off.
            double slope = (mean - prior.Mean) * held, precision = Math.Max(1 / variance - held, slope * slope / (2 * MostGain));
            return new(slope + precision * mean, precision);
        }

        // The logarithm of its mean over a normal prior.
        public double Fit((double Mean, double Variance) prior, double doubt)
        {
            prior.Variance += doubt * doubt;
            double gain = 1 + prior.Variance * Precision;
            return (Pull * Pull * prior.Variance + 2 * Pull * prior.Mean - Precision * prior.Mean * prior.Mean) / (2 * gain)
                - Math.Log(gain) / 2;
        }
    }
}
