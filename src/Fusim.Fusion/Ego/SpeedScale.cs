namespace Fusim.Fusion.Ego;

/// <summary>
/// The factor that makes the ego's speed match the way that its positions travel. A wheel speed is often a few per cent off, and at
/// motorway speed that is several sigmas of every range rate.
/// </summary>
internal struct SpeedScale()
{
    // The share of the past that each stretch keeps, and the error below which the speed is left as it is.
    private const double Memory = 0.96, Negligible = 0.003;

    // Sigmas of a stretch's end in metres, and of the seconds by which the speed may lag the position.
    private const double EndSigma = 0.02, LagSigma = 0.04;

    // Stretches join end to end, so the errors of their ends cancel in the sums, and a lag counts only by the net change of speed.
    private double stated, travelled, speedChange;

    /// <summary>One until the speed is surely off.</summary>
    public double Factor { get; private set; } = 1;

    /// <param name="statedMetres">A stretch's length by the speed.</param>
    /// <param name="metres">Its length by the positions.</param>
    /// <param name="change">How much the speed grew over it.</param>
    /// <param name="variance">The noise of the positions.</param>
    public void Add(double statedMetres, double metres, double change, double variance)
    {
        (stated, travelled, speedChange) = (Memory * stated + statedMetres, Memory * travelled + metres, Memory * speedChange + change);
        double sigma = Math.Sqrt(2 * (variance + EndSigma * EndSigma) + Math.Pow(LagSigma * speedChange, 2));
        Factor = Math.Abs(travelled - stated) > Negligible * stated + (Factor == 1 ? 3 : 1) * sigma ? travelled / stated : 1;
    }
}
