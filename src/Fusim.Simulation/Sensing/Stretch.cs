using Fusim.Simulation.Paths;

namespace Fusim.Simulation.Sensing;

/// <summary>A straight piece of an object's outline, from right to left as the sensor at the origin sees it.</summary>
internal readonly record struct Stretch(Vec Right, Vec Left)
{
    public double Length => (Left - Right).Length;

    public Vec Middle => At(0.5);

    /// <summary>Metres that it takes up across the line of sight.</summary>
    public double ApparentWidth => Math.Abs(Middle.Unit.Cross(Left - Right));

    public Vec Nearest => At(Math.Clamp(Foot, 0, 1));

    /// <summary>The share of the way at which its line comes nearest to the sensor.</summary>
    private double Foot => (Left - Right).LengthSquared is > 0 and var square ? -Right.Dot(Left - Right) / square : 0;

    /// <summary>Metres from the sensor to the line that it lies on.</summary>
    public double LineDistance => At(Foot).Length;

    public Vec At(double share) => Right + ((Left - Right) * share);

    /// <summary>The part of it within a range of the sensor; null if there is none.</summary>
    public Stretch? Within(double range)
    {
        double half = Math.Sqrt((range * range) - (LineDistance * LineDistance)) / Length;
        double from = Math.Max(Foot - half, 0), to = Math.Min(Foot + half, 1);
        return from < to ? new(At(from), At(to)) : null;
    }
}
