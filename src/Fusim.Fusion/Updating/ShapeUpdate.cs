using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Updating;

/// <summary>Carries class, size, heading, height above the road and image box from detections to their tracks.</summary>
internal sealed class ShapeUpdate(SensorState[] sensors, TrackBank bank, TrackShapes shapes)
{
    // The weight of a camera's own box against one that another sensor projected into its image at the same moment.
    private const double CameraShare = 0.7;

    // The boxes of a sensor that is no camera are in this one's image; -1 if there is none.
    private readonly int firstCamera = Array.FindIndex(sensors, sensor => sensor.Model.Camera is not null);
    private bool inUse;

    /// <summary>Whether any detection up to this scan had a shape.</summary>
    public bool IsInUse(in SensorScan scan)
    {
        foreach (ref readonly Detection detection in inUse ? [] : scan.Detections.Span)
            inUse |= detection.Shape is not null;
        return inUse;
    }

    public void Learn(in SensorScan scan, int track, in Measurement measurement, bool isNew)
    {
        ref ShapeMemory memory = ref bank.Records[track].Shape;
        memory.HasGuessedRange = (memory.HasGuessedRange || isNew) && scan.IsImageBox(measurement);
        if (scan.DetectionOf(measurement).Shape is not { } shape)
            return;
        memory.AddSize(shape);
        if (shapes.Number(shape.Class) is > 0 and var number)
            memory.AddClass(number);
        if (shape.Yaw is { } yaw && double.IsFinite(yaw))
            memory.AddYaw(yaw + scan.Frame.Yaw);
        if (shape.Z is > -1e4 and < 1e4)
            memory.Z = (float)shape.Z;
        if (shape.Box is { IsUsable: true } || (memory.BoxCamera != 0 && shape.Length is not null))
            LearnBox(scan, ref memory, bank.MeanOf(track), shape.Box is { IsUsable: true } ? shape.Box : null);
    }

    // A sensor that measures a cuboid but gives no box keeps the track's box alive by projection.
    private void LearnBox(in SensorScan scan, ref ShapeMemory memory, Kinematics mean, ImageBox? given)
    {
        int camera = given is null ? memory.BoxCamera - 1 : scan.Sensor.Model.Camera is null ? firstCamera : scan.Sensor.Index;
        SensorFrame frame = camera < 0 ? default : sensors[camera].FrameOn(scan.Ego);
        if ((given ?? shapes.PredictBox(memory, camera, frame, mean.X, mean.Y, scan.Time)) is not { } box)
            return;
        bool fromCamera = camera == scan.Sensor.Index;

        // A person fills little of the cuboid round them, so its projection is far too wide.
        double share = shapes.ClassOf(memory).Walks ? 1 : CameraShare;
        if (memory.BoxSensor != 0 && memory.BoxTime == scan.Time && memory.BoxCamera == camera + 1)
            box = box.Plus(memory.Box.Plus(box, -1), fromCamera ? 1 - share : share);
        (memory.Box, memory.BoxTime) = (box, scan.Time);
        (memory.BoxSensor, memory.BoxCamera) = ((byte)(scan.Sensor.Index + 1), (byte)(camera + 1));
        if (camera < 0)
            return;
        Pinhole pinhole = sensors[camera].Model.Camera!;
        if (fromCamera && memory.Sizes == 0)
        {
            // Nothing has measured how high the road is there, so the box's lower edge says it.
            Cuboid solid = shapes.CuboidOf(memory, frame, mean.X, mean.Y);
            memory.Z = (float)pinhole.Locate(box.MiddleU, box.Bottom, Math.Max(solid.X - solid.Length / 2, 1)).Z;
        }

        memory.Offset = pinhole.Outline(shapes.CuboidOf(memory, frame, mean.X, mean.Y)) is { } outline ? box.Plus(outline, -1) : default;
    }
}
