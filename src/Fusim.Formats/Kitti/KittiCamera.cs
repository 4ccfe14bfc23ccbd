using Fusim.Formats.Json;
using Fusim.Formats.Output;
using Fusim.Formats.Recordings;
using Fusim.Fusion;

namespace Fusim.Formats.Kitti;

/// <summary>
/// The camera in whose image the results are given. If it has no detections it is stored in a file of its own, since in the rig it would
/// look like a sensor that has failed.
/// </summary>
internal static class KittiCamera
{
    public const string FileName = "kitti-camera.json";

    public static void Write(OutputFolder output, KittiSequence sequence)
    {
        if (!sequence.Recording.Rig.Sensors.Contains(sequence.Camera))
            JsonFormat.Write(output.PathTo(FileName), RigFile.ToDocument(new Rig { Sensors = [sequence.Camera] }));
    }

    public static Sensor Read(string folder, Rig rig) =>
        FirstOf(rig)
        ?? (RecordingFolder.Find(folder, FileName) is { } path ? FirstOf(RigFile.Read(path)) : null)
        ?? throw new InputException(folder, "the rig has no camera to draw boxes in. Name the folder that 'fusim import kitti' wrote.");

    private static Sensor? FirstOf(Rig rig) => rig.Sensors.FirstOrDefault(sensor => sensor.Type == SensorType.Camera);
}
