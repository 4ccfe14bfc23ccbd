using System.Runtime.CompilerServices;

namespace Fusim.Fusion.Filtering;

/// <summary>
/// The joint estimate of an object's motion and its box. Because they share one covariance, a box that turns out longer moves the centre
/// and leaves the velocity alone. Measurements are applied one value at a time. A bound, which is not Gaussian, is applied by matching
/// the mean and variance of the result (assumed-density filtering).
/// </summary>
internal struct BoxEstimate
{
    // This share of innovations is taken to be three times wider than the rest, and beyond this NIS one pulls no harder.
    private const double OutlierShare = 0.01, Knee = 9;

    // A bound that nothing opposes would only ever push. So it is given so many sigmas of slack, and this share of its weight.
    private const double BoundSlack = 2, BoundWeight = 0.5;

    public BoxVector Mean;
    public BoxMatrix Covariance;

    /// <summary>The density of what has been applied since <see cref="Begin"/>, its NIS, and how many values it had.</summary>
    public double Likelihood, Nis;

    public int Values;

    public readonly Footprint Footprint =>
        Angle.SinCos(Mean.Yaw) is var (sin, cos) ? new(Mean.X, Mean.Y, cos, sin, Mean.Length / 2, Mean.Width / 2) : default;

    public readonly double Speed => Math.Sqrt(Mean.Vx * Mean.Vx + Mean.Vy * Mean.Vy);

    public readonly Symmetric2 PositionCovariance => new(Covariance[BoxPart.X].X, Covariance[BoxPart.X].Y, Covariance[BoxPart.Y].Y);

    public readonly Symmetric2 VelocityCovariance => new(Covariance[BoxPart.Vx].Vx, Covariance[BoxPart.Vx].Vy, Covariance[BoxPart.Vy].Vy);

    public readonly double YawVariance => Covariance[BoxPart.Yaw].Yaw;

    public readonly double LengthVariance => Covariance[BoxPart.Length].Length;

    public readonly double WidthVariance => Covariance[BoxPart.Width].Width;

    public void Begin() => (Likelihood, Nis, Values) = (1, 0, 0);

    /// <summary>h P hᵀ</summary>
    public readonly double Variance(in BoxVector row) => Times(row).Dot(row);

    /// <summary>The Kalman update, for a value that was measured to be <paramref name="residual"/> more than predicted.</summary>
    public void Equal(in BoxVector row, double residual, double noise)
    {
        BoxVector cross = Times(row);
        double inverse = 1 / (cross.Dot(row) + noise), nis = residual * residual * inverse, z = Math.Sqrt(nis);
        Likelihood *= Math.Sqrt(inverse) * (Normal.Density(z) + (nis > 4 ? OutlierShare / 3 * Normal.Density(z / 3) : 0));
        (Nis, Values) = (Nis + nis, Values + 1);
        inverse *= nis > Knee ? 3 / z : 1;
        Apply(cross, residual * inverse, inverse);
    }

    /// <summary>A value that is now <paramref name="value"/> is known to be above zero, give or take the noise.</summary>
    /// <param name="row">Its derivatives.</param>
    /// <param name="value">Its mean.</param>
    /// <param name="noise">A variance.</param>
    /// <param name="isOpposed">
    /// Whether other evidence pulls it down. If none does, only a broken bound counts: the same bound, again and again, says nothing new.
    /// </param>
    public void Positive(in BoxVector row, double value, double noise, bool isOpposed)
    {
        BoxVector cross = Times(row);
        double sigma = Math.Sqrt(cross.Dot(row) + noise), z = value / sigma;
        var (mean, probability) = Normal.Truncated(z);
        (Likelihood, Nis) = (Likelihood * probability, Nis + (z < 0 ? z * z : 0));
        if (!isOpposed && (z += BoundSlack * Math.Sqrt(noise) / sigma) < 0)
            mean = Normal.Truncated(z).Mean;
        double trust = isOpposed ? 1 : BoundWeight;
        if (mean > 0 && (isOpposed || z < 0))
            Apply(cross, trust * mean / sigma, trust * trust * Math.Clamp(mean * (mean + z), 0, 1) / (sigma * sigma));
    }

    /// <summary>A value is zero with a probability, and else anywhere up to a span: an edge that may have been cut short.</summary>
    public void ZeroOrPositive(in BoxVector row, double value, double noise, double probability, double span)
    {
        BoxVector cross = Times(row);
        double sigma = Math.Sqrt(cross.Dot(row) + noise), z = value / sigma;
        double whole = probability * Normal.Density(z) / sigma, cut = (1 - probability) * Normal.Truncated(z).Probability / span + 1e-300;
        double share = whole / (whole + cut), broken = z + BoundSlack * Math.Sqrt(noise) / sigma;
        double cutStep = broken < 0 ? Normal.Truncated(broken).Mean : 0, cutShrink = Math.Clamp(cutStep * (cutStep + broken), 0, 1);
        (Likelihood, Nis, Values) = (Likelihood * (whole + cut), Nis + (z < 0 ? 1 : share) * z * z, Values + 1);

        // The moments of the mixture of the two updates, in sigmas.
        double step = share * -z + (1 - share) * cutStep;
        double shrink = share + (1 - share) * cutShrink - share * (1 - share) * (z + cutStep) * (z + cutStep);
        Apply(cross, step / sigma, Math.Max(shrink, 0) / (sigma * sigma));
    }

    /// <summary>Multiplies the density by exp(pull · d - precision · d² / 2), where d is a value less its mean.</summary>
    public void Weigh(in BoxVector row, double pull, double precision = 0)
    {
        BoxVector cross = Times(row);
        double inverse = 1 / (1 + precision * cross.Dot(row));
        Apply(cross, pull * inverse, precision * inverse);
    }

    /// <summary>P += variance · d dᵀ</summary>
    public void Widen(in BoxVector direction, double variance) => Apply(direction, 0, -variance);

    /// <summary>
    /// Call when the heading has changed. The doubt of the centre that is owed to a size turns with the box. If it stayed where it was,
    /// every jitter of the heading would seem to measure a size that nothing has seen.
    /// </summary>
    public void TurnDoubt(double formerYaw)
    {
        // δcentre += (R - I) b δsize, where b is the regression of the centre on that size and R the turn.
        if (Mean.Yaw == formerYaw)
            return;
        var (sin, cos) = Angle.SinCos(Mean.Yaw - formerYaw);
        double less = 1 - cos;
        for (int part = BoxPart.Length; part <= BoxPart.Width; part++)
        {
            ref readonly BoxVector size = ref Covariance[part];
            (double x, double y) = (-(sin * size.Y + less * size.X) / size[part], (sin * size.X - less * size.Y) / size[part]);
            Covariance[BoxPart.X].Add(size, x);
            Covariance[BoxPart.Y].Add(size, y);
            for (int i = 0; i < BoxVector.Size; i++)
                (Covariance[i].X, Covariance[i].Y) = (Covariance[i].X + x * Covariance[i][part], Covariance[i].Y + y * Covariance[i][part]);
        }
    }

    /// <summary>Allows that the box reaches to a place beyond one of its ends.</summary>
    public void Lengthen(double x, double y)
    {
        Footprint own = Footprint;
        double u = own.ToLocal(x, y).U, beyond = Math.Abs(u) - own.HalfLength;
        if (beyond > 0)
            Widen(new() { X = Math.Sign(u) * own.Cos / 2, Y = Math.Sign(u) * own.Sin / 2, Length = 1 }, beyond * beyond);
    }

    /// <summary>Turns the box about a place, which stays where it is on the box.</summary>
    public void Pivot(double x, double y, double turn)
    {
        var ((sin, cos), dx, dy, former) = (Angle.SinCos(turn), Mean.X - x, Mean.Y - y, Mean.Yaw);
        (Mean.X, Mean.Y, Mean.Yaw) = (x + cos * dx - sin * dy, y + sin * dx + cos * dy, former + turn);
        TurnDoubt(former);
    }

    /// <summary>Gives one part a mean and a variance, and leaves the others as they are for any given value of it.</summary>
    public void Impose(int part, double mean, double variance)
    {
        (BoxVector cross, double inverse) = (Covariance[part], 1 / Covariance[part][part]);
        Apply(cross, (mean - Mean[part]) * inverse, (cross[part] - variance) * inverse * inverse);
    }

    /// <summary>Makes one part independent of the others, with a new mean and variance.</summary>
    public void Reset(int part, double mean, double variance)
    {
        Covariance[part] = default;
        for (int i = 0; i < BoxVector.Size; i++)
            Covariance[i][part] = 0;
        (Mean[part], Covariance[part][part]) = (mean, variance);
    }

    /// <summary>Swaps rows and columns, so that an operation on rows can be repeated on columns.</summary>
    public void Transpose()
    {
        for (int i = 1; i < BoxVector.Size; i++)
        {
            for (int j = 0; j < i; j++)
                (Covariance[i][j], Covariance[j][i]) = (Covariance[j][i], Covariance[i][j]);
        }
    }

    [MethodImpl(Inline)]
    private readonly BoxVector Times(in BoxVector row)
    {
        BoxVector product = default;
        for (int i = 0; i < BoxVector.Size; i++)
            product.Add(Covariance[i], row[i]);
        return product;
    }

    // x += c step,  P -= c cᵀ shrink
    private void Apply(in BoxVector cross, double step, double shrink)
    {
        Mean.Add(cross, step);
        for (int i = 0; shrink != 0 && i < BoxVector.Size; i++)
            Covariance[i].Add(cross, -shrink * cross[i]);
    }
}
