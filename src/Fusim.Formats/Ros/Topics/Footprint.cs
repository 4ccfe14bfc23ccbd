using Fusim.Formats.Recordings.Geo;
using Fusim.Formats.Ros.Messages;

namespace Fusim.Formats.Ros.Topics;

/// <summary>Makes a box of an object whose shape is a polygon.</summary>
internal static class Footprint
{
    private const int MostDirections = 64;

    /// <summary>The object with the smallest box round the polygon, which lies along one of its sides if it is convex.</summary>
    /// <param name="item">Its height is kept.</param>
    /// <param name="pose">The polygon's frame.</param>
    /// <param name="polygon">A geometry_msgs Polygon.</param>
    public static LoggedObject Fit(LoggedObject item, Pose3D pose, RosValue polygon)
    {
        var corners = Array.ConvertAll(polygon["points"].Items, point => point.Vector());
        if (corners.Length < 2 || !corners.All(corner => corner.IsUsable()))
            return item;
        var (middle, size, turn) = corners.Zip([.. corners[1..], corners[0]], (from, to) => to - from)
            .OrderByDescending(side => side.Length).Take(MostDirections)
            .Select(side => Along(Rotation.AboutZ(side.Heading), corners)).MinBy(box => box.Size.X * box.Size.Y);
        if (size.Y > size.X)
            (size, turn) = (new Vector3D(size.Y, size.X, 0), turn * Rotation.AboutZ(Math.PI / 2));
        return item with { Position = pose * middle, Orientation = pose.Rotation * turn, Size = size with { Z = item.Size.Z } };
    }

    private static (Vector3D Middle, Vector3D Size, Rotation Turn) Along(Rotation turn, Vector3D[] corners)
    {
        var turned = Array.ConvertAll(corners, corner => turn.Inverse * corner);
        var least = new Vector3D(turned.Min(corner => corner.X), turned.Min(corner => corner.Y), 0);
        var most = new Vector3D(turned.Max(corner => corner.X), turned.Max(corner => corner.Y), 0);
        return (turn * (0.5 * (least + most)), most - least, turn);
    }
}
