namespace Fusim.OpenScenario.Roads;

/// <summary>A point of a curve, with its heading in radians and its curvature, positive to the left.</summary>
internal readonly record struct Pose(Vec Position, double Heading, double Curvature = 0)
{
    /// <summary>The point at this distance to the left.</summary>
    public Vec Beside(double offset) => Position + (Vec.FromAngle(Heading).Left * offset);

    /// <summary>A pose that is given in this one's frame, in the parent's.</summary>
    public Pose Then(Pose local) =>
        new(Position + local.Position.Rotate(Vec.FromAngle(Heading)), Heading + local.Heading, local.Curvature);
}

/// <summary>A curve by its arc length, which leaves the origin along x.</summary>
internal interface IGeometry
{
    Pose At(double s);
}

internal static class Quadrature
{
    /// <summary>Four-point Gauss-Legendre on [0, 1].</summary>
    public static readonly (double Share, double Weight)[] Points =
    [
        (0.0694318442029737, 0.1739274225687269), (0.3300094782075719, 0.3260725774312731),
        (0.6699905217924281, 0.3260725774312731), (0.9305681557970263, 0.1739274225687269),
    ];
}
