using Fusim.Fusion;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Randomness;

namespace Fusim.Simulation.Sensing;

/// <summary>Echoes with no object behind them: clutter, backscatter from the weather, and the ghosts of a fault.</summary>
internal sealed class FalseEchoes(ScenarioSensor sensor, long seed, Viewpoint view, Condition condition, WeatherEffect weather)
{
    public const int DefaultGhosts = 6;

    /// <summary>Bounds on each part of the velocity relative to the sensor, in metres a second.</summary>
    private const double ClutterSpeed = 30, GhostSpeed = 3;

    private const double DefaultGhostLifetime = 1;

    private readonly RandomStream clutter = new(seed, sensor.Id, "clutter"), backscatter = new(seed, sensor.Id, "backscatter");
    private readonly RandomStream ghosts = new(seed, sensor.Id, "ghost");
    private readonly PersistentClutter persistent = new(sensor, seed, view, condition);

    private readonly (SensorFault Fault, Ghost[] Ghosts)[] ghostFaults =
        [.. (sensor.Faults ?? []).Where(fault => fault.Kind == FaultKind.Ghosts)
            .Select(fault => (fault, new Ghost[fault.Count ?? DefaultGhosts]))];

    public void Add(long scan, double time, List<Echo> echoes)
    {
        if (sensor.ClutterPerScan - PersistentClutter.MeanOf(sensor) is > 0 and var mean)
            Scatter(clutter.At(scan), mean, view.Range, echoes);
        persistent.Add(scan, time, echoes);
        if (weather.Backscatter > 0)
            Scatter(backscatter.At(scan), weather.Backscatter, Math.Min(WeatherEffect.BackscatterRange, view.Range), echoes);
        for (int i = 0; i < ghostFaults.Length; i++)
        {
            var (fault, slots) = ghostFaults[i];
            for (int slot = 0, count = (int)Math.Ceiling(Condition.Level(fault, time) * slots.Length); slot < count; slot++)
                AddGhost(
                    ref slots[slot], ghosts.At(scan, ((ulong)i << 32) + (ulong)slot), fault.Lifetime ?? DefaultGhostLifetime, time, echoes);
        }
    }

    private void Scatter(Draws draws, double mean, double range, List<Echo> echoes)
    {
        for (int count = draws.Poisson(mean); count > 0; count--)
        {
            if (view.Anywhere(ref draws, range) is not { } position)
                continue;
            var velocity = new Vec(draws.Between(-ClutterSpeed, ClutterSpeed), draws.Between(-ClutterSpeed, ClutterSpeed));
            var echo = new Echo(position, velocity.Rotate(position.Unit), draws.Bits());

            // What blinds a sensor to objects blinds it to clutter too.
            if (draws.Chance(condition.DetectionFactor(position)))
                echoes.Add(echo);
        }
    }

    /// <summary>A ghost drifts slowly through the sensor's view; when it ends, another takes its place.</summary>
    private void AddGhost(ref Ghost ghost, Draws draws, double lifetime, double time, List<Echo> echoes)
    {
        Vec Place(in Ghost some) => some.Echo.Position + (some.Echo.Velocity * (time - some.Born));

        if (time >= ghost.Ends || !view.Sees(Place(ghost)))
        {
            if (view.Anywhere(ref draws, view.Range) is not { } position)
                return;
            var velocity = new Vec(draws.Between(-GhostSpeed, GhostSpeed), draws.Between(-GhostSpeed, GhostSpeed));
            ghost = new(new(position, velocity, draws.Bits(), null, new()), time, time + (lifetime * draws.Between(0.5, 1.5)));
        }

        echoes.Add(ghost.Echo with { Position = Place(ghost) });
    }

    private readonly record struct Ghost(Echo Echo, double Born, double Ends);
}
