using Fusim.Fusion.Numerics;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;
using static System.FormattableString;

namespace Fusim.Fusion.Health;

/// <summary>
/// Raises noisy from the second differences of one sensor's raw values on one object. They depend on no other sensor, on no
/// mount and on no filter, so the blame is never in doubt.
/// </summary>
internal sealed class NoiseCheck(SensorState sensor, HealthOptions options, FaultLog log)
{
    // In samples: the worth of the rig's word, the memory, and how many it takes to judge.
    private const double Prior = 20, Memory = 110, Enough = 80;

    // A sample counts for at most this many variances; the second figure makes that unbiased for normal noise.
    private const double Cap = 4, CappedMean = 0.9205;

    // A sample of more variances than this comes from two different objects.
    private const double Wild = 120;

    // The longest span of three readings in seconds, and the acceleration allowed for in m/s².
    private const double LongestSpan = 0.65, Acceleration = 2;

    private const double Recovered = 0.6;

    private readonly double limit = options.NoiseFactor * options.NoiseFactor;
    private PerValue<double> levels = Ones(), least = Ones();
    private double samples;
    private int size = 1;

    /// <summary>The variance over the stated one, as the geometric mean of the measured values.</summary>
    public double Level { get; private set; } = 1;

    public bool IsSuspect => Level > 0.7 * limit || RateSign.IsReversed;

    public RateSignCheck RateSign { get; } = new();

    /// <summary>Compares a detection with the line through the two before it.</summary>
    public void Add(ScanWork work, int track, in Testimony testimony, in Reading reading, int values)
    {
        double first = testimony.Newer.Time - testimony.Older.Time, second = reading.Time - testimony.Newer.Time;
        if (first <= 0 || second <= 0 || first + second > LongestSpan)
            return;

        // e = z₂ - z₁ - ρ (z₁ - z₀) has the variance R (1 + (1 + ρ)² + ρ²), plus what the object's path bends.
        double ratio = second / first, gain = 2 * (1 + ratio + ratio * ratio);
        PerValue<double> bend = Bend(work, track, second * (first + second) / 2, second);
        PerValue<double> steps = default;
        for (int k = 0; k < values; k++)
        {
            double newer = testimony.Newer.Values[k];
            double e =
                sensor.Model.Residual(k, reading.Values[k], newer) - ratio * sensor.Model.Residual(k, newer, testimony.Older.Values[k]);
            double noise = gain * levels[k] * sensor.StatedVariances[k], inverse = 1 / (noise + bend[k] * bend[k]);
            if (e * e * inverse > Wild)
                return;
            steps[k] = double.IsNaN(e) ? 0 : noise * inverse * (double.MinNative(e * e * inverse, Cap) * (1 / CappedMean) - 1);
        }

        double rate = 1 / double.MinNative(Prior + ++samples, Memory);
        size = Math.Max(size, values);
        for (int k = 0; k < values; k++)
            levels[k] = double.ClampNative(levels[k] * (1 + rate * steps[k]), 1e-2, 1e4);
    }

    public void Judge()
    {
        if (RateSign.IsReversed && !log.Has(sensor.Index, FaultKind.Noisy))
        {
            log.Raise(sensor.Index, FaultKind.Noisy, "Its range rates have the opposite sign to the change of its ranges.").Action =
                "Negate range_rate: it must be positive for an object that recedes.";
        }

        if (samples < Enough)
            return;

        // A sensor that tracks by itself smooths its errors, so its scatter is judged against its own best.
        bool smooths = sensor.Stated.Type == SensorType.Objects;
        (double product, double learnt, double grown) = (1, 1, 0);
        for (int k = 0; k < size; k++)
        {
            least[k] = samples < Memory ? levels[k] : Math.Min(least[k], levels[k]);
            product *= levels[k] / (smooths ? Math.Clamp(1.4 * least[k], 0.02, 1) : 1);
            learnt *= sensor.Variances[k] / sensor.StatedVariances[k];
            grown = Math.Max(grown, levels[k] / Math.Max(1, 1.3 * least[k]));
        }

        Level = size == 2 ? Math.Sqrt(product) : Math.Pow(product, 1.0 / size);
        double worst = Math.Max(Level, grown);
        if (worst < Recovered * limit && !RateSign.IsReversed)
            log.Clear(sensor.Index, FaultKind.Noisy);
        else if (worst > limit && !log.Has(sensor.Index, FaultKind.Noisy))
            log.Raise(sensor.Index, FaultKind.Noisy,
                Invariant($"Its detections scatter {Math.Sqrt(worst):0.0} times as much as they should."));
        Discount = log.Has(sensor.Index, FaultKind.Noisy) ? Math.Max(1, Level / Math.Pow(learnt, 1.0 / size)) : 1;
    }

    /// <summary>What the filter's variances lack while the fault stands.</summary>
    public double Discount { get; private set; } = 1;

    public SensorSigma? Measured()
    {
        double? Sigma(int k) => k < size ? Math.Sqrt(levels[k] * sensor.StatedVariances[k]) : null;
        return samples < Enough ? null : sensor.Stated.Type switch
        {
            SensorType.Lidar => new() { X = Sigma(0), Y = Sigma(1) },
            SensorType.Radar => new() { Range = Sigma(0), Bearing = Sigma(1), RangeRate = Sigma(2) },
            SensorType.Camera => new() { U = Sigma(0), V = Sigma(1) },
            _ => null,
        };
    }

    private static PerValue<double> Ones()
    {
        PerValue<double> ones = default;
        ((Span<double>)ones).Fill(1);
        return ones;
    }

    // How far each value may leave a straight line through the motion alone: by acceleration, and by passing the sensor.
    private PerValue<double> Bend(ScanWork work, int track, double halfSquare, double step)
    {
        Kinematics mean = work.Bank.MeanOf(track);
        (double x, double y) = (mean.X - work.Frame.X, mean.Y - work.Frame.Y);
        (double vx, double vy) = (mean.Vx - work.Frame.Vx + work.Ego.YawRate * y, mean.Vy - work.Frame.Vy - work.Ego.YawRate * x);
        double inverse = 1 / Math.Sqrt(x * x + y * y + 1e-2), speed = Math.Sqrt(vx * vx + vy * vy);
        double sweep = Math.Abs(x * vy - y * vx) * inverse * inverse;
        double metres = halfSquare * (Acceleration + 2 * speed * (Math.Abs(work.Ego.YawRate) + sweep));
        PerValue<double> bend = default;
        (bend[0], bend[1]) = (metres, metres);
        bend[2] = bend[3] = halfSquare * (Acceleration / (step + 0.2) + 3 * speed * sweep * sweep);
        if (sensor.Stated is { Type: SensorType.Camera, Intrinsics: { } lens })
        {
            bend[0] = 1.5 * lens.Fx * inverse * metres;
            bend[1] = 1.5 * lens.Fy * inverse * inverse * sensor.Stated.Mount.Z * (metres + 2 * halfSquare * speed * speed * inverse);
        }
        else if (sensor.Model.IsAngle(1))
        {
            bend[1] *= inverse;
        }

        return bend;
    }
}
