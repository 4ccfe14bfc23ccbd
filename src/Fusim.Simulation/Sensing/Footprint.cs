using Fusim.Simulation.Paths;

namespace Fusim.Simulation.Sensing;

/// <summary>An object's box in the frame of a sensor, which is at the origin.</summary>
internal readonly record struct Footprint(Vec Centre, Vec Heading, Dimensions Size)
{
    public bool HoldsSensor => Math.Abs(Sensor.X) <= Size.Length / 2 && Math.Abs(Sensor.Y) <= Size.Width / 2;

    public Vec Nearest =>
        FromOwn(Math.Clamp(Sensor.X, -Size.Length / 2, Size.Length / 2), Math.Clamp(Sensor.Y, -Size.Width / 2, Size.Width / 2));

    /// <summary>The sensor in the box's own frame.</summary>
    private Vec Sensor => (-Centre).Unrotate(Heading);

    /// <summary>The corners that bound it as the sensor sees it.</summary>
    public (Vec Right, Vec Left) Silhouette()
    {
        // From the nearest corner, go to the far end of each face that the sensor sees. Signs, not branches, which would be mispredicted.
        var (x, y) = Sensor;
        double halfLength = Size.Length / 2, halfWidth = Size.Width / 2;
        double end = double.CopySign(halfLength, x), side = double.CopySign(halfWidth, y);
        double pastEnd = Math.Abs(x) - halfLength, pastSide = Math.Abs(y) - halfWidth;
        Vec first = FromOwn(-end * double.CopySign(1, pastSide), side), second = FromOwn(end, -side * double.CopySign(1, pastEnd));
        double order = double.CopySign(0.5, first.Cross(second));
        Vec middle = (first + second) * 0.5, half = (second - first) * order;
        return (middle - half, middle + half);
    }

    /// <summary>The one or two sides that face the sensor, from right to left, in the room given for two.</summary>
    public Span<Stretch> FacingSides(Span<Stretch> room)
    {
        var (right, left) = Silhouette();
        bool showsCorner = Math.Abs(Sensor.X) > Size.Length / 2 && Math.Abs(Sensor.Y) > Size.Width / 2;
        (room[0], room[1]) = (new(right, showsCorner ? Nearest : left), new(Nearest, left));
        return room[..(showsCorner ? 2 : 1)];
    }

    /// <summary>No point of it is nearer to the sensor than the first, or further than the second.</summary>
    public (double Near, double Far) DistanceBounds()
    {
        double distance = Centre.Length, radius = new Vec(Size.Length, Size.Width).Length / 2;
        return (distance > radius ? distance - radius : 0, distance + radius);
    }

    /// <summary>
    /// The shares of the way from the sensor to a point between which that line is inside the box; Enter > Exit if never.
    /// </summary>
    public (double Enter, double Exit) Crossing(Vec point)
    {
        Vec from = Sensor, way = point.Unrotate(Heading);
        var (enterX, exitX) = Slab(from.X, way.X, Size.Length / 2);
        var (enterY, exitY) = Slab(from.Y, way.Y, Size.Width / 2);
        return (Math.Max(Math.Max(enterX, enterY), 0), Math.Min(Math.Min(exitX, exitY), 1));
    }

    private static (double Enter, double Exit) Slab(double from, double way, double half)
    {
        if (way == 0)
            return Math.Abs(from) <= half ? (0, 1) : (1, 0);
        double wall = Math.CopySign(half, way);
        return ((-wall - from) / way, (wall - from) / way);
    }

    private Vec FromOwn(double x, double y) => Centre + new Vec(x, y).Rotate(Heading);
}
