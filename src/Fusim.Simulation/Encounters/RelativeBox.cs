using Fusim.Simulation.Paths;

namespace Fusim.Simulation;

/// <summary>An object's box beside the ego's, which lies along x about the origin.</summary>
/// <param name="Centre">The object's.</param>
/// <param name="Heading">The object's, as a unit vector.</param>
/// <param name="Half">Half the object's length and width.</param>
/// <param name="EgoHalf">Half the ego's length and width.</param>
internal readonly record struct RelativeBox(Vec Centre, Vec Heading, Vec Half, Vec EgoHalf)
{
    /// <summary>The least distance between the two boxes; 0 if they touch or overlap.</summary>
    public double Gap
    {
        get
        {
            // Two boxes overlap unless one of their four axes separates them. If apart, they are nearest at a corner of one.
            Vec ego = (-Centre).Unrotate(Heading), egoHeading = new(Heading.X, -Heading.Y);
            if (Within(Centre, EgoHalf + Reach(Heading, Half)) && Within(ego, Half + Reach(egoHeading, EgoHalf)))
                return 0;
            return Math.Sqrt(Math.Min(FromCorners(Centre, Heading, Half, EgoHalf), FromCorners(ego, egoHeading, EgoHalf, Half)));
        }
    }

    /// <summary>1 if the object is ahead of the ego and within its width, -1 if it is behind and within its width, else 0.</summary>
    public int InLine => Math.Abs(Centre.Y) <= EgoHalf.Y + Reach(Heading, Half).Y ? Math.Sign(Centre.X) : 0;

    /// <summary>How far a box with this heading reaches from its centre along x and along y.</summary>
    public static Vec Reach(Vec heading, Vec half) => new(
        (Math.Abs(heading.X) * half.X) + (Math.Abs(heading.Y) * half.Y), (Math.Abs(heading.Y) * half.X) + (Math.Abs(heading.X) * half.Y));

    /// <summary>The box at a share of the way to another.</summary>
    public RelativeBox Towards(in RelativeBox other, double share) => this with
    {
        Centre = Centre + ((other.Centre - Centre) * share),
        Heading = (Heading + ((other.Heading - Heading) * share)).Unit,
    };

    /// <summary>No point of the box moves further than this on the way to another.</summary>
    public double Travel(in RelativeBox other) => (other.Centre - Centre).Length + (2 * (other.Heading - Heading).Length * Half.Length);

    private static bool Within(Vec point, Vec half) => Math.Abs(point.X) <= half.X && Math.Abs(point.Y) <= half.Y;

    /// <summary>The least squared distance from a box's corners to a box about the origin.</summary>
    private static double FromCorners(Vec centre, Vec heading, Vec half, Vec target)
    {
        Vec along = heading * half.X, across = heading.Left * half.Y;
        return double.MinNative(
            double.MinNative(Outside(centre + along + across, target), Outside(centre + along - across, target)),
            double.MinNative(Outside(centre - along + across, target), Outside(centre - along - across, target)));
    }

    private static double Outside(Vec point, Vec half) =>
        new Vec(double.MaxNative(Math.Abs(point.X) - half.X, 0), double.MaxNative(Math.Abs(point.Y) - half.Y, 0)).LengthSquared;
}
