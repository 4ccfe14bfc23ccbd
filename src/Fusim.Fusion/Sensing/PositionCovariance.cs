namespace Fusim.Fusion;

/// <summary>The covariance of a detection's position, in square metres along the sensor's x and y. It is positive definite.</summary>
public sealed record PositionCovariance
{
    /// <summary>A covariance from its three elements.</summary>
    /// <exception cref="ArgumentException">They are not finite, or not positive definite.</exception>
    public PositionCovariance(double varX, double covXY, double varY)
    {
        if (!IsValid(varX, covXY, varY))
            throw new ArgumentException("A covariance needs finite variances above zero, whose product is more than covXY squared.");
        (VarX, CovXY, VarY) = (varX, covXY, varY);
    }

    /// <summary>The variance of x.</summary>
    public double VarX { get; }

    /// <summary>The covariance of x and y.</summary>
    public double CovXY { get; }

    /// <summary>The variance of y.</summary>
    public double VarY { get; }

    /// <summary>The covariance of independent errors along and across a line of sight.</summary>
    /// <param name="bearing">The line's direction in the sensor's frame, in radians.</param>
    /// <param name="sigmaAlong">The standard deviation along the line, in metres.</param>
    /// <param name="sigmaAcross">The standard deviation across it, in metres.</param>
    public static PositionCovariance AlongLineOfSight(double bearing, double sigmaAlong, double sigmaAcross)
    {
        // R diag(along, across) R'
        var (sin, cos) = Math.SinCos(bearing);
        var (along, across) = (sigmaAlong * sigmaAlong, sigmaAcross * sigmaAcross);
        return new((along * cos * cos) + (across * sin * sin), (along - across) * sin * cos, (along * sin * sin) + (across * cos * cos));
    }

    /// <summary>Whether the three elements make a covariance.</summary>
    public static bool IsValid(double varX, double covXY, double varY) =>
        varX > 0 && double.IsFinite(varX * varY) && covXY * covXY < varX * varY;
}
