namespace Fusim.Simulation.Paths;

/// <summary>A move sideways over a signed length along x, with no curvature at either end.</summary>
internal readonly record struct Sidestep(double Length, double Offset)
{
    /// <summary>The movement of something that has come this far along x, at this speed along x.</summary>
    public Movement At(double x, double speed, double acceleration)
    {
        // y = offset (10 u^3 - 15 u^4 + 6 u^5)
        double u = Math.Clamp(x / Length, 0, 1), rest = 1 - u;
        double y = Offset * u * u * u * (10 + (u * ((6 * u) - 15)));
        var along = new Vec(1, Offset / Length * 30 * u * u * rest * rest);
        double bend = Offset / (Length * Length) * 60 * u * rest * (rest - u);
        return new(new(x, y), along * speed, along.Unit, bend * speed / along.LengthSquared, acceleration);
    }
}
