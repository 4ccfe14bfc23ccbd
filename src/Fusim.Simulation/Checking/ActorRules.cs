using Fusim.Fusion;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Worlds;
using static System.FormattableString;
using static Fusim.Fusion.Require;
using static Fusim.Simulation.Checking.Nested;

namespace Fusim.Simulation.Checking;

/// <summary>The checks of the ego, the targets and their paths.</summary>
internal static class ActorRules
{
    public static void CheckEgo(Ego ego, Scenario scenario, bool hasRoad)
    {
        CheckActor(ego, hasRoad);
        bool bends = scenario.Road?.Segments.Any(segment => segment.Length is null) ?? false;
        That(
            scenario.Traffic is null || !bends || !ego.HasPath || ego.OnRoad,
            "onRoad",
            "among traffic the ego must follow the bends; set onRoad, or give it no path so that it drives with the traffic.");
        Inside(ego.Odometry ?? new(), "odometry", odometry =>
        {
            ScenarioRules.CheckRate(odometry.RateHz, scenario.Duration, "rateHz");
            Within(odometry.SpeedSigma, 0, 100, "speedSigma");
            Around(odometry.SpeedBias, 100, "speedBias");
            Positive(odometry.SpeedScale, 10, "speedScale");
            Within(odometry.YawRateSigma, 0, 1, "yawRateSigma");
            Around(odometry.YawRateBias, 1, "yawRateBias");
            Within(odometry.PositionSigma, 0, 1000, "positionSigma");
            Within(odometry.YawSigma, 0, 1, "yawSigma");
            Inside(odometry.Mistakes, "mistakes", mistakes => MistakeRules.Check(mistakes, odometry));
        });
    }

    public static void CheckTarget(Target target, bool hasRoad)
    {
        That(target.HasPath, "", "it has no path; give waypoints, or a start and manoeuvres.");
        CheckActor(target, hasRoad);
        Around(target.Appear, ScenarioLimits.Time, "appear");
        Around(target.Leave, ScenarioLimits.Time, "leave");
        var (appear, leave) = RunSetup.Span(target);
        That(leave >= appear, "leave", "it would leave before it appears; give a later time.");
    }

    private static void CheckActor(Actor actor, bool hasRoad)
    {
        That(!string.IsNullOrWhiteSpace(actor.Class), "class", "the class is empty; name one, such as car, or leave the key out.");
        Within(actor.Length, 0.01, 1000, "length");
        Within(actor.Width, 0.01, 1000, "width");
        Within(actor.Height, 0.01, 1000, "height");
        That(hasRoad || !actor.OnRoad, "onRoad", "the scenario has no road; add one, or leave this key out.");
        if (actor.Waypoints is { } waypoints)
        {
            That(actor is { Start: null, Manoeuvres: null }, "waypoints", "there is a start or manoeuvres too; keep one kind of path.");
            CheckWaypoints(waypoints);
            return;
        }

        Inside(actor.Start, "start", start =>
        {
            Around(start.X, ScenarioLimits.Coordinate, "x");
            Around(start.Y, ScenarioLimits.Coordinate, "y");
            Around(start.YawDeg, 360, "yawDeg");
            Around(start.Speed, ScenarioLimits.Speed, "speed");
            Around(start.SpeedKph, 3.6 * ScenarioLimits.Speed, "speedKph");
            That(start.SpeedKph is null || start.Speed == 0, "speedKph", "there is a speed in m/s too; keep one of the two keys.");
        });
        double speed = actor.Start?.MetresPerSecond ?? 0;
        Each(actor.Manoeuvres, "manoeuvres", manoeuvre =>
        {
            CheckKeys(manoeuvre);
            CheckSpeeds(manoeuvre, speed, ManoeuvrePath.EndSpeed(manoeuvre, speed));
            speed = ManoeuvrePath.EndSpeed(manoeuvre, speed);
        });
    }

    private static void CheckWaypoints(IReadOnlyList<Waypoint> waypoints)
    {
        That(waypoints.Count > 0, "waypoints", "the list is empty; give at least one.");
        bool allHaveYaw = waypoints.Skip(1).Any(point => point?.YawDeg is not null);
        Waypoint? before = null;
        Each(waypoints, "waypoints", point =>
        {
            Around(point.Time, ScenarioLimits.Time, "time");
            if (before is not null && point.Time - before.Time < 1e-7)
                throw new SettingException(
                    "time", Invariant($"{point.Time} does not come after {before.Time}; put the waypoints in order of time."));
            Around(point.X, ScenarioLimits.Coordinate, "x");
            Around(point.Y, ScenarioLimits.Coordinate, "y");
            That(
                before is null
                    || double.Hypot(point.X - before.X, point.Y - before.Y) <= 100 * ScenarioLimits.Speed * (point.Time - before.Time),
                "time",
                "it would have to move at over 100 km/s to get here; give times in seconds and places in metres.");
            Around(point.Vx, ScenarioLimits.Speed, "vx");
            Around(point.Vy, ScenarioLimits.Speed, "vy");
            That(point.Vx is null == point.Vy is null, point.Vx is null ? "vx" : "vy", "it is missing; give both vx and vy, or neither.");
            Around(point.YawDeg, ScenarioLimits.TurningDeg, "yawDeg");
            That(!allHaveYaw || point.YawDeg is not null, "yawDeg", "it is missing; give it on every waypoint, or on the first alone.");
            before = point;
        });
    }

    private static void CheckKeys(Manoeuvre manoeuvre)
    {
        Defined(manoeuvre.Type, "type");
        Within(manoeuvre.Duration, 1e-3, ScenarioLimits.Time, "duration");
        Within(manoeuvre.Distance, 1e-3, ScenarioLimits.Coordinate, "distance");
        Around(manoeuvre.Speed, ScenarioLimits.Speed, "speed");
        Within(manoeuvre.Acceleration, 1e-3, 1000, "acceleration");
        Around(manoeuvre.AngleDeg, 3600, "angleDeg");
        Within(manoeuvre.Radius, 0.01, 1e6, "radius");
        Around(manoeuvre.Offset, 1000, "offset");

        (string[] Needs, string[] Extents, string[] Takes) keys = manoeuvre.Type switch
        {
            ManoeuvreType.Cruise => ([], ["duration", "distance"], []),
            ManoeuvreType.Accelerate => (["speed"], ["duration", "distance", "acceleration"], []),
            ManoeuvreType.Brake => ([], ["duration", "distance", "acceleration"], ["speed"]),
            ManoeuvreType.Turn => (["angleDeg"], ["radius", "duration"], ["speed"]),
            _ => (["offset"], ["duration", "distance"], ["speed"]),
        };
        (string Key, double? Value)[] all =
        [
            ("duration", manoeuvre.Duration), ("distance", manoeuvre.Distance), ("speed", manoeuvre.Speed), ("radius", manoeuvre.Radius),
            ("acceleration", manoeuvre.Acceleration), ("angleDeg", manoeuvre.AngleDeg), ("offset", manoeuvre.Offset),
        ];
        string[] allowed = [.. keys.Needs, .. keys.Extents, .. keys.Takes];
        int extents = 0;
        foreach (var (key, value) in all)
        {
            That(value is not null || !keys.Needs.Contains(key), key, "this type of manoeuvre needs it; give a value.");
            if (value is not null && !allowed.Contains(key))
                throw new SettingException(key, $"this type of manoeuvre does not use it; it takes {string.Join(", ", allowed)}.");
            extents += value is not null && keys.Extents.Contains(key) ? 1 : 0;
        }

        if (extents > 1 || (extents == 0 && manoeuvre.Type is ManoeuvreType.Cruise or ManoeuvreType.Turn))
            throw new SettingException(
                "", $"its extent is {(extents > 1 ? "given twice" : "missing")}; give one of {string.Join(", ", keys.Extents)}.");
        That(manoeuvre.AngleDeg is not (> -1e-6 and < 1e-6), "angleDeg", "a turn through no angle is none; use cruise.");
    }

    private static void CheckSpeeds(Manoeuvre manoeuvre, double from, double to)
    {
        That(
            manoeuvre.Type != ManoeuvreType.Brake || (Math.Abs(to) <= Math.Abs(from) && from * to >= 0),
            "speed",
            "braking cannot reach that speed from the one before; use accelerate.");
        if (manoeuvre.Distance is null && manoeuvre.Type is not (ManoeuvreType.Turn or ManoeuvreType.ChangeLane))
            return;
        That(from * to >= 0, "speed", "it would change between forward and reverse on the way; brake to a stop first.");
        That(Math.Abs(from + to) > 1e-6, "", "it is standing here, and would get nowhere; accelerate first, or give a speed to end at.");
    }
}
