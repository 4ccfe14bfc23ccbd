namespace Fusim.Fusion.Ego;

/// <summary>
/// The white noise of the ego's position or yaw, from its steps less what speed and yaw rate account for. Such a step is
/// d = wₖ - wₖ₋₁ + q, where w is the noise and q the smooth error of the odometry, so the variance of w is -E[dₖ dₖ₋₁].
/// </summary>
/// <param name="least">The sigma below which the pose is taken as it is.</param>
internal struct PoseScatter(double least)
{
    private const int StepsToKnow = 10, Memory = 100;

    // A step is a jump beyond so many times the usual one.
    private const double JumpRatio = 5;

    private RunningMean square = new(0, 0, Memory), product = new(0, 0, Memory);
    private (double X, double Y) last;

    /// <summary>The variance of the noise, summed over the axes.</summary>
    public readonly double Variance => square.Samples >= StepsToKnow && -product.Value > least * least ? -product.Value : 0;

    /// <summary>Takes a step, and returns whether it is a jump: far beyond both an allowance and the steps before it.</summary>
    public bool Add(double x, double y, double allowance)
    {
        double limit = allowance + JumpRatio * Math.Sqrt(square.Value), squared = x * x + y * y;
        bool isJump = square.Samples >= StepsToKnow && squared > limit * limit;

        // A jump counts as the limit, so a pose that keeps jumping is soon taken to be noisy.
        square.Add(isJump ? limit * limit : squared);
        (x, y) = isJump ? (0, 0) : (x, y);
        product.Add(x * last.X + y * last.Y);
        last = (x, y);
        return isJump;
    }

    /// <summary>
    /// The share K of a new pose that is believed. It minimises K R / 2 + (b / K)², where odometry errs by b in each step.
    /// </summary>
    public readonly double Gain(double bias) =>
        Variance == 0 ? 1 : Math.Clamp(Math.Cbrt(4 * bias * bias / Variance), Math.Max(0.02, 2.0 / square.Samples), 1);
}
