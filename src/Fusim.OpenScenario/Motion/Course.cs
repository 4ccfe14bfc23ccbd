using Fusim.OpenScenario.Roads;

namespace Fusim.OpenScenario.Motion;

/// <summary>The way that an entity takes, with its place on it. How fast it goes is decided elsewhere.</summary>
internal abstract class Course
{
    public Vec Position { get; protected set; }

    public double Heading { get; protected set; }

    /// <summary>Moves on by these metres; backwards if they are negative.</summary>
    public abstract void Advance(double distance);

    /// <summary>One to look ahead with.</summary>
    public virtual Course Copy() => (Course)MemberwiseClone();
}

/// <summary>Straight on, for what is off the roads or crosses them.</summary>
internal sealed class StraightCourse : Course
{
    public StraightCourse(Vec position, double heading) => (Position, Heading) = (position, heading);

    public override void Advance(double distance) => Position += Vec.FromAngle(Heading) * distance;
}

internal sealed class TrajectoryCourse : Course
{
    private readonly Trajectory trajectory;

    /// <summary>-1 if it set off at a negative speed, and so backs along the trajectory; 0 until it moves.</summary>
    private int gear;

    public TrajectoryCourse(Trajectory trajectory, double distance)
    {
        (this.trajectory, Distance) = (trajectory, distance);
        Show(trajectory.At(distance));
    }

    /// <summary>Metres from the trajectory's start.</summary>
    public double Distance { get; private set; }

    /// <summary>Takes the gear from a speed, if it has none yet.</summary>
    public void Engage(double speed)
    {
        if (gear != 0 || speed == 0)
            return;
        gear = Math.Sign(speed);
        Show(trajectory.At(Distance));
    }

    public override void Advance(double distance)
    {
        Engage(distance);
        Distance += distance * gear;
        Show(trajectory.At(Distance));
    }

    /// <summary>Goes to where the trajectory is at one of its own times, and gives the signed metres that this took.</summary>
    public double JumpTo(double time)
    {
        var (before, point) = (Distance, trajectory.AtTime(time));
        Distance = point.Distance;
        Show(point);
        return (Distance - before) * (Math.Cos(Heading - point.Tangent) < -0.5 ? -1 : 1);
    }

    private void Show(TrajectoryPoint point) =>
        (Position, Heading) = (point.Position, point.IsHeadingGiven ? point.Heading : Angles.Towards(point.Heading, gear));
}

/// <summary>A place that a scenario names.</summary>
/// <param name="Position">On the map.</param>
/// <param name="Heading">Radians.</param>
/// <param name="IsHeadingGiven">Whether the scenario states the heading, and it is no default.</param>
/// <param name="OnRoad">Its road coordinates, if it was given in such.</param>
/// <param name="Lane">Its lane, if one was named. An offset may take it out of that lane.</param>
internal readonly record struct Spot(Vec Position, double Heading, bool IsHeadingGiven, RoadPoint? OnRoad = null, int? Lane = null);
