using Fusim.Fusion;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Randomness;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation.Sensing;

/// <summary>Decides which real objects a sensor picks up, and makes an echo of each point that it reports.</summary>
internal sealed class ObjectEchoes(
    ScenarioSensor sensor, int sensorIndex, long seed, Viewpoint view, Sight sight, Condition condition, WeatherEffect weather)
{
    private readonly RandomStream dropouts = new(seed, sensor.Id, "dropout"), bursts = new(seed, sensor.Id, "burst");
    private readonly RandomStream fading = new(seed, sensor.Id, "weather"), faults = new(seed, sensor.Id, "fault");
    private readonly RandomStream pointErrors = new(seed, sensor.Id, "point");
    private readonly DetectionCurve? curve = sensor.DetectionByRange is { Count: > 0 } entries ? new(entries) : null;
    private readonly Dictionary<string, double>? classes = sensor.DetectionByClass?.ToDictionary(StringComparer.OrdinalIgnoreCase);

    private readonly ReportedPoints? points =
        sensor is { TruePoint: ReportedPoint.Centre, GivesImageBoxes: false } ? null : new(sensor, seed, view, sight);

    private readonly bool remembers =
        sensor.Type == SensorType.Objects || sensor.CorrelationTime > 0 || sensor.Bursts is not null || sensor.Confidence == true
        || sensor.MissPersistence is not null;

    public void Add(long scan, double time, World world, List<Echo> echoes)
    {
        for (int i = 0; i < world.Bodies.Count; i++)
        {
            var body = world.Bodies[i];
            var centre = view.ToLocal(body.Movement.Position);
            if (!sight.MayBeInView(centre, body.Size))
                continue;
            var memory = remembers ? body.MemoryOf(sensorIndex) : null;
            if (InBurst(memory, scan, time, body.Key) || IsMissed(body, memory, centre, scan, time) || sight.Look(i) != Visibility.Seen)
                continue;

            var echo = new Echo(centre, view.Relative(body.Movement.Velocity), body.Key, body, memory);
            if (points is null)
                Add(echo, scan, echoes);
            else
                AddParts(echo, points.Of(scan, body), scan, echoes);
        }
    }

    private static bool Fails(double probability, in RandomStream stream, long scan, ulong key) =>
        probability < 1 && !stream.At(scan, key).Chance(probability);

    /// <summary>Uniform on [0, 1), and correlated in time: a scan takes a new draw, or a kept one that is renewed at random.</summary>
    private static double CorrelatedDraw(ObjectMemory memory, Persistence lasting, double time, Draws draws)
    {
        double fresh = draws.Unit(), renewed = draws.Unit();
        if (!draws.Chance(Math.Exp((memory.DetectionDrawCheckedAt - time) / lasting.Time)))
            memory.DetectionDraw = renewed;
        memory.DetectionDrawCheckedAt = time;
        return draws.Chance(Math.Sqrt(lasting.Share)) ? memory.DetectionDraw : fresh;
    }

    /// <summary>Each part moves as that point of a rigid body. Only the first inherits what the sensor remembers of the object.</summary>
    private void AddParts(in Echo whole, List<(Vec Position, ObjectShape? Seen)> parts, long scan, List<Echo> echoes)
    {
        for (int i = 0; i < parts.Count; i++)
        {
            var (position, seen) = parts[i];
            var velocity = whole.Velocity + ((position - whole.Position).Left * whole.Body!.Movement.YawRate);
            var part = whole with { Position = position, Velocity = velocity, Seen = seen };
            Add(i == 0 ? part : part with { Key = Draws.Mix(whole.Key + (ulong)i), Memory = null }, scan, echoes);
        }
    }

    private void Add(in Echo echo, long scan, List<Echo> echoes)
    {
        if (!Fails(condition.DetectionFactor(echo.Position), faults, scan, echo.Body!.Key))
            echoes.Add(sensor.PointError is null ? echo : echo with { Position = echo.Position + PointError(scan, echo.Key) });
    }

    private bool IsMissed(Body body, ObjectMemory? memory, Vec centre, long scan, double time)
    {
        double probability = DetectionProbability(body, centre);
        bool dropped = sensor.MissPersistence is { } lasting
            ? CorrelatedDraw(memory!, lasting, time, dropouts.At(scan, body.Key)) >= probability
            : Fails(probability, dropouts, scan, body.Key);
        return dropped || Fails(weather.DetectionFactor(centre.LengthSquared), fading, scan, body.Key);
    }

    private double DetectionProbability(Body body, Vec centre)
    {
        double? ofClass = classes is not null && classes.TryGetValue(body.Class, out double known) ? known : null;
        return curve is null ? ofClass ?? sensor.DetectionProbability ?? 1 : (ofClass ?? 1) * curve.At(centre.Length);
    }

    private bool InBurst(ObjectMemory? memory, long scan, double time, ulong key)
    {
        if (sensor.Bursts is not { } spells)
            return false;

        // A two-state Markov process: P(lost) = steady + (was lost - steady) e^(-dt (1/duration + 1/interval))
        double steady = spells.MeanDuration / (spells.MeanDuration + spells.MeanInterval);
        double correlation = Math.Exp((memory!.BurstCheckedAt - time) * ((1 / spells.MeanDuration) + (1 / spells.MeanInterval)));
        memory.BurstCheckedAt = time;
        return memory.InBurst = bursts.At(scan, key).Chance(double.Lerp(steady, memory.InBurst ? 1 : 0, correlation));
    }

    private Vec PointError(long scan, ulong key)
    {
        var (bounds, draws) = (sensor.PointError!, pointErrors.At(scan, key));
        return new(draws.Between(bounds.Longitudinal[0], bounds.Longitudinal[1]), draws.Between(bounds.Lateral[0], bounds.Lateral[1]));
    }
}
