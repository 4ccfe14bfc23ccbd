using Fusim.Fusion.Association;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Estimation;

/// <summary>
/// A sensor's noise, from the second differences of its raw values on one object. They depend on no other sensor, on no mount and
/// on no filter, so a fault elsewhere does not show in them. A sensor that tracks by itself has smooth errors, which only its
/// innovations show; its second differences tell only whether it scatters more than it used to.
/// </summary>
internal sealed class NoiseEstimator(SensorState sensor)
{
    // In samples: the worth of the rig's word, the memory, and how many it takes to judge.
    private const double Prior = 20, Memory = 110, Enough = 80;

    // A sample counts for at most this many variances; the second figure makes that unbiased for normal noise.
    private const double Cap = 4, CappedMean = 0.9205;

    // A sample of more variances than this comes from two different objects.
    private const double Wild = 120;

    // The longest span of three readings in seconds, and the acceleration allowed for in m/s².
    private const double LongestSpan = 0.65, Acceleration = 2;

    // Errors that last do not show here, so the variance is never taken as less than this share of the stated one.
    private const double LeastScale = 0.2, MostSmoothScale = 25, SmoothMemory = 1500;

    private PerValue<double> levels = Ones(), least = Ones(), smooth = Ones(), information;
    private double samples, scattered;
    private int size = 1;

    public bool IsKnown => samples >= Enough;

    /// <summary>Whether its first value has scattered in most samples so far, as that of an ideal sensor does not.</summary>
    public bool HasScattered => scattered > Math.Max(samples / 2, 4);

    /// <summary>The variance over the stated one, as the geometric mean of the measured values.</summary>
    public double Level { get; private set; } = 1;

    /// <summary>The most that the variance of any one value has grown from its own best.</summary>
    public double Growth { get; private set; }

    /// <summary>The greater of the first two values' variances over the stated ones.</summary>
    public double WorstPlace => Math.Max(Scale(0), Scale(1));

    /// <summary>One value's variance over the stated one.</summary>
    public double Scale(int value) => Math.Max(Relative(value), sensor.Model.IsSmoothed ? smooth[value] : LeastScale);

    public SensorSigma? Sigma() =>
        IsKnown ? sensor.Model.Name(k => k < size ? Math.Sqrt(Scale(k) * sensor.StatedVariances[k]) : null) : null;

    /// <summary>Compares a detection with the line through the two before it.</summary>
    public void Add(in SensorScan scan, in Kinematics track, in SensorStatistics statistics, in Reading reading, int values)
    {
        double first = statistics.Newer.Time - statistics.Older.Time, second = reading.Time - statistics.Newer.Time;
        if (first <= 0 || second <= 0 || first + second > LongestSpan)
            return;

        // e = z₂ - z₁ - ρ (z₁ - z₀) has the variance R (1 + (1 + ρ)² + ρ²), plus what the object's path bends.
        double ratio = second / first, gain = 2 * (1 + ratio + ratio * ratio);
        PerValue<double> bend = Bend(scan, track, second * (first + second) / 2, second);
        PerValue<double> steps = default;
        for (int k = 0; k < values; k++)
        {
            double newer = statistics.Newer.Values[k];
            double e =
                sensor.Model.Residual(k, reading.Values[k], newer) - ratio * sensor.Model.Residual(k, newer, statistics.Older.Values[k]);
            double noise = gain * levels[k] * sensor.StatedVariances[k], inverse = 1 / (noise + bend[k] * bend[k]);
            if (e * e * inverse > Wild)
                return;

            scattered += k == 0 && e * e > 0.05 * gain * sensor.StatedVariances[k] ? 1 : 0;

            // The bend is only a bound, so it lowers a sample's weight and is not taken off it.
            double weight = noise * inverse * noise * inverse;
            steps[k] = double.IsNaN(e) ? 0 : weight * (double.MinNative(e * e / noise, Cap) * (1 / CappedMean) - 1);
        }

        double rate = 1 / double.MinNative(Prior + ++samples, Memory);
        size = Math.Max(size, values);
        for (int k = 0; k < values; k++)
            levels[k] = double.ClampNative(levels[k] * (1 + rate * steps[k]), 1e-2, 1e4);
    }

    /// <summary>Recursive maximum likelihood for log R: with w = R / S, the score is w (ν²/S - 1) and the information w².</summary>
    public void Add(in Pair pair)
    {
        for (int k = 0; k < pair.Innovation.Size; k++)
        {
            double inverse = 1 / pair.Variances[k], share = sensor.Estimate.Variances[k] * inverse, residual = pair.Innovation.Residuals[k];
            information[k] = Math.Min(information[k] + share * share, SmoothMemory);
            double step = share * (Math.Min(residual * residual * inverse, 16) - 1) / (Prior + information[k]);
            smooth[k] = Math.Clamp(smooth[k] * (1 + step), 1, MostSmoothScale);
        }
    }

    /// <summary>Brings <see cref="Level"/> and <see cref="Growth"/> up to date.</summary>
    public void Summarise()
    {
        if (!IsKnown)
            return;
        (double product, Growth) = (1, 0);
        for (int k = 0; k < size; k++)
        {
            least[k] = samples < Memory ? levels[k] : Math.Min(least[k], levels[k]);
            product *= Relative(k);
            Growth = Math.Max(Growth, levels[k] / Math.Max(1, 1.3 * least[k]));
        }

        Level = size == 2 ? Math.Sqrt(product) : Math.Pow(product, 1.0 / size);
    }

    private static PerValue<double> Ones()
    {
        PerValue<double> ones = default;
        ((Span<double>)ones).Fill(1);
        return ones;
    }

    // A sensor that tracks by itself smooths its errors, so its scatter is judged against its own best.
    private double Relative(int k) => levels[k] / (sensor.Model.IsSmoothed ? Math.Clamp(1.4 * least[k], 0.02, 1) : 1);

    // How far each value may leave a straight line through the motion alone: by acceleration, and by passing the sensor.
    private PerValue<double> Bend(in SensorScan scan, in Kinematics mean, double halfSquare, double step)
    {
        (double x, double y, double yawRate) = (mean.X - scan.Frame.X, mean.Y - scan.Frame.Y, scan.Ego.YawRate);
        (double vx, double vy) = (mean.Vx - scan.Frame.Vx + yawRate * y, mean.Vy - scan.Frame.Vy - yawRate * x);
        double range = Math.Sqrt(x * x + y * y + 1e-2), speed = Math.Sqrt(vx * vx + vy * vy);
        double sweep = Math.Abs(x * vy - y * vx) / (range * range);
        double metres = halfSquare * (Acceleration + 2 * speed * (Math.Abs(yawRate) + sweep));

        // In an image even a steady approach bends, and more so off the axis.
        (double looming, double gain) = sensor.Model.Camera is null ? (0, 1) : (2 * halfSquare * speed * speed / range, 1.5);
        PerValue<double> bend = default;
        (bend[0], bend[1]) = sensor.Model.Change(range, gain * (metres + looming), gain * metres);
        bend[2] = bend[3] = halfSquare * (Acceleration / (step + 0.2) + 3 * speed * sweep * sweep);
        return bend;
    }
}
