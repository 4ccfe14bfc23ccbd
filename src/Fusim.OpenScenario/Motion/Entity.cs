using Fusim.OpenScenario.Roads;

namespace Fusim.OpenScenario.Motion;

/// <summary>A vehicle, a pedestrian or another object while it is played. Its position is that of its reference point.</summary>
internal sealed class Entity(EntityDefinition definition, RoadNetwork roads, Action<string> warn)
{
    /// <summary>Radians from its lane's direction up to which it is taken to follow the lane, and not to cross it.</summary>
    private readonly double widestSlant = double.DegreesToRadians(definition.Type == ObjectType.Vehicle ? 45 : 5);

    private (Vec Position, RoadPoint? Point)? located;
    private double speedBefore;

    public EntityDefinition Definition => definition;

    public string Name => definition.Name;

    public bool IsPresent { get; set; }

    /// <summary>Whether it has ever had a place.</summary>
    public bool IsPlaced { get; private set; }

    public bool IsHidden { get; set; }

    public Course Course { get; private set; } = new StraightCourse(default, 0);

    /// <summary>Counts the changes of course, after which a distance that was measured along it no longer holds.</summary>
    public int CourseVersion { get; private set; }

    public Vec Position => Course.Position;

    public double Heading => Course.Heading;

    /// <summary>Along its heading, so negative in reverse.</summary>
    public double Speed { get; set; }

    /// <summary>Whether any action has given it a speed.</summary>
    public bool HasSpeed { get; set; }

    /// <summary>The speed at the end of this step, which the running actions set.</summary>
    public double NextSpeed { get; set; }

    /// <summary>Whether a timed trajectory has made this step's move for it.</summary>
    public bool IsCarried { get; set; }

    /// <summary>Over the last step, in its own axes.</summary>
    public Vec Acceleration { get; private set; }

    public double Odometer { get; set; }

    public Route? Route { get; private set; }

    public Vec Velocity => Vec.FromAngle(Heading) * Speed;

    public Box Box =>
        new(Position + definition.Centre.Rotate(Vec.FromAngle(Heading)), Vec.FromAngle(Heading), definition.Length, definition.Width);

    /// <summary>Its place on the nearest road; null if there are no roads.</summary>
    public RoadPoint? OnRoad
    {
        get
        {
            if (Course is LaneCourse lane)
                return lane.Point;
            if (located?.Position != Position)
                located = (Position, roads.Locate(Position, Heading));
            return located.Value.Point;
        }
    }

    public RoadPoint NeedRoad(Node at) =>
        OnRoad ?? throw at.Error($"it needs {Name} to be on a road, and there are none. Name an OpenDRIVE file in <LogicFile>.");

    /// <summary>Puts it down. From there it follows its lane if it is on one and faces along it, and otherwise goes straight on.</summary>
    public void Place(Location location)
    {
        var point = location.OnRoad ?? roads.Locate(location.Position, location.Heading);
        bool isOnLane = point is { } found
            && (location.OnRoad is not null
                || (found.Road.Outside(found.S, found.T) == 0 && (found.Position - location.Position).Length < 0.01))
            && Math.Abs(Math.Cos(location.Heading - found.Heading)) >= Math.Cos(widestSlant);
        Take(isOnLane ? Along(point!.Value, location.Lane, location.Heading) : new StraightCourse(location.Position, location.Heading));
    }

    public void Take(Course course)
    {
        IsPresent |= !IsPlaced;
        (Course, IsPlaced) = (course, true);
        CourseVersion++;
    }

    /// <summary>Its course along the nearest lane, which it joins if it is not on one.</summary>
    public LaneCourse JoinLane(Node at)
    {
        var lane = Course as LaneCourse ?? Along(NeedRoad(at), null, Heading);
        Take(lane);
        return lane;
    }

    public void Follow(Route route)
    {
        Route = route;
        (Course as LaneCourse)?.Follow(route);
        CourseVersion++;
    }

    /// <summary>Treats the present speed as the previous step's too, so that an initial speed causes no acceleration.</summary>
    public void Settle()
    {
        speedBefore = Speed;
        (Course as TrajectoryCourse)?.Engage(Speed);
    }

    public void Move(double seconds)
    {
        double heading = Heading, distance = (Speed + NextSpeed) / 2 * seconds;
        if (!IsCarried)
        {
            Course.Advance(distance);
            if (Course is LaneCourse { IsAtEnd: true })
            {
                if (Speed != 0)
                    warn($"{Name} reaches the end of its road, and stops there.");
                (NextSpeed, distance) = (0, 0);
            }

            Odometer += Math.Abs(distance);
        }

        Acceleration = new Vec(NextSpeed - speedBefore, NextSpeed * Angles.Between(heading, Heading)) * (1 / seconds);
        (Speed, speedBefore, IsCarried) = (NextSpeed, NextSpeed, false);
    }

    private LaneCourse Along(RoadPoint point, int? lane, double heading)
    {
        var course = new LaneCourse(point, lane ?? point.Lane, heading)
        {
            OnUnguidedTurn = (road, hasRoute) =>
            {
                if (hasRoute)
                    throw definition.Element.NotPlayed($"the change of lane that {Name} needs on road {road.Id} to keep to its route");
                warn($"{Name} has no route at the junction after road {road.Id}, and takes the straightest way.");
            },
        };
        course.Follow(Route);
        return course;
    }
}
