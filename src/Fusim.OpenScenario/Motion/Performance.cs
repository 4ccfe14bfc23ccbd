namespace Fusim.OpenScenario.Motion;

/// <summary>Bounds on an entity's motion. Each is infinite unless it is given.</summary>
internal sealed record Performance(double Speed, double Acceleration, double Deceleration, double AccelerationRate, double DecelerationRate)
{
    public static Performance Read(Node? node)
    {
        double Bound(string name) => node?.Bound(name) ?? double.PositiveInfinity;
        return new(
            Bound("maxSpeed"), Bound("maxAcceleration"), Bound("maxDeceleration"), Bound("maxAccelerationRate"),
            Bound("maxDecelerationRate"));
    }

    /// <summary>The speed nearest to the wanted one that can be reached in this time.</summary>
    public double Reach(double from, double wanted, double seconds)
    {
        double most = (Math.Abs(wanted) >= Math.Abs(from) ? Acceleration : Deceleration) * seconds;
        return Math.Clamp(Math.Clamp(wanted, -Speed, Speed), from - most, from + most);
    }
}
