using System.Globalization;
using Fusim.Fusion;

namespace Fusim.Formats.Recordings;

/// <summary>Drafts a sensor of a rig from what it reported: its rate, a view that holds it all, and the usual sigmas of its type.</summary>
internal sealed class SensorDraft
{
    /// <summary>Metres above the ground, for a camera behind a windscreen.</summary>
    public const double UsualCameraHeight = 1.5;

    private const double UsualRate = 10, UsualCameraRange = 80;
    private readonly TimeSurvey times = new();
    private double farthest;

    /// <summary>The largest size of a bearing; NaN until a detection has one, as a radar may give only ranges.</summary>
    private double widest = double.NaN;

    public long Scans => times.Rows;

    public long Detections { get; private set; }

    /// <summary>Adds a scan's time, once or for each of its rows.</summary>
    public void AddScan(Timestamp time) => times.Add(time);

    public void Add(SensorType type, in Detection detection)
    {
        Detections++;
        if (type == SensorType.Camera)
            return;
        var (range, bearing) = type == SensorType.Radar
            ? (detection[0], Math.IEEERemainder(detection[1], Math.Tau))
            : (double.Hypot(detection[0], detection[1]), Math.Atan2(detection[1], detection[0]));
        (farthest, widest) = (Math.Max(farthest, range), double.MaxNumber(widest, Math.Abs(bearing)));
    }

    /// <summary>The sensor with its rate, and with a guess for its view and its sigmas.</summary>
    public Sensor Complete(Sensor sensor)
    {
        double rate = times.StepCount == 0 ? UsualRate : Math.Clamp(1 / times.Step, FileLimits.MinRateHz, FileLimits.MaxRateHz);
        double width = RoundUp(2 * double.RadiansToDegrees(widest));
        return sensor with
        {
            RateHz = double.Parse(rate.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
            Fov = sensor.Type == SensorType.Camera ? new() { Range = UsualCameraRange }
                : Detections == 0 ? new()
                : new() { Range = Math.Min(RoundUp(farthest), 1e6), AzimuthDeg = width <= 300 ? width : 360 },
            Sigma = sensor.Type switch
            {
                SensorType.Radar => new() { Range = 0.3, Bearing = 0.01, RangeRate = 0.2 },
                SensorType.Camera => new() { U = 3, V = 3 },
                SensorType.Objects => new() { X = 0.3, Y = 0.3, Vx = 0.5, Vy = 0.5 },
                _ => new() { X = 0.2, Y = 0.2 },
            },
            Guessed = [.. sensor.Guessed ?? [], .. times.StepCount == 0 ? ["rateHz"] : Array.Empty<string>(), "fov", "sigma"],
        };
    }

    /// <summary>The next multiple of ten.</summary>
    private static double RoundUp(double value) => 10 * (Math.Floor(value / 10) + 1);
}
