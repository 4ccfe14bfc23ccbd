using System.Globalization;
using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Metrics.Kitti;
using Fusim.Simulation;

namespace Fusim.Formats.Kitti;

/// <summary>KITTI's labels as truth on the ground plane, in the world frame.</summary>
internal static class KittiTruth
{
    // Labels jitter by a few centimetres, so velocities are taken over this many frames on each side.
    private const int VelocityReach = 2;

    /// <summary>The objects in view whose types the detector reports, with those that it may take for them, such as vans.</summary>
    public static List<TruthFrame> From(List<KittiObject> labels, string[] types, Recording recording, int frames)
    {
        EgoState[] ego = [.. recording.Ego];
        var objects = new Dictionary<(int Frame, long Id), TruthObject>();
        foreach (var label in labels.Where(label => label.Id >= 0 && label.Frame < frames))
        {
            if (!types.Any(label.Is) && !KittiClass.All.Any(scored => label.Is(scored.Distractor) && types.Contains(scored.Name)))
                continue;
            var (solid, frame) = (KittiFrame.ToEgo(label.Cuboid), SensorFrame.On(ego.ElementAtOrDefault(label.Frame), 0, 0, 0));
            var (x, y) = frame.ToWorld(solid.X, solid.Y);
            objects[(label.Frame, label.Id)] = new TruthObject(
                label.Id.ToString(CultureInfo.InvariantCulture), x, y, double.NaN, double.NaN)
            {
                Yaw = Math.IEEERemainder(solid.Yaw + frame.Yaw, Math.Tau),
                Shape = ShapeOf(label.Type, solid),
            };
        }

        SensorState[] sensors = [.. recording.Rig.Sensors.Select((sensor, index) => new SensorState(sensor, index))];
        bool InView(int frame, TruthObject item) => sensors.Any(sensor =>
            sensor.FrameOn(ego.ElementAtOrDefault(frame)).ToLocal(item.X, item.Y) is var (x, y) && sensor.View.Margin(x, y) >= 0);

        var keysOf = objects.Keys.Where(key => InView(key.Frame, objects[key])).ToLookup(key => key.Frame);
        return
        [
            .. Enumerable.Range(0, frames).Select(frame =>
                new TruthFrame(KittiFrame.TimeOf(frame), [.. keysOf[frame].Select(key => WithVelocity(objects, frame, key.Id))])),
        ];
    }

    public static ObjectShape ShapeOf(string type, in Cuboid solid) => new()
    {
        Class = type.ToLowerInvariant(),
        Length = solid.Length > 0 ? solid.Length : null,
        Width = solid.Width > 0 ? solid.Width : null,
        Height = solid.Height > 0 ? solid.Height : null,
        Z = Math.Round(solid.Z, 6),
    };

    private static TruthObject WithVelocity(Dictionary<(int Frame, long Id), TruthObject> objects, int frame, long id)
    {
        int[] near = [.. Enumerable.Range(frame - VelocityReach, 2 * VelocityReach + 1).Where(other => objects.ContainsKey((other, id)))];
        var (item, first, last) = (objects[(frame, id)], objects[(near[0], id)], objects[(near[^1], id)]);
        double seconds = (double)(near[^1] - near[0]) / KittiFrame.RateHz;
        return seconds > 0 ? item with { Vx = (last.X - first.X) / seconds, Vy = (last.Y - first.Y) / seconds } : item;
    }
}
