using System.Text;
using System.Text.Json.Nodes;
using Fusim.Formats.Json;
using Fusim.Formats.Osi;

namespace Fusim.Formats.Output;

/// <summary>
/// What an output file holds. It may replace one of fusim's own files only if that is of the same kind, so a JUnit report never replaces a
/// truth file.
/// </summary>
/// <param name="Name">As a message has it.</param>
/// <param name="Recognises">Whether a file that fusim wrote is of this kind.</param>
internal sealed record FileKind(string Name, Func<string, bool> Recognises)
{
    /// <summary>For an output that no other command writes.</summary>
    public static FileKind OfThisCommand { get; } = new("an earlier output of this command", _ => false);

    public static FileKind Tracker { get; } = new("a tracker file", path => TrackerFile.Open(Path.GetFullPath(path)) is not null);

    // A rig has sensors too, and nothing else.
    public static FileKind Scenario { get; } =
        new("a scenario", path => HasAnyKey(path, "duration", "targets", "paths", "traffic", "crowd") && HasAnyKey(path, "sensors", "rig"));

    public static FileKind Metrics { get; } =
        new("a file of metrics", path => IsVersioned(path) && HasAnyKey(path, "gospa", "hota", "idSwitches", "amota"))
        {
            IsFromLastRelease = LastRelease.IsMetrics,
        };

    public static FileKind SensorData { get; } = OfThisCommand with { IsFromLastRelease = OsiExport.IsFromLastRelease };

    public static FileKind KittiResults { get; } = OfThisCommand with { IsFromLastRelease = LastRelease.IsKittiResults };

    public static FileKind JUnit { get; } = new("a JUnit report", LastRelease.IsJUnit) { IsFromLastRelease = LastRelease.IsJUnit };

    /// <summary>Whether a file that is not on record is such an output of the <see cref="LastRelease"/>.</summary>
    public Func<string, bool> IsFromLastRelease { get; private init; } = _ => false;

    /// <summary>Null if the file is missing or holds no JSON object.</summary>
    public static JsonObject? ReadObject(string path)
    {
        try
        {
            return File.Exists(path) ? JsonInput.Read(path) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    public static bool HasAnyKey(string path, params string[] keys) => ReadObject(path) is { } members && keys.Any(members.ContainsKey);

    /// <summary>Whether a JSON file has a "version" key near its start. The raw text is searched, since parsing removes that key.</summary>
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
}
