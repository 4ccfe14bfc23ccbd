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
