using System.Runtime.InteropServices;
using Fusim.Fusion;
using Fusim.Simulation.Randomness;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation.Sensing;

/// <summary>One simulated sensor, scan after scan.</summary>
internal sealed class Scanner
{
    /// <summary>Clock jitter is cut off at this many sigmas, so that the last arrival has a bound.</summary>
    private const double MostJitter = 5;

    private readonly ScenarioSensor sensor;
    private readonly Viewpoint view;
    private readonly Condition condition;
    private readonly Sight sight;
    private readonly ObjectEchoes objects;
    private readonly SceneryEchoes? scenery;
    private readonly Sway sway;
    private readonly RadarArtefacts artefacts;
    private readonly FalseEchoes falseEchoes;
    private readonly Measurer measurer;
    private readonly MistakeInjector? mistakes, convention;
    private readonly RandomStream losses, order, latencies, clock;
    private readonly DetectionPool? pool;
    private readonly double noiseFactor;
    private readonly List<Echo> echoes = [];
    private long scan;
    private Timestamp lastStamp = new(long.MinValue);

    public Scanner(RunSetup setup, int index, DetectionPool? pool)
    {
        this.pool = pool;
        long seed = setup.Seed;
        sensor = setup.Scenario.Sensors[index];
        var weather = WeatherEffect.Of(setup.Scenario.Weather, sensor.Type);
        view = new(sensor);
        condition = new(sensor, view.Range);
        sight = new(sensor, view);
        objects = new(sensor, index, seed, view, sight, condition, weather);
        scenery = sensor.Type == SensorType.Radar && setup.Scenario.Scenery.Count > 0 ? new(sensor, setup, view, sight, condition) : null;
        sway = new(seed);
        artefacts = new(sensor, seed, view);
        falseEchoes = new(sensor, seed, view, condition, weather);
        measurer = new(sensor, seed, view);
        mistakes = sensor.Mistakes is null ? null : new(sensor, sensor.Mistakes, seed, view);
        convention = sensor.Convention is { } stated ? new(sensor, SensorMistakes.Of(stated), seed, view) : null;
        (losses, order) = (new(seed, sensor.Id, "loss"), new(seed, sensor.Id, "order"));
        (latencies, clock) = (new(seed, sensor.Id, "latency"), new(seed, sensor.Id, "clock"));
        noiseFactor = sensor.NoiseScale * weather.NoiseFactor;
        NextTime = Ticks.Round(sensor.Phase);
    }

    /// <summary>The true time of its next scan.</summary>
    public Timestamp NextTime { get; private set; }

    /// <summary>The most seconds by which a scan's arrival follows its true time.</summary>
    public static double LongestDelay(ScenarioSensor sensor) => Math.Max(
        sensor.Latency + sensor.LatencyJitter + Condition.LongestDelay(sensor), sensor.StampOffset + (MostJitter * sensor.ClockJitter));

    /// <summary>Moves the world to <see cref="NextTime"/> and scans it; null if the scan is not sent.</summary>
    public Scan? Next(World world)
    {
        double time = NextTime.Seconds;
        condition.Update(time);
        Scan? result = null;
        if (condition.SendProbability == 1 || losses.At(scan).Chance(condition.SendProbability))
        {
            world.AdvanceTo(time);
            var (stamp, arrival) = Stamp(time);
            var detections = Detect(time, world);
            if (mistakes is not null)
                detections = mistakes.Apply(detections, scan, time, world.Setup.ToTruthFrame(world.Ego, time));
            if (convention is not null)
                detections = convention.Apply(detections, scan, time, world.Setup.ToTruthFrame(world.Ego, time));
            result = new(sensor.Id, stamp, arrival, detections);
        }

        NextTime = Ticks.Round(sensor.Phase + (++scan / sensor.RateHz));
        return result;
    }

    private Memory<Detection> Detect(double time, World world)
    {
        var mount = condition.Mount;
        mount.PitchDeg -= sensor.BrakePitchDeg * world.Ego.Acceleration;
        mount.PitchDeg += sensor.PitchSwayDeg == 0 ? 0 : sensor.PitchSwayDeg * sway.At(time);
        view.Place(world.Ego, mount);
        view.Lens = mistakes?.LensAt(time) ?? view.StatedLens;
        sight.Survey(world);

        echoes.Clear();
        objects.Add(scan, time, world, echoes);
        artefacts.Apply(scan, world, echoes);
        scenery?.Add(scan, world, echoes);
        falseEchoes.Add(scan, time, echoes);

        // Each is put at a random place, so that the order says nothing of which object is which, or which is real.
        var room = echoes.Count == 0 ? default : pool?.Take(echoes.Count) ?? new Detection[echoes.Count];
        var detections = room.Span;
        var draws = order.At(scan);
        int count = 0;
        foreach (ref readonly var echo in CollectionsMarshal.AsSpan(echoes))
        {
            if (!measurer.TryMeasure(echo, scan, time, noiseFactor * condition.NoiseFactor, out var detection))
                continue;
            int place = draws.Below(count + 1);
            detections[count++] = detections[place];
            detections[place] = detection;
        }

        return room[..count];
    }

    /// <summary>A sensor's stamps always rise, and no scan arrives before its own stamp.</summary>
    private (Timestamp Stamp, Timestamp Arrival) Stamp(double time)
    {
        double jitter = sensor.ClockJitter == 0 ? 0 : sensor.ClockJitter * Math.Clamp(clock.At(scan).Gaussian(), -MostJitter, MostJitter);
        var stamp = Ticks.Round(time + sensor.StampOffset + jitter);
        lastStamp = stamp > lastStamp ? stamp : lastStamp.AddSeconds(1e-6);
        double lag = sensor.LatencyJitter == 0 ? 0 : sensor.LatencyJitter * latencies.At(scan).Unit();
        var arrival = Ticks.Round(time + sensor.Latency + condition.Delay + lag);
        return (lastStamp, arrival > lastStamp ? arrival : lastStamp);
    }
}
