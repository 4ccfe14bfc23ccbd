namespace Fusim.Simulation.Paths;

/// <summary>Road coordinates: x along the centre of lane 0, and y to its left.</summary>
internal sealed class RoadFrame
{
    private readonly Curve period = new();
    private readonly double periodTurn;

    public RoadFrame(Road road)
    {
        Road = road;
        foreach (var segment in road.Segments)
        {
            if (segment.Length is { } length)
                period.AddStraight(length);
            else
                period.AddBend(double.DegreesToRadians(segment.AngleDeg!.Value), segment.Radius!.Value);
        }

        IsStraight = road.Segments.All(segment => segment.Length is not null);
        periodTurn = period.End.Tangent.Angle;
    }

    public Road Road { get; }

    public bool IsStraight { get; }

    public double RightRail => -(Road.LaneWidth / 2) - 1;

    public double LeftRail => ((Road.Lanes - 0.5) * Road.LaneWidth) + 1;

    public CurvePoint At(double along)
    {
        if (IsStraight)
            return new(new(along, 0), Vec.UnitX, 0, 0);
        double laps = Math.Floor(along / period.Length);
        var point = period.At(along - (laps * period.Length));
        if (laps == 0)
            return point;

        // n periods, each a shift p and a turn a, shift by p e^(i (n - 1) a/2) sin(n a/2) / sin(a/2)
        double stretch = Math.Abs(periodTurn) < 1e-12 ? laps : Math.Sin(laps * periodTurn / 2) / Math.Sin(periodTurn / 2);
        var origin = period.End.Position.Rotate(Vec.FromAngle((laps - 1) * periodTurn / 2)) * stretch;
        var heading = Vec.FromAngle(laps * periodTurn);
        return point with { Position = origin + point.Position.Rotate(heading), Tangent = point.Tangent.Rotate(heading) };
    }

    public Movement ToWorld(in Movement onRoad)
    {
        if (IsStraight)
            return onRoad;
        var centre = At(onRoad.Position.X);
        var (offset, rate, facing) = (onRoad.Position.Y, onRoad.Velocity, onRoad.Heading);

        // A lane inside a bend is shorter than lane 0, by the factor 1 - curvature x offset.
        double scale = 1 - (centre.Curvature * offset), scaleRate = -((centre.Sharpness * rate.X * offset) + (centre.Curvature * rate.Y));
        var heading = new Vec(scale * facing.X, facing.Y);
        double turning = ((scale * onRoad.YawRate) - (scaleRate * facing.X * facing.Y)) / heading.LengthSquared;
        double yawRate = (centre.Curvature * rate.X) + turning;
        return new Movement(new(0, offset), new(scale * rate.X, rate.Y), heading.Unit, yawRate, onRoad.Acceleration)
            .From(centre.Position, centre.Tangent);
    }

    /// <summary>A position and heading in road coordinates, searched from a guess of the distance along the road.</summary>
    public Movement PoseOnRoad(in Movement inWorld, double guess)
    {
        double along = Along(inWorld.Position, guess);
        var centre = At(along);
        var local = inWorld.Into(centre.Position, centre.Tangent);
        return new(new(along, local.Position.Y), default, local.Heading);
    }

    /// <summary>The distance along the road of the place abreast of a point, searched from a guess near it.</summary>
    public double Along(Vec point, double guess)
    {
        for (int i = 0; i < 20; i++)
        {
            var centre = At(guess);
            var local = (point - centre.Position).Unrotate(centre.Tangent);
            guess += local.X / Math.Max(1 - (centre.Curvature * local.Y), 0.5);
            if (Math.Abs(local.X) < 1e-4)
                break;
        }

        return guess;
    }
}
