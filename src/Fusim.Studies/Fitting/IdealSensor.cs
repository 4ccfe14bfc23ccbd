using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Simulation;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Sensing;
using Fusim.Simulation.Worlds;

namespace Fusim.Studies.Fitting;

/// <summary>A rig's sensor without its errors, with the simulator's own model of the point that it reports.</summary>
internal sealed class IdealSensor
{
    private const double Step = 1e-3;

    private readonly ScenarioSensor sensor;
    private readonly EgoHistory ego;
    private readonly Viewpoint view, nextView;
    private readonly (Sight Sight, ReportedPoints Points) occluded, unoccluded;
    private List<Body> bodies = [];

    public IdealSensor(ScenarioSensor sensor, EgoHistory ego)
    {
        (this.sensor, this.ego, view, nextView) = (sensor, ego, new(sensor), new(sensor));
        (occluded, unoccluded) = (SightOf(sensor with { Occlusion = true }), SightOf(sensor with { Occlusion = false }));
        Values = (sensor.Type, sensor.Sigma) switch
        {
            (SensorType.Radar, var s) => [("range", s.Range, 0.6), ("bearing", s.Bearing, 0.02), ("rangeRate", s.RangeRate, 1)],
            (SensorType.Camera, var s) => [("u", s.U, 12), ("v", s.V, 12)],
            (SensorType.Objects, var s) => [("x", s.X, 0.6), ("y", s.Y, 0.6), ("vx", s.Vx, 1), ("vy", s.Vy, 1)],
            (_, var s) => [("x", s.X, 0.5), ("y", s.Y, 0.5)],
        };
    }

    /// <summary>
    /// Each measured value: its key under <c>sigma</c>, the stated sigma, and a sigma that is wider than that of any usual sensor.
    /// </summary>
    public (string Name, double? Stated, double Wide)[] Values { get; }

    public SensorType Type => sensor.Type;

    public ReportedPoint Point => sensor.Point;

    /// <summary>Whether its detections may lie anywhere along an object's sides, so that no one point is expected.</summary>
    public bool ReportsSides => !sensor.GivesImageBoxes && sensor.Point is (ReportedPoint.Outline or ReportedPoint.VisibleBox);

    /// <summary>What the rig says of a sensor, as one that reports centres.</summary>
    public static ScenarioSensor OfCentres(Sensor stated) => new()
    {
        Id = stated.Id,
        Type = stated.Type,
        RateHz = stated.RateHz,
        Mount = stated.Mount,
        Fov = stated.Fov,
        Intrinsics = stated.Intrinsics,
        Convention = stated.Convention,
        Sigma = stated.Sigma,
        DetectionProbability = stated.DetectionProbability,
        ClutterPerScan = stated.ClutterPerScan,
    };

    /// <summary>The sigmas that gate the first round of matching: the wide ones, or the stated ones where those are larger.</summary>
    public double[] InitialSigmas() => [.. Values.Select(value => Math.Max(value.Wide, value.Stated ?? 0))];

    /// <summary>Measured minus expected; NaN where either is missing.</summary>
    public double Residual(in Detection measured, in Detection expected, int value) => (sensor.Type, value) switch
    {
        (SensorType.Radar, 1) => Math.IEEERemainder(measured[1] - expected[1], Math.Tau),
        (SensorType.Radar, 2) when sensor.Convention?.FoldAt is { } fastest => Math.IEEERemainder(measured[2] - expected[2], 2 * fastest),
        _ => measured[value] - expected[value],
    };

    /// <summary>Where a detection lies in the sensor's frame; null for a pixel above the horizon.</summary>
    public Vec? PlaceOf(in Detection detection) => sensor.Type switch
    {
        _ when double.IsNaN(detection[0] + detection[1]) => null,
        SensorType.Radar => Vec.FromAngle(detection[1]) * detection[0],
        SensorType.Camera => view.GroundAt(detection[0], detection[1]),
        _ => new(detection[0], detection[1]),
    };

    /// <summary>The sensor where it was at a time.</summary>
    public Viewpoint ViewAt(Timestamp time) => Place(new(sensor), time);

    /// <summary>The measurement function: the values of a point whose position and velocity are given in the sensor's frame.</summary>
    public Detection Measure(Vec position, Vec velocity) => sensor.Type switch
    {
        SensorType.Radar => Detection.Radar(position.Length, position.Angle, velocity.Dot(position.Unit)),
        SensorType.Camera when view.Pixel(position) is var (u, v) => Detection.Camera(u, v),
        SensorType.Objects => Detection.Objects(position.X, position.Y, velocity.X, velocity.Y),
        _ => Detection.Lidar(position.X, position.Y),
    };

    /// <summary>The objects within range. One just out of view may still be reported, through noise or its own size.</summary>
    public IdealDetection[] Expect(TruthTimeline truth, Timestamp time)
    {
        TruthObject[] objects = [.. truth.At(time)];
        bodies = [.. objects.Select(item => BodyOf(item, truth.YawRateOf(item.Id, time)))];
        Place(view, time);
        Place(nextView, time.AddSeconds(Step));
        occluded.Sight.Survey(bodies, []);
        unoccluded.Sight.Survey(bodies, []);
        var expected = new List<IdealDetection>();
        for (int i = 0; i < bodies.Count; i++)
        {
            if (view.MayReach(view.ToLocal(bodies[i].Movement.Position), bodies[i].Size) && Expect(i, bodies[i]) is var one
                && double.IsFinite(one.Values[0]))
                expected.Add(objects[i].Occluded || objects[i].Ignore ? one with { Visibility = Visibility.OutOfView } : one);
        }

        return [.. expected];
    }

    private static Body BodyOf(in TruthObject item, double yawRate)
    {
        var (shape, velocity) = (item.Shape, new Vec(item.Vx, item.Vy));
        var usual = Dimensions.Of(shape?.Class ?? "car");
        double Size(double? given, double otherwise) => given > 0 ? given.Value : otherwise;

        var size = new Dimensions(Size(shape?.Length, usual.Length), Size(shape?.Width, usual.Width), Size(shape?.Height, usual.Height));
        var heading = (item.Yaw ?? shape?.Yaw) is { } yaw ? Vec.FromAngle(yaw) : velocity.Unit;
        return new(item.Id, "", size) { Movement = new(new(item.X, item.Y), velocity, heading, yawRate) };
    }

    private IdealDetection Expect(int index, Body body)
    {
        var (box, movement) = (view.FootprintOf(body), body.Movement);
        var velocity = view.Relative(movement.Velocity);
        var now = Measure(box.Centre, velocity);
        var next = Measure(nextView.ToLocal(movement.Coast(Step).Position), nextView.Relative(movement.Velocity));
        double Rate(int value) => Residual(next, now, value) / Step;

        var visibility = occluded.Sight.MayBeInView(box.Centre, body.Size) ? occluded.Sight.Look(index) : Visibility.OutOfView;
        var expected = new IdealDetection(body.Id, now, new(Rate(0), Rate(1), Rate(2), Rate(3)), box, visibility)
        {
            Velocity = velocity,
            YawRate = movement.YawRate,
        };
        if (sensor is { Point: ReportedPoint.Centre, GivesImageBoxes: false })
            return expected;
        if (ReportsSides)
            return visibility == Visibility.Seen ? expected with { Strength = StrengthOf(occluded.Sight.Stretches) } : expected;

        // A hidden object may still be reported, by a sensor that sees past others.
        var sight = visibility == Visibility.Hidden && unoccluded.Sight.Look(index) == Visibility.Seen ? unoccluded : occluded;
        var (position, seen) = visibility != Visibility.OutOfView && sight.Points.Of(0, body) is [var first, ..]
            ? first
            : (box.Nearest, null);
        if (sensor.GivesImageBoxes)
            return InImage(expected, seen?.Box ?? ImageBoxes.Of(view, box));
        expected = expected with { Values = Measure(position, expected.VelocityAt(position)) };
        bool isPartlyOccluded = sensor.Point == ReportedPoint.VisibleMiddle && IsBehindAnother(box);
        return isPartlyOccluded ? expected with { ExtraSigma = new(Values[0].Wide, Values[1].Wide) } : expected;
    }

    /// <summary>The middle of a box's bottom edge, after it is cut at the image's.</summary>
    private IdealDetection InImage(in IdealDetection item, ImageBox? whole)
    {
        var (lastU, lastV) = (sensor.Intrinsics!.Width - 1, sensor.Intrinsics.Height - 1);
        if (whole is not { Right: > 0 } box || box.Left >= lastU)
            return item with { Values = new(double.NaN) };
        var (left, right, bottom) = (Math.Max(box.Left, 0), Math.Min(box.Right, lastU), Math.Min(box.Bottom, lastV));
        bool isWhole = left > 1 && right < lastU - 1 && bottom < lastV && !IsBehindAnother(item.Box);
        return item with
        {
            Values = Detection.Camera((left + right) / 2, bottom),
            ExtraSigma = isWhole ? default : new((right - left) / 8, (bottom - Math.Max(box.Top, 0)) / 16),
        };
    }

    /// <summary>Whether any nearer object shares a direction with it, however low that one is.</summary>
    private bool IsBehindAnother(in Footprint box)
    {
        var (right, left) = box.Silhouette();
        foreach (var other in bodies.Select(view.FootprintOf))
        {
            if (other.Nearest.Length < box.Nearest.Length && other.Centre.Dot(box.Centre) > 0 && other.Silhouette() is var (from, to)
                && right.Cross(to) > 0 && from.Cross(left) > 0)
                return true;
        }

        return false;
    }

    private static double StrengthOf(ReadOnlySpan<Stretch> stretches) => stretches.ToArray().Sum(one => ReportedPoints.Strength(one));

    private (Sight, ReportedPoints) SightOf(ScenarioSensor some)
    {
        var sight = new Sight(some, view);
        return (sight, new(some, 0, view, sight));
    }

    private Viewpoint Place(Viewpoint some, Timestamp time)
    {
        var state = ego.At(time);
        var heading = Vec.FromAngle(state.Yaw);
        some.Place(new(new(state.X, state.Y), heading * state.Speed, heading, state.YawRate), default);
        return some;
    }
}
