using System.Runtime.CompilerServices;
using Fusim.Fusion;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Randomness;

namespace Fusim.Simulation.Sensing;

/// <summary>Turns echoes into detections: the values that the sensor's type measures, with noise.</summary>
internal sealed class Measurer(ScenarioSensor sensor, long seed, Viewpoint view)
{
    private const double ObjectsCorrelationTime = 0.5;

    private readonly RandomStream noise = new(seed, sensor.Id, "noise"), confidences = new(seed, sensor.Id, "confidence");
    private readonly RandomStream white = new(seed, sensor.Id, "fresh noise");
    private readonly ShapeReporter? shapes = ShapeReporter.For(sensor, seed, view);
    private readonly bool imageBoxes = sensor.GivesImageBoxes;
    private readonly double correlationTime = sensor.CorrelationTime ?? (sensor.Type == SensorType.Objects ? ObjectsCorrelationTime : 0);
    private readonly bool givesConfidence = sensor.Confidence ?? sensor.Type == SensorType.Objects;

    /// <summary>The sensor's own tracker gives a new id to an object that it has not seen for this many seconds.</summary>
    private readonly double coastTime = Math.Max(0.5, 3.5 / sensor.RateHz);

    private readonly double[] sigmas = sensor.Type switch
    {
        SensorType.Lidar => [sensor.Sigma.X ?? 0, sensor.Sigma.Y ?? 0],
        SensorType.Radar => [sensor.Sigma.Range ?? 0, sensor.Sigma.Bearing ?? 0, sensor.Sigma.RangeRate ?? 0],
        SensorType.Camera when sensor.GivesImageBoxes =>
            [sensor.Sigma.U ?? 0, sensor.Sigma.V ?? 0, sensor.Sigma.U ?? 0, sensor.Sigma.V ?? 0],
        SensorType.Camera => [sensor.Sigma.U ?? 0, sensor.Sigma.V ?? 0],
        SensorType.Objects => [sensor.Sigma.X ?? 0, sensor.Sigma.Y ?? 0, sensor.Sigma.Vx ?? 0, sensor.Sigma.Vy ?? 0],
        _ => [.. sensor.Model!.Sigmas],
    };

    private long lastTrackId;

    /// <summary>False if there is nothing to measure, as of a point outside a camera's image.</summary>
    public bool TryMeasure(in Echo echo, long scan, double time, double noiseFactor, out Detection detection)
    {
        InlineArray4<double> values = default, errors = default;
        MeasureExactly(echo, values);
        if (!double.IsFinite(values[0]))
        {
            detection = default;
            return false;
        }

        double growth = Growth(echo.Position);
        DrawErrors(echo, scan, time, errors);
        if (echo.Memory is { } memory)
            Remember(memory, time, errors);
        if (sensor.CorrelatedShare is < 1 and var share)
            MixWithWhite(errors, share, white.At(scan, echo.Key));
        for (int i = 0; i < sigmas.Length; i++)
            values[i] += sigmas[i] * noiseFactor * growth * errors[i];
        KeepInBounds(values);

        ImageBox? image = imageBoxes ? new(values[0], values[1], values[2], values[3]) : null;
        if (image is { } box)
            (values[0], values[1], values[2], values[3]) = ((box.Left + box.Right) / 2, box.Bottom, double.NaN, double.NaN);
        var error = sensor.Type is SensorType.Lidar or SensorType.Objects ? new Vec(values[0], values[1]) - echo.Position : default;
        detection = new(values[0], values[1], values[2], values[3])
        {
            SensorTrack = sensor.Type == SensorType.Objects ? echo.Memory?.TrackId ?? ++lastTrackId : null,
            Confidence = givesConfidence ? Confidence(echo, scan, growth) : null,
            Shape = shapes?.Describe(echo, scan, error, image),
        };
        return true;
    }

    private void Remember(ObjectMemory memory, double time, in InlineArray4<double> errors)
    {
        if (time - memory.ReportedAt > coastTime)
            (memory.TrackId, memory.Reports) = (++lastTrackId, 0);
        (memory.ReportedAt, memory.Errors, memory.Reports) = (time, errors, memory.Reports + 1);
    }

    private void MeasureExactly(in Echo echo, Span<double> values)
    {
        values[1] = values[2] = values[3] = double.NaN;
        var (position, velocity) = (echo.Position, echo.Velocity);
        switch (sensor.Type)
        {
            case SensorType.Lidar:
                (values[0], values[1]) = position;
                break;
            case SensorType.Radar:
                (values[0], values[1], values[2]) = (position.Length, position.Angle, echo.RangeRate);
                break;
            case SensorType.Camera when imageBoxes:
                (values[0], values[1], values[2], values[3]) = shapes!.ImageBoxOf(echo) ?? new(double.NaN, 0, 0, 0);
                break;
            case SensorType.Camera:
                (values[0], values[1]) = view.Pixel(position) is var pixel && view.InImage(pixel) ? pixel : (double.NaN, double.NaN);
                break;
            case SensorType.Objects:
                (values[0], values[1], values[2], values[3]) = (position.X, position.Y, velocity.X, velocity.Y);
                break;
            default:
                sensor.Model!.Measure(new(position.X, position.Y, velocity.X, velocity.Y), values[..sigmas.Length]);
                break;
        }
    }

    private double Growth(Vec position)
    {
        if (sensor.NoiseGrowth is not { } growth)
            return 1;
        double edge = position.Angle / view.HalfWidth;
        return (1 + (growth.Range * position.Length / 100)) * (1 + (growth.Edge * edge * edge));
    }

    /// <summary>Errors of variance 1, whose correlation with the object's last ones is e^(-dt / correlation time).</summary>
    private void DrawErrors(in Echo echo, long scan, double time, Span<double> errors)
    {
        var draws = noise.At(scan, echo.Key);
        for (int i = 0; i < sigmas.Length; i++)
            errors[i] = draws.Standard(sensor.Noise);
        if (correlationTime == 0 || echo.Memory is not { } memory)
            return;

        // Gaussian errors are an AR(1) process. That sum could exceed a uniform error's bounds, so one is kept or drawn anew.
        double kept = Math.Exp((memory.ReportedAt - time) / correlationTime), renewed = Math.Sqrt(1 - (kept * kept));
        for (int i = 0; i < sigmas.Length; i++)
        {
            errors[i] = sensor.Noise == NoiseKind.Gaussian ? (kept * memory.Errors[i]) + (renewed * errors[i])
                : draws.Chance(kept) ? memory.Errors[i] : errors[i];
        }
    }

    /// <summary>Mixes in white noise, so that the variance stays 1 and only this share of it is correlated in time.</summary>
    private void MixWithWhite(Span<double> errors, double share, Draws draws)
    {
        for (int i = 0; i < sigmas.Length; i++)
        {
            double other = draws.Standard(sensor.Noise);
            errors[i] = sensor.Noise == NoiseKind.Gaussian ? (Math.Sqrt(share) * errors[i]) + (Math.Sqrt(1 - share) * other)
                : draws.Chance(Math.Sqrt(share)) ? errors[i] : other;
        }
    }

    private void KeepInBounds(Span<double> values)
    {
        static double Wrap(double angle) => Math.Abs(angle) <= Math.PI ? angle : Math.IEEERemainder(angle, Math.Tau);

        if (sensor.Type == SensorType.Radar)
            (values[0], values[1]) = (Math.Abs(values[0]), Wrap(values[1]));
        if (sensor.Type == SensorType.Camera)
            KeepInImage(values, sensor.Intrinsics!.Width - 1, sensor.Intrinsics.Height - 1);
        for (int i = 0; sensor.Type == SensorType.Custom && i < sigmas.Length; i++)
            values[i] = sensor.Model!.IsAngle(i) ? Wrap(values[i]) : values[i];
    }

    /// <summary>A box is cut at the last pixels, and stays at least one pixel wide and high.</summary>
    private void KeepInImage(Span<double> values, double lastU, double lastV)
    {
        static (double, double) Cut(double one, double other, double last)
        {
            double from = Math.Clamp(Math.Min(one, other), 0, Math.Max(last - 1, 0));
            return (from, Math.Min(Math.Max(Math.Max(one, other), from + 1), last));
        }

        if (imageBoxes)
            ((values[0], values[2]), (values[1], values[3])) = (Cut(values[0], values[2], lastU), Cut(values[1], values[3], lastV));
        else
            (values[0], values[1]) = (Math.Clamp(values[0], 0, lastU), Math.Clamp(values[1], 0, lastV));
    }

    /// <summary>It rises as reports of the same object add up, and is lower where the sensor is noisier.</summary>
    private double Confidence(in Echo echo, long scan, double growth)
    {
        double reports = echo.Memory?.Reports ?? (echo.Body is null ? 0 : 1);
        double belief = (1 - (0.7 / (1 + reports))) / Math.Sqrt(growth);
        return Math.Round(Math.Clamp(belief + (0.08 * confidences.At(scan, echo.Key).Gaussian()), 0.01, 1), 3);
    }
}
