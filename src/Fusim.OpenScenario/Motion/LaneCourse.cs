using Fusim.OpenScenario.Roads;

namespace Fusim.OpenScenario.Motion;

/// <summary>Along a lane at a steady offset from its centre, through sections, links and junctions. It ends where the road does.</summary>
internal sealed class LaneCourse : Course
{
    /// <summary>Metres over which the road's curvature is taken as constant.</summary>
    private const double LongestStride = 1;

    private Road road;
    private int section, routeLeg = -1;
    private double s, curvature;
    private Route? route;

    public LaneCourse(RoadPoint point, int lane, double heading)
    {
        (road, s, section, Lane) = (point.Road, point.S, point.Road.SectionIndex(point.S), lane);
        Facing = point.Facing(heading);
        Left = (point.T - Centre.T) * Facing;
        UpdatePose(0);
        Heading = heading;
    }

    public int Lane { get; private set; }

    /// <summary>1 if it faces the way that s counts, and otherwise -1.</summary>
    public int Facing { get; private set; }

    /// <summary>Metres from the lane's centre to its own left, which stays the same where the next road counts the other way.</summary>
    public double Left { get; private set; }

    /// <summary>Metres by which the next advance moves it to its left.</summary>
    public double Drift { get; set; }

    public bool IsAtEnd { get; private set; }

    /// <summary>Told of each turn at a junction that the scenario leaves open, or that its route cannot have.</summary>
    public Action<Road, bool>? OnUnguidedTurn { get; set; }

    public RoadPoint Point => new(road, s, Centre.T + (Left * Facing));

    public LaneSection Section => road.Sections[section];

    private (double T, double Slope) Centre => road.LaneLine(Section, Lane, s);

    public void Follow(Route? next)
    {
        route = next;
        FindOnRoute(Facing);
    }

    /// <summary>Takes another lane of the section as its own, without moving.</summary>
    public void Adopt(int lane)
    {
        double t = Point.T;
        Lane = lane;
        Left = (t - Centre.T) * Facing;
    }

    /// <summary>Moves sideways at once.</summary>
    public void Shift(double left)
    {
        Left += left;
        Position = Point.Position;
    }

    public override Course Copy()
    {
        var copy = (LaneCourse)base.Copy();
        (copy.Drift, copy.OnUnguidedTurn) = (0, null);
        return copy;
    }

    public override void Advance(double distance)
    {
        (double drift, Drift) = (Drift, 0);
        if (distance == 0 && drift == 0)
            return;

        // The speed is along the path, so what goes sideways is lost to the way forward.
        double along = Math.Sqrt(Math.Max(0, (distance * distance) - (drift * drift)));
        double slant = along > 0 ? Math.Atan(drift / Math.CopySign(along, distance)) : 0;
        Left += drift;
        IsAtEnd &= along == 0;
        for (; along > LongestStride && !IsAtEnd; along -= LongestStride)
        {
            Stride(LongestStride, Math.Sign(distance));
            UpdatePose(0);
        }

        Stride(along, Math.Sign(distance));
        UpdatePose(slant);
    }

    private void Stride(double length, int gear)
    {
        // A metre of s is |(1 - κ t, dt/ds)| metres of path.
        var (t, slope) = Centre;
        double across = (t + (Left * Facing)) * road.BankCosine(s);
        double rest = length / Math.Max(double.Hypot(1 - (curvature * across), slope), 0.05);
        for (int crossings = 0; rest > 0 && !IsAtEnd; crossings++)
        {
            int direction = Facing * gear;
            double edge = direction > 0 ? road.SectionEnd(section) : Section.Start, room = Math.Abs(edge - s);
            (s, rest) = (rest <= room ? s + (direction * rest) : edge, rest - room);

            // A ring of roads with next to no length would never use the distance up.
            IsAtEnd = rest > 0 && (crossings > 1000 || !Cross(direction));
        }
    }

    private bool Cross(int direction)
    {
        if (section + direction >= 0 && section + direction < road.Sections.Length)
        {
            var (t, next) = (Point.T, Section[Lane].Next(direction));
            section += direction;
            Enter(next, t);
            return true;
        }

        if (Choose(direction) is not { } link)
            return false;
        int flip = direction * link.To.Direction;
        var position = Point.Position;
        (road, s, Facing) = (link.To.Road, link.To.Entry, Facing * flip);
        section = link.To.Direction > 0 ? 0 : road.Sections.Length - 1;
        var start = road.Reference(s);
        Enter(link.Lanes.TryGetValue(Lane, out int lane) ? lane : null, Vec.FromAngle(start.Heading).Cross(position - start.Position));
        if (routeLeg >= 0 && route!.After(routeLeg, 1) is not null)
            routeLeg = (routeLeg + 1) % route.Legs.Count;
        else
            FindOnRoute(link.To.Direction);
        return true;
    }

    /// <summary>Takes the linked lane or, where its own ends, the one that it runs into.</summary>
    private void Enter(int? linked, double t)
    {
        if (linked is { } lane && Section.Has(lane))
        {
            Lane = lane;
            return;
        }

        Lane = road.LaneAt(Section, s, t);
        Left = (t - Centre.T) * Facing;
    }

    private Link? Choose(int direction)
    {
        var links = road.Links(direction);
        var open = links.Count == 1 ? links : links.FindAll(link => link.Lanes.ContainsKey(Lane) || link.Lanes.Count == 0);
        if (routeLeg >= 0 && route!.Legs[routeLeg].Direction == direction && route.After(routeLeg, 1) is { } next)
        {
            // Each lane may have a connecting road of its own to the same road beyond the junction.
            var beyond = route.After(routeLeg, 2);
            var guided = open.Find(link => link.To == next) ?? open.Find(
                link => link.To.Road.IsInJunction && link.To.Road.Links(link.To.Direction).Exists(exit => exit.To == beyond));
            if (guided is not null)
                return guided;
            OnUnguidedTurn?.Invoke(road, true);
        }
        else if (open.Count > 1)
        {
            OnUnguidedTurn?.Invoke(road, false);
        }

        routeLeg = -1;
        return open.MinBy(link => Turning(link.To.Road));
    }

    private static double Turning(Road road) => Math.Abs(Angles.Between(road.Reference(0).Heading, road.Reference(road.Length).Heading));

    private void FindOnRoute(int direction)
    {
        routeLeg = -1;
        for (int i = 0; i < route?.Legs.Count && routeLeg < 0; i++)
            routeLeg = route.Legs[i] == new Leg(road, direction) ? i : -1;
    }

    private void UpdatePose(double slant)
    {
        var (reference, (centre, slope)) = (road.Reference(s), Centre);
        double across = (centre + (Left * Facing)) * road.BankCosine(s);
        curvature = reference.Curvature;
        Position = reference.Beside(across);
        Heading = Angles.Towards(reference.Heading + Math.Atan2(slope, Math.Max(1 - (curvature * across), 0.05)), Facing) + slant;
    }
}
