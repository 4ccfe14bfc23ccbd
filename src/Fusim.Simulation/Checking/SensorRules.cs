using Fusim.Fusion;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Sensing;
using static Fusim.Fusion.Require;
using static Fusim.Simulation.Checking.Nested;

namespace Fusim.Simulation.Checking;

/// <summary>The checks of what a scenario's sensor has beyond a rig's.</summary>
internal static class SensorRules
{
    public static void Check(ScenarioSensor sensor, Scenario scenario)
    {
        CheckTiming(sensor, scenario.Duration);
        CheckErrors(sensor);
        CheckDetection(sensor, scenario);
        Inside(sensor.MountError, "mountError", error =>
        {
            CheckShift(error.X, error.Y, error.YawDeg, error.PitchDeg);
            Around(error.Z, 100, "z");
            Around(error.RollDeg, 180, "rollDeg");
            That(error.RollDeg == 0 || sensor.Type == SensorType.Camera, "rollDeg", "only a camera's roll is simulated; leave it out.");
            CheckSpan(error.Start, error.Ramp, null);
        });
        Each(Short(sensor.Outages, "outages"), "outages", outage => CheckSpan(outage.Start, 0, outage.End));
        Each(Short(sensor.Faults, "faults"), "faults", CheckFault);
        Inside(sensor.Mistakes, "mistakes", mistakes => MistakeRules.Check(mistakes, sensor));
        double ghosts = sensor.Faults?.Sum(fault => fault.Count ?? 0) ?? 0;
        ScenarioRules.AtMost(ghosts, ScenarioLimits.Clutter, "faults", "ghosts", "use fewer");
    }

    private static IReadOnlyList<T>? Short<T>(IReadOnlyList<T>? list, string key)
    {
        ScenarioRules.AtMost(list?.Count ?? 0, ScenarioLimits.SensorEntries, key, "entries", "use fewer");
        return list;
    }

    private static void CheckTiming(ScenarioSensor sensor, double duration)
    {
        ScenarioRules.CheckRate(sensor.RateHz, duration, "rateHz");
        Within(sensor.Phase, 0, ScenarioLimits.Time, "phase");
        Delay(sensor.Latency, 0, "latency");
        Delay(sensor.LatencyJitter, 0, "latencyJitter");
        Delay(sensor.ClockOffset, -ScenarioLimits.Delay, "clockOffset");
        Delay(sensor.ClockJitter, 0, "clockJitter");
    }

    private static void Delay(double? seconds, double least, string key)
    {
        That(seconds is not > ScenarioLimits.Delay, key, "that is over a minute, and looks like milliseconds; give seconds.");
        Within(seconds, least, ScenarioLimits.Delay, key);
    }

    private static void CheckErrors(ScenarioSensor sensor)
    {
        Defined(sensor.Noise, "noise");
        Defined(sensor.Point, "point");
        Within(sensor.NoiseScale, 0, 1000, "noiseScale");
        Within(sensor.CorrelationTime, 0, ScenarioLimits.Time, "correlationTime");
        Within(sensor.CorrelatedShare, 0, 1, "correlatedShare");
        Around(sensor.BrakePitchDeg, 5, "brakePitchDeg");
        Within(sensor.PitchSwayDeg, 0, 5, "pitchSwayDeg");
        Within(sensor.LeastVisible, 0, 1, "leastVisible");
        Within(sensor.ReturnsPerMetre, 0, 20, "returnsPerMetre");
        Within(sensor.SplitProbability, 0, 1, "splitProbability");
        Inside(sensor.NoiseGrowth, "noiseGrowth", growth =>
        {
            Within(growth.Range, 0, 1000, "range");
            Within(growth.Edge, 0, 1000, "edge");
        });
        Inside(sensor.PointError, "pointError", error =>
        {
            CheckBounds(error.Longitudinal, "longitudinal");
            CheckBounds(error.Lateral, "lateral");
        });
        Inside(sensor.Shape, "shape", shape =>
        {
            Defined(shape.Outline, "outline");
            That(
                shape.Outline != OutlineKind.ThreePoints || sensor.Type is SensorType.Lidar or SensorType.Objects,
                "outline",
                "only lidar and objects sensors give three points; use box.");
            That(
                shape.Outline != OutlineKind.ImageBox || sensor.Type == SensorType.Camera,
                "outline",
                "only a camera has an image; use box.");
            Within(shape.WrongClassProbability, 0, 1, "wrongClassProbability");
            That(shape.Class || shape.WrongClassProbability == 0, "wrongClassProbability", "the sensor names no class; set class to true.");
            Within(shape.SizeSigma, 0, 1, "sizeSigma");
            Within(shape.YawSigma, 0, Math.PI, "yawSigma");
            Within(shape.FlipProbability, 0, 1, "flipProbability");
        });
    }

    private static void CheckBounds(IReadOnlyList<double> bounds, string key) => That(
        bounds is [>= -100 and var least, <= 100 and var most] && least <= most,
        key,
        "give the least and the greatest shift, in that order and within 100 m, such as [-0.5, 0.5].");

    private static void CheckDetection(ScenarioSensor sensor, Scenario scenario)
    {
        Within(sensor.ClutterPerScan, 0, ScenarioLimits.Clutter, "clutterPerScan");
        That(sensor.ClutterPerScan is not > 0 || sensor.Fov.Range is not null, "fov.range", "clutter needs bounded ground; give a range.");
        Within(sensor.RepeatProbability, 0, 1, "repeatProbability");
        Within(sensor.RailGhostProbability, 0, 1, "railGhostProbability");
        That(
            sensor.RailGhostProbability == 0 || scenario.Road is not null,
            "railGhostProbability",
            "there is no rail to mirror in; add a road with guardRails.");
        double before = -1;
        Each(Short(sensor.DetectionByRange, "detectionByRange"), "detectionByRange", entry =>
        {
            Within(entry.Range, 0, 1e6, "range");
            That(entry.Range > before, "range", "it is not beyond the one before; put the entries in order of range.");
            Within(entry.Probability, 0, 1, "probability");
            before = entry.Range;
        });
        Inside(sensor.DetectionByClass, "detectionByClass", byClass => CheckClasses(byClass, scenario));
        Inside(sensor.MissPersistence, "missPersistence", CheckPersistence);
        Inside(sensor.ClutterPersistence, "clutterPersistence", CheckPersistence);
        Inside(sensor.Bursts, "bursts", bursts =>
        {
            Positive(bursts.MeanDuration, ScenarioLimits.Time, "meanDuration");
            Positive(bursts.MeanInterval, ScenarioLimits.Time, "meanInterval");
        });
        Inside(sensor.Resolution, "resolution", resolution =>
        {
            Within(resolution.Range, 0, 100, "range");
            Within(resolution.BearingDeg, 0, 180, "bearingDeg");
            Within(resolution.RangeRate, 0, ScenarioLimits.Speed, "rangeRate");
        });
    }

    private static void CheckPersistence(Persistence persistence)
    {
        Positive(persistence.Time, ScenarioLimits.Time, "time");
        Within(persistence.Share, 0, 1, "share");
    }

    private static void CheckClasses(IReadOnlyDictionary<string, double> probabilities, Scenario scenario)
    {
        var targets = scenario.Targets?.OfType<Target>() ?? [];
        var known = Dimensions.Classes.Concat(scenario.Vary?.Classes ?? [])
            .Concat(targets.SelectMany(target => (target.Vary?.Classes ?? []).Append(target.Class)))
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        var given = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, probability) in probabilities)
        {
            That(known.Contains(name), name, $"no object can have this class; use one of {string.Join(", ", known)}.");
            That(given.Add(name), name, "the class is given twice, in different case; keep one.");
            Within(probability, 0, 1, name);
        }
    }

    private static void CheckShift(double? x, double? y, double? yawDeg, double? pitchDeg)
    {
        Around(x, 100, "x");
        Around(y, 100, "y");
        Around(yawDeg, 180, "yawDeg");
        Around(pitchDeg, 90, "pitchDeg");
    }

    public static void CheckSpan(double start, double ramp, double? end)
    {
        Within(start, 0, ScenarioLimits.Time, "start");
        Within(ramp, 0, ScenarioLimits.Time, "ramp");
        That(!(end < start), "end", "it would end before it starts; give a later time, or leave it out.");
        Within(end, 0, ScenarioLimits.Time, "end");
    }

    private static void CheckFault(SensorFault fault)
    {
        Defined(fault.Kind, "kind");
        That(fault.Kind <= FaultKind.Late, "kind", "this kind is injected with the keys mistakes or clockOffset; use those.");
        CheckSpan(fault.Start, fault.Ramp, fault.End);
        CheckShift(fault.X, fault.Y, fault.YawDeg, fault.PitchDeg);
        Within(fault.Share, 0, 1, "share");
        Around(fault.FromDeg, 360, "fromDeg");
        Around(fault.ToDeg, 360, "toDeg");
        var (from, to) = Condition.SectorDeg(fault);
        That(from < to, "toDeg", "the sector runs counter-clockwise; give a toDeg above fromDeg, such as 170 to 190 for straight behind.");
        Within(fault.Range, 0, 1e6, "range");
        Within(fault.Factor, 0, 1000, "factor");
        Within(fault.Count, 0, ScenarioLimits.Clutter, "count");
        Within(fault.Lifetime, 0, ScenarioLimits.Time, "lifetime");
        Delay(fault.Delay, 0, "delay");

        string[] sizes = fault.Kind switch
        {
            FaultKind.Silent or FaultKind.Blind => ["share"],
            FaultKind.Blocked => ["share", "fromDeg", "toDeg"],
            FaultKind.RangeLoss => ["share", "range"],
            FaultKind.Misaligned => ["x", "y", "yawDeg", "pitchDeg"],
            FaultKind.Noisy => ["factor"],
            FaultKind.Ghosts => ["count", "lifetime"],
            _ => ["delay"],
        };
        (string Key, double? Value)[] all =
        [
            ("share", fault.Share), ("fromDeg", fault.FromDeg), ("toDeg", fault.ToDeg), ("range", fault.Range),
            ("x", fault.X), ("y", fault.Y), ("yawDeg", fault.YawDeg), ("pitchDeg", fault.PitchDeg),
            ("factor", fault.Factor), ("count", fault.Count), ("lifetime", fault.Lifetime), ("delay", fault.Delay),
        ];
        foreach (var (key, value) in all)
        {
            if (value is not null && !sizes.Contains(key))
                throw new SettingException(key, $"this kind of fault does not use it; it takes {string.Join(", ", sizes)}.");
        }
    }
}
