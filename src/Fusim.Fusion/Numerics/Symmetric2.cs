namespace Fusim.Fusion.Numerics;

/// <summary>A symmetric 2 × 2 matrix: the covariance of one track's position or velocity.</summary>
internal readonly record struct Symmetric2(double XX, double XY, double YY)
{
    public double Trace => XX + YY;

    public double Determinant => XX * YY - XY * XY;

    /// <summary>From sigmas along and across a unit direction.</summary>
    public static Symmetric2 Along(double x, double y, double along, double across)
    {
        double round = across * across, more = along * along - round;
        return new(round + more * x * x, more * x * y, round + more * y * y);
    }

    /// <summary>v vᵀ: the covariance of an error along one vector.</summary>
    public static Symmetric2 Outer(double x, double y) => new(x * x, x * y, y * y);

    public static Symmetric2 Round(double sigma) => new(sigma * sigma, 0, sigma * sigma);

    public static Symmetric2 operator +(Symmetric2 a, Symmetric2 b) => new(a.XX + b.XX, a.XY + b.XY, a.YY + b.YY);

    public static Symmetric2 operator *(double scale, Symmetric2 a) => new(scale * a.XX, scale * a.XY, scale * a.YY);

    /// <summary>The variance along a unit direction: dᵀ M d.</summary>
    public double Variance(double x, double y) => XX * x * x + 2 * XY * x * y + YY * y * y;

    /// <summary>R M Rᵀ, for the turn with this cosine and sine.</summary>
    public Symmetric2 Turned(double cos, double sin) =>
        new(Variance(cos, -sin), cos * sin * (XX - YY) + (cos * cos - sin * sin) * XY, Variance(sin, cos));

    /// <summary>The squared Mahalanobis length dᵀ M⁻¹ d.</summary>
    public double Distance(double x, double y) => (YY * x * x - 2 * XY * x * y + XX * y * y) / Determinant;
}
