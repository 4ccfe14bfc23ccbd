using Fusim.Fusion;

namespace Fusim.Simulation;

/// <summary>Turns recorded truth into targets that follow it.</summary>
internal static class TruthPaths
{
    /// <summary>Below this speed a recorded direction of travel is mostly noise, so the heading is held.</summary>
    private const double WalkingPace = 0.5;

    /// <summary>The scenario with the contents of its <see cref="Scenario.Paths"/> in place of that key.</summary>
    /// <param name="scenario">As it was read.</param>
    /// <param name="frames">The truth file, in order of time.</param>
    /// <param name="ego">The ego file, if one is named.</param>
    public static Scenario Apply(Scenario scenario, IEnumerable<TruthFrame> frames, IEnumerable<EgoState>? ego = null)
    {
        var (targets, origin) = ToTargets(frames);
        if (targets.Count == 0)
            throw new SettingException("paths.file", "holds no objects; name a truth CSV with time, id, x and y");
        double end = targets.Max(target => target.Waypoints![^1].Time);

        var carrier = scenario.Ego;
        if (scenario.Paths?.EgoId is not null || ego is not null)
        {
            if (carrier is { HasPath: true } || (scenario.Paths?.EgoId is not null && ego is not null))
                throw new SettingException("paths", "gives the ego a second path; keep one of egoId, egoFile and the ego's own");
            carrier ??= new();
            carrier = ego is null ? Take(targets, scenario.Paths!.EgoId!, carrier) : carrier with { Waypoints = Follow(ego, origin) };
        }

        return scenario with
        {
            Paths = null,
            Ego = carrier,
            Targets = [.. scenario.Targets, .. targets],
            Duration = scenario.Duration == 0 ? end : scenario.Duration,
        };
    }

    /// <summary>A target for each id, present from its first row to its last, and the time that became 0.</summary>
    public static (List<Target> Targets, Timestamp Origin) ToTargets(IEnumerable<TruthFrame> frames)
    {
        Timestamp? origin = null;
        long rows = 0;
        var paths = new OrderedDictionary<string, (ObjectShape? Shape, List<Waypoint> Points)>();
        foreach (var frame in frames)
        {
            origin ??= frame.Time;
            if ((rows += frame.Objects.Count) > ScenarioLimits.Waypoints)
                throw new SettingException("paths.file", $"has more than {ScenarioLimits.Waypoints} rows; cut it into shorter parts");
            foreach (var row in frame.Objects)
            {
                if (!paths.TryGetValue(row.Id, out var path))
                    paths.Add(row.Id, path = (row.Shape, []));
                path.Points.Add(ToWaypoint(row, frame.Time.SecondsSince(origin.Value)));
            }
        }

        return ([.. paths.Select(path => ToTarget(path.Key, path.Value.Shape, path.Value.Points))], origin ?? default);
    }

    private static Waypoint ToWaypoint(in TruthObject row, double time)
    {
        bool hasVelocity = double.IsFinite(row.Vx) && double.IsFinite(row.Vy);
        return new()
        {
            Time = time,
            X = row.X,
            Y = row.Y,
            Vx = hasVelocity ? row.Vx : null,
            Vy = hasVelocity ? row.Vy : null,
            YawDeg = (row.Yaw ?? row.Shape?.Yaw) is { } yaw ? double.RadiansToDegrees(yaw) : null,
        };
    }

    private static Target ToTarget(string id, ObjectShape? shape, List<Waypoint> points)
    {
        FillHeadings(points);
        return new()
        {
            Id = id,
            Class = string.IsNullOrWhiteSpace(shape?.Class) ? "car" : shape.Class,
            Length = shape?.Length > 0 ? shape.Length : null,
            Width = shape?.Width > 0 ? shape.Width : null,
            Height = shape?.Height > 0 ? shape.Height : null,
            Appear = points[0].Time,
            Leave = points[^1].Time,
            Waypoints = points,
        };
    }

    private static void FillHeadings(List<Waypoint> points)
    {
        for (int i = 0; i < points.Count; i++)
        {
            var (before, after) = (points[Math.Max(i - 2, 0)], points[Math.Min(i + 2, points.Count - 1)]);
            if (double.Hypot(after.X - before.X, after.Y - before.Y) > WalkingPace * (after.Time - before.Time))
                points[i].YawDeg ??= double.RadiansToDegrees(Math.Atan2(after.Y - before.Y, after.X - before.X));
        }

        double held = points.Find(point => point.YawDeg is not null)?.YawDeg ?? 0;
        foreach (var point in points)
            held = point.YawDeg ??= held;
    }

    /// <summary>An object's place is the middle of its box, and so is that of the ego that it becomes.</summary>
    private static Ego Take(List<Target> targets, string id, Ego ego)
    {
        var carrier = targets.Find(target => target.Id == id) ?? throw new SettingException(
            "paths.egoId", $"the file has no object '{id}'; its first ids are {string.Join(", ", targets.Take(5).Select(t => t.Id))}");
        targets.Remove(carrier);
        return ego with
        {
            Waypoints = carrier.Waypoints,
            Length = ego.Length ?? carrier.Length,
            Width = ego.Width ?? carrier.Width,
            Centre = ego.Centre ?? new(),
        };
    }

    private static List<Waypoint> Follow(IEnumerable<EgoState> ego, Timestamp origin) =>
    [
        .. ego.Take(ScenarioLimits.Waypoints + 1).Select(state => state.HasPose
            ? new Waypoint { Time = state.Time.SecondsSince(origin), X = state.X, Y = state.Y, YawDeg = double.RadiansToDegrees(state.Yaw) }
            : throw new SettingException("paths.egoFile", "has no pose; it needs the columns x, y and yaw")),
    ];
}
