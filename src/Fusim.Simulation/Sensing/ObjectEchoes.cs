using System.Numerics;
using Fusim.Fusion;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Randomness;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation.Sensing;

/// <summary>Decides which real objects a sensor picks up, and which point of each.</summary>
internal sealed class ObjectEchoes(
    ScenarioSensor sensor, int sensorIndex, long seed, Viewpoint view, Condition condition, WeatherEffect weather)
{
    private readonly RandomStream dropouts = new(seed, sensor.Id, "dropout"), bursts = new(seed, sensor.Id, "burst");
    private readonly RandomStream fading = new(seed, sensor.Id, "weather"), faults = new(seed, sensor.Id, "fault");
    private readonly RandomStream pointErrors = new(seed, sensor.Id, "point");
    private readonly Shadows? shadows = sensor.Occlusion ? new() : null;
    private readonly double[] ranges = [.. sensor.DetectionByRange?.Select(entry => entry.Range) ?? []];
    private readonly ReportedPoint point = sensor.TruePoint;

    private readonly bool remembers =
        sensor.Type == SensorType.Objects || sensor.CorrelationTime > 0 || sensor.Bursts is not null || sensor.Confidence == true;

    public void Add(long scan, double time, World world, List<Echo> echoes)
    {
        shadows?.Cast(view, world);
        for (int i = 0; i < world.Bodies.Count; i++)
        {
            var body = world.Bodies[i];
            var centre = view.ToLocal(body.Movement.Position);
            if (!view.Sees(centre))
                continue;
            var trace = remembers ? body.TraceOf(sensorIndex) : null;
            if (InBurst(trace, scan, time, body.Key) || IsMissed(centre, scan, body.Key))
                continue;
            int openRays = shadows?.OpenRays(i) ?? Shadows.AllRays;
            if (!Shadows.IsVisible(openRays))
                continue;

            var position = point == ReportedPoint.Centre ? centre : OnOutline(view.FootprintOf(body), openRays);
            var velocity = view.Relative(body.Movement.Velocity) + ((position - centre).Left * body.Movement.YawRate);
            echoes.Add(new(position + PointError(scan, body.Key), velocity, body.Key, body, trace));
        }
    }

    private static bool Fails(double probability, in RandomStream stream, long scan, ulong key) =>
        probability < 1 && !stream.At(scan, key).Chance(probability);

    private bool IsMissed(Vec centre, long scan, ulong key) =>
        Fails(DetectionProbability(centre), dropouts, scan, key)
        || Fails(weather.SightAt(centre.LengthSquared), fading, scan, key)
        || Fails(condition.SightAt(centre), faults, scan, key);

    private double DetectionProbability(Vec centre)
    {
        if (ranges.Length == 0)
            return sensor.DetectionProbability ?? 1;
        var curve = sensor.DetectionByRange!;
        int below = Sorted.Floor(ranges, centre.Length);
        if (below < 0 || below == ranges.Length - 1)
            return curve[Math.Max(below, 0)].Probability;
        double share = (centre.Length - ranges[below]) / (ranges[below + 1] - ranges[below]);
        return double.Lerp(curve[below].Probability, curve[below + 1].Probability, share);
    }

    private bool InBurst(Trace? trace, long scan, double time, ulong key)
    {
        if (sensor.Bursts is not { } spells)
            return false;

        // A two-state Markov process: P(lost) = steady + (was lost - steady) e^(-dt (1/duration + 1/interval))
        double steady = spells.MeanDuration / (spells.MeanDuration + spells.MeanInterval);
        double memory = Math.Exp((trace!.BurstCheckedAt - time) * ((1 / spells.MeanDuration) + (1 / spells.MeanInterval)));
        trace.BurstCheckedAt = time;
        return trace.InBurst = bursts.At(scan, key).Chance(double.Lerp(steady, trace.InBurst ? 1 : 0, memory));
    }

    private Vec OnOutline(in Footprint footprint, int openRays)
    {
        if (point == ReportedPoint.Nearest || footprint.HoldsSensor)
            return footprint.Nearest;
        double middleRay = (BitOperations.TrailingZeroCount(openRays) + BitOperations.Log2((uint)openRays)) / 2.0;
        var aim = Shadows.Aim(footprint.Silhouette(), middleRay);
        return aim * Math.Min(footprint.Crossing(aim).Enter, 1);
    }

    private Vec PointError(long scan, ulong key)
    {
        if (sensor.PointError is not { } bounds)
            return default;
        var draws = pointErrors.At(scan, key);
        return new(draws.Between(bounds.Longitudinal[0], bounds.Longitudinal[1]), draws.Between(bounds.Lateral[0], bounds.Lateral[1]));
    }
}
