using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Fusim.Formats.Output;

/// <summary>
/// Recognises the results of the last release, which kept no record of the files that it wrote, by their exact layout. The names and
/// headers here are that release's, and must not be updated. Scenarios and tracker files are meant to be edited, so they never count as its
/// results.
/// </summary>
internal static partial class LastRelease
{
    private const string RunInfo = "run.json", Summary = "summary.json";
    private const string TrackColumns = "time,id,x,y,vx,vy,var_x,cov_xy,var_y,yaw,confidence,sensors";
    private const string ShapeColumns = ",class,shape_yaw,length,width,height,z,box_left,box_top,box_right,box_bottom";

    // The files of one result were written together, and a copy of a folder makes them together again.
    private static readonly TimeSpan Together = TimeSpan.FromMinutes(5);

    /// <summary>Whether a file of a fixed name is part of a result of that release.</summary>
    public static bool WroteResult(string folder, string name, WrittenFiles written)
    {
        string path = Path.Combine(folder, name);
        bool IsOlder(string main) => written.ChecksumOf(main) is null && WroteResult(folder, main, written);
        bool CameWith(string main) =>
            IsOlder(main) && File.GetLastWriteTimeUtc(path) - File.GetLastWriteTimeUtc(Path.Combine(folder, main)) < Together;

        return File.Exists(path) && name switch
        {
            RunInfo => IsDocument(path, "recording", "tracker", "scenery"),
            "tracks.csv" => CameWith(RunInfo) && IsTable(path, header => header is TrackColumns or TrackColumns + ShapeColumns),
            "health.json" => CameWith(RunInfo) && IsDocument(path, "sensors", "faults"),
            "diagnostics.json" => CameWith(RunInfo) && IsDocument(path, "droppedScans", "sensors"),
            "metrics.json" => IsOlder(RunInfo) && IsMetrics(path),
            Summary => IsDocument(path, "runs", "metrics", "groups"),
            "runs.csv" => CameWith(Summary) && IsTable(path, RunsHeader().IsMatch),
            "summary.csv" => CameWith(Summary) && IsTable(path, SummaryHeader().IsMatch),
            "runs.parquet" => CameWith(Summary) && Ending(path).Contains("Parquet.Net version 6.1.0 ", StringComparison.Ordinal),
            "report.html" => (IsOlder(RunInfo) || IsOlder(Summary)) && IsPage(path),
            "scenario.schema.json" => FileKind.ReadObject(path)?["title"]?.ToString() == "fusim scenario" && IsLaidOut(path),
            "task.sh" => FileKind.Beginning(path).StartsWith("#!/bin/sh\n# One task of a fusim study.", StringComparison.Ordinal),
            _ => false,
        };
    }

    public static bool IsMetrics(string path) => IsDocument(path, "hota", "detA", "assA", "mota", "idSwitches");

    public static bool IsKittiResults(string path) => File.ReadLines(path).All(KittiRow().IsMatch);

    public static bool IsJUnit(string path) =>
        JUnitStart().IsMatch(FileKind.Beginning(path)) && Ending(path).EndsWith("\n</testsuites>", StringComparison.Ordinal);

    private static bool IsPage(string path) =>
        FileKind.Beginning(path).Contains("\n<title>fusim</title>\n<link rel=\"icon\" href=\"data:,\">\n", StringComparison.Ordinal)
        && Ending(path).EndsWith("\n</script>\n</body>\n</html>\n", StringComparison.Ordinal);

    private static bool IsDocument(string path, params string[] keys) =>
        FileKind.Beginning(path).ReplaceLineEndings("\n").StartsWith("{\n  \"version\": 1,\n", StringComparison.Ordinal)
        && IsLaidOut(path, keys);

    /// <summary>Whether a JSON object has these keys, and writing it again gives the same bytes.</summary>
    private static bool IsLaidOut(string path, params string[] keys)
    {
        byte[] stored = File.ReadAllBytes(path);
        try
        {
            using var document = JsonDocument.Parse(stored);
            bool IsSameWith(JavaScriptEncoder encoder)
            {
                using var again = new MemoryStream();
                string newLine = stored is [_, (byte)'\r', ..] ? "\r\n" : "\n";
                using (var writer = new Utf8JsonWriter(again, new() { Indented = true, NewLine = newLine, Encoder = encoder }))
                    document.WriteTo(writer);
                return stored.AsSpan(0, stored.Length - (stored[^1] == '\n' ? 1 : 0)).SequenceEqual(again.ToArray());
            }

            return keys.All(key => document.RootElement.TryGetProperty(key, out _))
                && (IsSameWith(JavaScriptEncoder.UnsafeRelaxedJsonEscaping) || IsSameWith(JavaScriptEncoder.Default));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return false;
        }
    }

    /// <summary>Whether every row is as wide as the header, and ends in a bare line feed.</summary>
    private static bool IsTable(string path, Func<string, bool> isHeader)
    {
        using var file = File.OpenRead(path);
        var header = new List<byte>();
        (int commas, int width, int last, bool quoted) = (0, -1, 0, false);
        for (int next; (next = file.ReadByte()) >= 0; last = next)
        {
            quoted ^= next == '"';
            commas += next == ',' && !quoted ? 1 : 0;
            if (next == '\n' && !quoted)
            {
                if (last == '\r' || (width < 0 ? !isHeader(Encoding.UTF8.GetString([.. header])) : commas != width))
                    return false;
                (width, commas) = (commas, 0);
            }
            else if (width < 0 && header.Count < FileLimits.LineLength)
            {
                header.Add((byte)next);
            }
        }

        return last == '\n' && !quoted;
    }

    private static string Ending(string path)
    {
        using var file = File.OpenRead(path);
        file.Position = Math.Max(0, file.Length - 256);
        return new StreamReader(file, Encoding.Latin1).ReadToEnd();
    }

    [GeneratedRegex("^tracker,seed,scenario,sensors,.*,error$")]
    private static partial Regex RunsHeader();

    [GeneratedRegex("^tracker,versus,scenario,sensors,.*,band_low,band_high,consistency$")]
    private static partial Regex SummaryHeader();

    [GeneratedRegex(@"^\d+ -?\d+ \S+ 0 0( -?\d+\.\d{6}){13}$")]
    private static partial Regex KittiRow();

    [GeneratedRegex("""^<\?xml .*\?>\n<testsuites (tests="\d+" failures="\d+" errors="0")>\n  <testsuite name=".*" \1""")]
    private static partial Regex JUnitStart();
}
