using Fusim.Fusion;
using Fusim.Simulation.Checking;
using Fusim.Simulation.Sensing;
using Fusim.Simulation.Worlds;
using static System.FormattableString;
using static Fusim.Fusion.Require;
using static Fusim.Simulation.Checking.Nested;

namespace Fusim.Simulation;

/// <summary>What makes a scenario fit to simulate.</summary>
internal static class ScenarioRules
{
    private const int NewestVersion = 1;

    /// <summary>Throws a <see cref="SettingException"/> for the first value that is not.</summary>
    public static void Check(Scenario scenario)
    {
        CheckValues(scenario);

        // Whether the traffic fits depends on the lanes that the scripted paths leave to it, and a meeting on the paths too.
        if (scenario.Traffic is not null || scenario.Targets.Any(target => target.Meet is not null))
            _ = new RunSetup(scenario, scenario.Seed);
    }

    public static void CheckValues(Scenario scenario)
    {
        That(scenario.Version <= NewestVersion, "version", $"this is version {scenario.Version}, from a newer fusim; update fusim.");
        That(scenario.Version >= 1, "version", $"there is no version {scenario.Version}; write {NewestVersion}.");
        That(scenario.Paths is null, "paths", "the file has not been read; load the scenario from a file, or give the targets themselves.");
        That(scenario.Rig is null, "rig", "the rig has not been read; load the scenario from a file, or give the sensors themselves.");
        That(scenario.TruthRig is null, "truthRig", "the rig has not been read; load the scenario from a file, or give a region.");
        That(scenario.Duration != 0, "duration", "it is missing or zero; give the seconds to simulate.");
        Positive(scenario.Duration, ScenarioLimits.Duration, "duration");
        RigRules.Check(scenario.Sensors);
        SigmaKeys.Check(scenario.Sensors);
        CheckStatedOdometry(scenario);
        Each(scenario.Sensors, "sensors", sensor => SensorRules.Check(sensor, scenario), sensor => $"sensor '{sensor.Id}'");
        SceneRules.Check(scenario);
        bool hasRoad = scenario.Road is not null || scenario.Traffic is not null;
        SceneryRules.Check(scenario, hasRoad);
        CheckCounts(scenario);

        Inside(scenario.Ego, "ego", ego => ActorRules.CheckEgo(ego, scenario, hasRoad));
        var ids = new HashSet<string>();
        Each(scenario.Targets, "targets", Target, target => $"target '{target.Id}'");
        ConflictRules.Check(scenario);
        VariationRules.Check(scenario);

        void Target(Target target)
        {
            That(!string.IsNullOrWhiteSpace(target.Id), "id", "the id is empty; name the target.");
            That(ids.Add(target.Id), "id", "the id is repeated; give each target its own.");
            That(!GeneratedIds.MayUse(scenario, target.Id), "id", "the traffic and the crowd use such ids; choose another.");
            ActorRules.CheckTarget(target, hasRoad);
        }
    }

    public static void CheckRate(double rateHz, double duration, string path)
    {
        Within(rateHz, 1e-3, ScenarioLimits.RateHz, path);
        AtMost(rateHz * duration, ScenarioLimits.Samples, path, "samples (duration x rate)", "lower the rate or the duration");
    }

    private static void CheckStatedOdometry(Scenario scenario)
    {
        try
        {
            RigRules.Check(new Rig { Sensors = scenario.Sensors, Odometry = scenario.StatedOdometry });
        }
        catch (SettingException error)
        {
            throw new SettingException(error.Path.Replace("odometry", "statedOdometry", StringComparison.Ordinal), error.Problem);
        }
    }

    private static void CheckCounts(Scenario scenario)
    {
        var actors = Present(scenario.Targets, "targets").Append<Actor?>(scenario.Ego).OfType<Actor>().ToList();
        double seeded = (double)(scenario.Traffic?.Vehicles ?? 0) + (scenario.Traffic?.Oncoming ?? 0) + (scenario.Crowd?.Walkers ?? 0);
        double objects = scenario.Targets.Count + scenario.Obstacles.Count + seeded;
        AtMost(objects, ScenarioLimits.Objects, "targets", "targets, vehicles, walkers and obstacles", "use fewer");
        AtMost(actors.Sum(actor => (double)(actor.Waypoints?.Count ?? 0)), ScenarioLimits.Waypoints, "targets", "waypoints", "use fewer");
        AtMost(
            actors.Sum(actor => (double)(actor.Manoeuvres?.Count ?? 0)), ScenarioLimits.Manoeuvres, "targets", "manoeuvres", "use fewer");
        double turning = actors.Sum(actor => actor.Manoeuvres?.Sum(manoeuvre => Math.Abs(manoeuvre?.AngleDeg ?? 0)) ?? 0);
        AtMost(turning, ScenarioLimits.TurningDeg, "targets", "degrees of turns", "use a road with bends for many laps");

        static double False(ScenarioSensor sensor) => (sensor.ClutterPerScan ?? 0)
            + (sensor.Faults?.Where(fault => fault.Kind == FaultKind.Ghosts).Sum(fault => fault.Count ?? FalseEchoes.DefaultGhosts) ?? 0);
        double PerSecond(ScenarioSensor sensor) =>
            sensor.RateHz * (objects + False(sensor) + SceneryRules.PlacesInReach(scenario, sensor) + 1);
        double all = scenario.Duration * scenario.Sensors.Sum(PerSecond);
        AtMost(all, ScenarioLimits.Detections, "duration", "detections (duration x rates x objects)", "shorten the run");
        double waiting = scenario.Sensors.Sum(sensor => PerSecond(sensor) * Math.Min(Scanner.LongestDelay(sensor), scenario.Duration));
        AtMost(
            waiting, ScenarioLimits.DetectionsUnderWay, "sensors", "detections under way (latency x rates x objects)", "lower the latency");
    }

    internal static void AtMost(double count, double most, string path, string what, string cure)
    {
        if (count > most)
            throw new SettingException(path, Invariant($"{count:N0} {what} are over the limit of {most:N0}; {cure}."));
    }
}
