using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Roads;

namespace Fusim.OpenScenario.Playing;

/// <summary>Builds the standard's four shapes of trajectory.</summary>
internal static class TrajectoryReader
{
    /// <summary>Metres between the poses of a curve.</summary>
    private const double Spacing = 0.25;

    /// <summary>Metres by which one piece may miss the next.</summary>
    private const double WidestGap = 0.5;

    /// <summary>What one pose costs, in the units of <see cref="Limits.Work"/>.</summary>
    private const int Cost = 50;

    /// <param name="node">A Trajectory, or a reference to one.</param>
    /// <param name="follower">Where a curve begins that names no start.</param>
    /// <param name="play">For positions and catalogs.</param>
    public static Trajectory Read(Node node, Entity? follower, Play play)
    {
        node = play.Catalogs.Resolve(node, "Trajectory");
        var (shape, closed) = (node.Need("Shape").Choice, node.Flag("closed", false));
        Trajectory trajectory = shape.Name switch
        {
            "Polyline" => ReadPolyline(shape, closed, play),
            "Nurbs" => ReadNurbs(shape, play),
            _ => ReadClothoids(shape, follower, play),
        };
        if (!(trajectory.Length <= Limits.Length))
            throw shape.Error(Invariant($"it is longer than {Limits.Length:N0} m, the limit. Give its places in metres."));
        if (closed && (trajectory.At(trajectory.Length).Position - trajectory.At(0).Position).Length > WidestGap)
            throw shape.NotPlayed("a closed curve whose ends do not meet");
        trajectory.IsClosed = closed;
        return trajectory;
    }

    /// <summary>The times, if all are given.</summary>
    private static double[]? Complete(IEnumerable<double?> times) =>
        times.ToList() is var all && all.TrueForAll(time => time is not null) ? [.. all.Select(time => time!.Value)] : null;

    private static Polyline ReadPolyline(Node shape, bool closed, Play play)
    {
        List<Node> vertices = [.. shape.Children];
        if (vertices.Count < 2)
            throw shape.Error("it has fewer than two vertices. Add one.");
        Location[] locations = [.. vertices.Select(vertex => play.Positions.Find(vertex.Need("Position")))];
        return closed
            ? new([.. locations, locations[0]], null)
            : new(locations, Complete(vertices.Select(vertex => vertex.OptionalNumber("time"))));
    }

    private static SmoothCurve ReadClothoids(Node shape, Entity? follower, Play play)
    {
        bool isSingle = shape.Name == "Clothoid";
        List<Node> segments = isSingle ? [shape] : [.. shape.Children];
        if (segments.Count == 0)
            throw shape.Error("it has no segment. Add one.");
        double[]? limits = Complete(isSingle
            ? [shape.OptionalNumber("startTime"), shape.OptionalNumber("stopTime")]
            : [.. segments.Select(segment => segment.OptionalNumber("timeStart")), shape.OptionalNumber("timeEnd")]);

        var (poses, distances, times) = (new List<Pose>(), new List<double>(), new List<double>());
        foreach (var (i, segment) in segments.Index())
        {
            double length = segment.Size("length"), first = segment.Number(isSingle ? "curvature" : "curvatureStart");
            double rate = isSingle
                ? segment.OptionalNumber("curvaturePrime") ?? segment.OptionalNumber("curvatureDot") ?? 0
                : length > 0 ? (segment.Number("curvatureEnd") - first) / length : 0;
            var start = StartOf(segment, poses.Count > 0 ? poses[^1] : null, follower, play);
            double steps = first == 0 && rate == 0 ? 1 : Math.Max(1, Math.Ceiling(length / Spacing)), before = distances.LastOrDefault();
            play.Spend(steps * Cost, segment.Element);
            var clothoid = new Clothoid(first, length > 0 ? rate : 0, length, segment.Element);
            for (int step = 0; step <= steps; step++)
            {
                poses.Add(start.Then(clothoid.At(length * step / steps)));
                distances.Add(before + (length * step / steps));
                times.Add(limits is null ? 0 : double.Lerp(limits[i], limits[i + 1], step / steps));
            }
        }

        return new SmoothCurve([.. poses], [.. distances], limits is null ? null : [.. times]);
    }

    private static Pose StartOf(Node segment, Pose? end, Entity? follower, Play play)
    {
        var start = end ?? (follower is { IsPlaced: true } ? new Pose(follower.Position, follower.Heading) : null);
        if ((segment.Child("Position") ?? segment.Child("PositionStart")) is { } position)
        {
            var location = play.Positions.Find(position);
            if ((location.Position - end?.Position)?.Length > WidestGap)
                throw position.NotPlayed("a segment that begins away from the end of the one before");
            start = new(location.Position, location.IsHeadingGiven ? location.Heading : end?.Heading ?? location.Heading);
        }

        return start?.Then(new(default, segment.OptionalNumber("hOffset") ?? 0))
            ?? throw segment.Error("it has no start, and no entity is there to begin from. Give it a position.");
    }

    private static SmoothCurve ReadNurbs(Node shape, Play play)
    {
        List<Node> controls = [.. shape.All("ControlPoint")];
        double[] knots = [.. shape.All("Knot").Select(knot => knot.Number("value"))];
        int order = shape.Whole("order");
        if (order is < 2 or > 32 || controls.Count < order || knots.Length != controls.Count + order || !knots.SequenceEqual(knots.Order())
            || knots[order - 1] == knots[controls.Count])
        {
            throw shape.Error("give an order from 2 to 32, at least that many control points, and as many rising knots as both together.");
        }

        Vec[] points = [.. controls.Select(control => play.Positions.Find(control.Need("Position")).Position)];
        double[] weights = [.. controls.Select(control => control.OptionalSize("weight") ?? 1)];
        if (weights.Min() < 1e-9)
            throw shape.Error("a control point has no weight. Give each a positive one.");
        double[]? times = Complete(controls.Select(control => control.OptionalNumber("time")));
        var curve = new Nurbs(order, knots, weights);
        double steps = Math.Ceiling(points.Zip(points.Skip(1), (a, b) => (b - a).Length).Sum() / Spacing) + (16 * points.Length);
        play.Spend(steps * order * Cost, shape.Element);

        double[] xs = [.. points.Select(point => point.X)], ys = [.. points.Select(point => point.Y)];
        Vec At(double share) => new(curve.Blend(xs, share), curve.Blend(ys, share));
        double[] shares = [.. Enumerable.Range(0, (int)steps + 1).Select(step => step / steps)];
        return new(
            [.. shares.Select(share => new Pose(At(share), (At(share + (0.1 / steps)) - At(share - (0.1 / steps))).Angle))],
            times is null ? null : [.. shares.Select(share => curve.Blend(times, share))]);
    }
}
