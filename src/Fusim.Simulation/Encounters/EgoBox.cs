using Fusim.Fusion;
using Fusim.Simulation.Paths;

namespace Fusim.Simulation;

/// <summary>The ego's footprint in its own frame.</summary>
public sealed record EgoBox
{
    /// <summary>Metres from a car's rear bumper to its rear axle.</summary>
    private const double RearOverhang = 0.8;

    /// <summary>Metres.</summary>
    public required double Length { get; init; }

    /// <summary>Metres.</summary>
    public required double Width { get; init; }

    /// <summary>Metres from the ego's origin forward to the middle of the box.</summary>
    public double X { get; init; }

    /// <summary>Metres from the ego's origin left to the middle of the box.</summary>
    public double Y { get; init; }

    /// <summary>A car of 4.5 by 1.8 m, whose front is 3.7 m ahead of its origin on the rear axle.</summary>
    public static EgoBox Car { get; } = Of(new Ego());

    internal static EgoBox Of(Ego ego)
    {
        var size = Dimensions.Of(ego);
        var centre = ego.Centre ?? new BoxCentre { X = Math.Max(0, (size.Length / 2) - RearOverhang) };
        return new() { Length = size.Length, Width = size.Width, X = centre.X, Y = centre.Y };
    }

    internal void Validate()
    {
        Require.Within(Length, 0.01, 1000, "egoBox.length");
        Require.Within(Width, 0.01, 1000, "egoBox.width");
        Require.Within(X, -1000, 1000, "egoBox.x");
        Require.Within(Y, -1000, 1000, "egoBox.y");
    }

    /// <summary>An object's box as it lies from the middle of this one, along the ego's axes.</summary>
    internal RelativeBox Place(in Movement ego, Vec centre, Vec heading, double length, double width) => new(
        (centre - ego.Position).Unrotate(ego.Heading) - new Vec(X, Y), heading.Unrotate(ego.Heading),
        new(length / 2, width / 2), new(Length / 2, Width / 2));
}
