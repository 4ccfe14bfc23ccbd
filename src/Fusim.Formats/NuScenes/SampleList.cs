using Fusim.Formats.Csv;
using Fusim.Formats.Recordings;
using Fusim.Fusion;

namespace Fusim.Formats.NuScenes;

/// <summary>What an export needs of a key frame: its time, its token, and the height of the ego's ground plane in the map.</summary>
internal readonly record struct Sample(Timestamp Time, string Token, double EgoZ);

/// <summary>An imported scene's key-frames.csv, which has two more columns so that an export needs no tables.</summary>
internal static class SampleList
{
    private static readonly string[] Header = ["time", "sample_token", "ego_z"];

    public static List<Sample> Of(Scene scene) =>
        scene.KeyFrames.ConvertAll(frame => new Sample(frame.Time, frame.Token, frame.Lidar.Ego.Z));

    public static void Write(Stream stream, Scene scene)
    {
        using var csv = new CsvWriter(stream, Header);
        foreach (var sample in Of(scene))
            csv.Add(sample.Time).Add(sample.Token).Add(sample.EgoZ).EndRow();
    }

    /// <summary>The file's path in a recording's folder; null if there is none.</summary>
    public static string? Find(string folder) => Directory.Exists(folder) ? RecordingFolder.Find(folder, KeyFramesCsv.Name) : null;

    public static List<Sample> Read(string path, ReadOptions options)
    {
        using var csv = CsvReader.Open(path, ["time"], options);
        var (time, token, z) = (csv.Require(Header[0], Quantity.Time), csv.Column(Header[1]), csv.Column(Header[2], Quantity.Length));
        Sample ReadRow() => new(csv.Time(time), csv.Text(token), csv.OptionalNumber(z) ?? 0);
        return token.Present
            ? [.. csv.Rows(ReadRow).Distinct().OrderBy(sample => sample.Time)]
            : throw new InputException(path, "there is no column sample_token. Name a folder that 'fusim import nuscenes' wrote.");
    }
}
