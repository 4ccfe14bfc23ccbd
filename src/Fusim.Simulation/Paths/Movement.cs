namespace Fusim.Simulation.Paths;

/// <summary>Where something is and how it moves. The heading is a unit vector, and the acceleration is along it.</summary>
internal readonly record struct Movement(Vec Position, Vec Velocity, Vec Heading, double YawRate = 0, double Acceleration = 0)
{
    public static Movement Standing => new(default, default, Vec.UnitX);

    /// <summary>Along the heading, so negative in reverse.</summary>
    public double Speed => Velocity.Dot(Heading);

    /// <summary>After some seconds at constant velocity.</summary>
    public Movement Coast(double seconds) => new(Position + (Velocity * seconds), Velocity, Heading);

    /// <summary>Out of the standing frame with this origin and heading, into its parent.</summary>
    public Movement From(Vec origin, Vec heading) =>
        new(origin + Position.Rotate(heading), Velocity.Rotate(heading), Heading.Rotate(heading), YawRate, Acceleration);

    /// <summary>Into the standing frame with this origin and heading.</summary>
    public Movement Into(Vec origin, Vec heading) =>
        new((Position - origin).Unrotate(heading), Velocity.Unrotate(heading), Heading.Unrotate(heading), YawRate, Acceleration);
}

/// <summary>A movement for every time, whose velocity and yaw rate are the derivatives of its position and heading.</summary>
internal interface IPath
{
    Movement At(double time);
}
