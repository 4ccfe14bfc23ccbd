using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Simulation;

namespace Fusim.Studies.Fitting;

/// <summary>What a perfect sensor would report of one object.</summary>
/// <param name="Values">NaN for a value that needs a velocity which the truth lacks.</param>
/// <param name="Rates">The values' change in a second.</param>
/// <param name="Range">Metres.</param>
/// <param name="Visible">Whether it is in view and not hidden, so that not reporting it is a miss.</param>
internal readonly record struct Expected(Detection Values, Detection Rates, double Range, bool Visible);

/// <summary>A rig's sensor without its errors.</summary>
internal sealed class IdealSensor(Sensor sensor, EgoHistory ego)
{
    private const double Step = 1e-3;

    // An object this far outside the view may still be reported, through noise or its own size.
    private const double EdgeMetres = 2;

    private readonly SensorState state = new(sensor, 0);
    private readonly Pinhole? pinhole = sensor.Type == SensorType.Camera ? new Pinhole(sensor.Intrinsics!, sensor.Mount) : null;

    /// <summary>
    /// Each measured value: its key under <c>sigma</c>, the stated sigma, and one that is wide enough to start a search with.
    /// </summary>
    public (string Name, double? Stated, double Wide)[] Values { get; } = (sensor.Type, sensor.Sigma) switch
    {
        (SensorType.Radar, var s) => [("range", s.Range, 0.6), ("bearing", s.Bearing, 0.02), ("rangeRate", s.RangeRate, 1)],
        (SensorType.Camera, var s) => [("u", s.U, 12), ("v", s.V, 12)],
        (SensorType.Objects, var s) => [("x", s.X, 0.6), ("y", s.Y, 0.6), ("vx", s.Vx, 1), ("vy", s.Vy, 1)],
        (_, var s) => [("x", s.X, 0.5), ("y", s.Y, 0.5)],
    };

    /// <summary>Measured less expected; NaN where either is missing.</summary>
    public double Residual(in Detection measured, in Detection expected, int value) => sensor.Type == SensorType.Radar && value == 1
        ? Math.IEEERemainder(measured[value] - expected[value], Math.Tau)
        : measured[value] - expected[value];

    public Expected[] Expect(IEnumerable<TruthObject> objects, Timestamp time)
    {
        var (now, soon) = (state.FrameOn(ego.At(time)), state.FrameOn(ego.At(time.AddSeconds(Step))));
        var expected = new List<Expected>();
        foreach (var item in objects)
        {
            var (x, y) = now.ToLocal(item.X, item.Y);
            double margin = state.View.Margin(x, y);
            if (margin < -EdgeMetres)
                continue;
            Detection values = Measure(now, item),
                next = Measure(soon, item with { X = item.X + item.Vx * Step, Y = item.Y + item.Vy * Step });
            double Rate(int value) => Residual(next, values, value) / Step;
            expected.Add(new Expected(values, new(Rate(0), Rate(1), Rate(2), Rate(3)), double.Hypot(x, y), margin >= 0 && !item.Occluded));
        }

        return [.. expected];
    }

    private Detection Measure(SensorFrame frame, TruthObject item)
    {
        var (x, y) = frame.ToLocal(item.X, item.Y);
        double dvx = item.Vx - frame.Vx, dvy = item.Vy - frame.Vy, range = double.Hypot(x, y);
        double vx = frame.Cos * dvx + frame.Sin * dvy, vy = frame.Cos * dvy - frame.Sin * dvx;
        return sensor.Type switch
        {
            SensorType.Radar => Detection.Radar(range, Math.Atan2(y, x), (x * vx + y * vy) / range),
            SensorType.Camera when pinhole!.Project(x, y, 0) is var (u, v, _) => Detection.Camera(u, v),
            SensorType.Objects => Detection.Objects(x, y, vx, vy),
            _ => Detection.Lidar(x, y),
        };
    }
}
