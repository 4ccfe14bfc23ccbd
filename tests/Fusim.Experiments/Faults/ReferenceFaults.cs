using System.Text.Json.Nodes;
using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Studies;

namespace Fusim.Experiments.Faults;

/// <summary>The reference recordings that have a faulty sensor. Their answers are read only to judge the result.</summary>
internal static class ReferenceFaults
{
    public static RunResult Track(string folder, string tracker, Func<Sensor, Sensor>? restate = null)
    {
        Recording recording = RecordingFolder.Read(folder);
        if (restate is not null)
            recording = recording with { Rig = new Rig { Sensors = [.. recording.Rig.Sensors.Select(restate)] } };
        return Runner.Run(recording, TruthCsv.Read(Path.Combine(folder, "truth.csv")),
            new RunOptions { Tracker = TrackerOptions.Named(tracker) });
    }

    public static (string Sensor, MountError Error) TrueMountError(string folder)
    {
        var (sensor, error) = Answer(folder)["mountError"]!.AsObject().Single();
        return (sensor, new MountError { X = (double)error!["x"]!, Y = (double)error["y"]!, YawDeg = (double)error["yawDeg"]! });
    }

    public static (string Sensor, double Start) TrueBlindness(string folder) =>
        ((string)Answer(folder)["blind"]!["sensor"]!, (double)Answer(folder)["blind"]!["start"]!);

    public static RunResult TrackWithTrueMount(string folder, string tracker)
    {
        var (id, error) = TrueMountError(folder);
        Mount Moved(Mount mount) => mount with { X = mount.X + error.X, Y = mount.Y + error.Y, YawDeg = mount.YawDeg + error.YawDeg };
        return Track(folder, tracker, sensor => sensor.Id == id ? sensor with { Mount = Moved(sensor.Mount) } : sensor);
    }

    private static JsonNode Answer(string folder) => JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "answer.json")))!;
}
