namespace Fusim.Fusion.Ego;

/// <summary>
/// Tells when speed and yaw rate are nothing but noise and bias. Dead reckoning then holds still (a zero-velocity update), and does not
/// drift.
/// </summary>
internal struct Standstill()
{
    // The seconds over which readings are averaged, and the sigmas within which a reading counts as zero.
    private const double MeanSeconds = 0.25, Sigmas = 3.5;

    private Reading speed = new(), yawRate = new();

    /// <summary>Takes the next readings, and returns whether the ego stands.</summary>
    public bool Add(double dt, double newSpeed, double newYawRate, double biasSigma)
    {
        double share = dt / (dt + MeanSeconds);
        return speed.IsZero(newSpeed, share, 0) & yawRate.IsZero(newYawRate, share, Sigmas * biasSigma);
    }

    private struct Reading()
    {
        private const int StepsToKnow = 10, Memory = 100;

        private RunningMean variance = new(0, 0, Memory);
        private double mean, last, beforeLast;
        private int count;

        public bool IsZero(double value, double share, double bias)
        {
            // A second difference is free of any steady acceleration, and has six times the variance of white noise.
            double bend = value - 2 * last + beforeLast;
            if (count >= 2)
                variance.Add(bend * bend / 6);
            mean += (count == 0 ? 1 : share) * (value - mean);
            (beforeLast, last, count) = (last, value, Math.Min(count + 1, StepsToKnow));
            double limit = count < StepsToKnow ? 0 : Sigmas * Math.Sqrt(variance.Value);
            return Math.Abs(value) <= bias + limit && Math.Abs(mean) <= bias + limit * Math.Sqrt(share / (2 - share));
        }
    }
}
