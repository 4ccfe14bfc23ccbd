namespace Fusim.OpenScenario.Motion;

internal sealed class TrajectoryCourse : Course
{
    private readonly Trajectory trajectory;

    /// <summary>-1 if it set off at a negative speed, and so backs along the trajectory; 0 until it moves.</summary>
    private int gear;

    public TrajectoryCourse(Trajectory trajectory, double distance)
    {
        (this.trajectory, Distance) = (trajectory, distance);
        UpdatePose(trajectory.At(distance));
    }

    /// <summary>Metres from the trajectory's start.</summary>
    public double Distance { get; private set; }

    /// <summary>Chooses forwards or reverse from the sign of a speed, unless that has been chosen.</summary>
    public void Engage(double speed)
    {
        if (gear != 0 || speed == 0)
            return;
        gear = Math.Sign(speed);
        UpdatePose(trajectory.At(Distance));
    }

    public override void Advance(double distance)
    {
        Engage(distance);
        Distance += distance * gear;
        UpdatePose(trajectory.At(Distance));
    }

    /// <summary>Goes to where the trajectory is at one of its own times, and gives the signed metres that this took.</summary>
    public double JumpTo(double time)
    {
        var (before, point) = (Distance, trajectory.AtTime(time));
        Distance = point.Distance;
        UpdatePose(point);
        return (Distance - before) * (Math.Cos(Heading - point.Tangent) < -0.5 ? -1 : 1);
    }

    private void UpdatePose(TrajectoryPoint point) =>
        (Position, Heading) = (point.Position, point.IsHeadingGiven ? point.Heading : Angles.Towards(point.Heading, gear));
}
