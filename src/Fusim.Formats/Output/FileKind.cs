using System.Text;
using System.Text.Json.Nodes;
using Fusim.Formats.Json;
using Fusim.Formats.Osi;

namespace Fusim.Formats.Output;

/// <summary>What an output holds. It may replace only a file of its own kind, or an empty one.</summary>
/// <param name="Name">As a message has it.</param>
/// <param name="Recognises">Whether the file at a path is of this kind.</param>
internal sealed record FileKind(string Name, Func<string, bool> Recognises)
{
    public static FileKind Tracker { get; } = new("a tracker file", path => TrackerFile.Open(Path.GetFullPath(path)) is not null);

    // A rig has sensors too, and nothing else.
    public static FileKind Scenario { get; } =
        new("a scenario", path => HasAnyKey(path, "duration", "targets", "paths", "traffic", "crowd") && HasAnyKey(path, "sensors"));

    public static FileKind Metrics { get; } =
        new("a file of metrics", path => IsVersioned(path) && HasAnyKey(path, "gospa", "hota", "idSwitches"));

    public static FileKind SensorData { get; } = new("an OSI trace that fusim exported", OsiExport.Wrote);

    // A label file lacks the last column, the score.
    public static FileKind KittiResults { get; } = new("a KITTI result file", path =>
        Beginning(path).Split('\n')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries) is { Length: 18 } cells
        && int.TryParse(cells[0], out _));

    /// <summary>Null if the file is missing or holds no JSON object.</summary>
    public static JsonObject? ReadObject(string path)
    {
        try
        {
            return File.Exists(path) ? JsonInput.Read(path) as JsonObject : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    public static bool HasAnyKey(string path, params string[] keys) => ReadObject(path) is { } members && keys.Any(members.ContainsKey);

    /// <summary>Whether a JSON file starts as fusim's do. Reading it takes this key out.</summary>
    public static bool IsVersioned(string path) => Beginning(path).Contains("\"version\"", StringComparison.Ordinal);

    public static string Beginning(string path)
    {
        using var file = File.OpenRead(path);
        byte[] start = new byte[4096];
        return Encoding.UTF8.GetString(start, 0, file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
    }

    public bool IsAt(string path)
    {
        try
        {
            return File.Exists(path) && Recognises(path);
        }
        catch (InputException)
        {
            return false;
        }
    }

    public void RefuseOther(string path)
    {
        if (new FileInfo(RealPath.Of(path)) is { Exists: true, Length: > 0 } && !IsAt(path))
            throw new InputException(path, $"this is not {Name}, and it would be lost. Choose another --out, or move the file away.");
    }
}
