using System.Globalization;
using System.Text.Json.Nodes;

namespace Fusim.Cli.Tests;

/// <summary>A folder with a small scene, and a tracker program in sh that answers with no track unless a test says otherwise.</summary>
internal sealed class ShellTracker : IDisposable
{
    public const string NoTracks = """echo '{"tracks":[]}'""";

    /// <param name="answer">What it does when asked for tracks. $run counts the runs of all its processes from 1.</param>
    /// <param name="keys">Further keys of the tracker file, each after a comma.</param>
    /// <param name="first">What it does before it reads.</param>
    public ShellTracker(string answer = NoTracks, string keys = "", string first = "")
    {
        Scene = Folder.Write("scene.json", SmallStudy.Scenario);
        File = Folder.Write("mine.json", $$"""{ "version": 1, "command": ["sh", "mine.sh"]{{keys}} }""");
        Folder.Write("mine.sh", $$"""
            echo $$ >> pids
            {{first}}
            while read -r line; do
              printf '%s\n' "$line" >> heard.$$
              case "$line" in
                '{"type":"start"'*) echo >> runs; run=$(($(wc -l < runs))) ;;
                '{"type":"tracks"'*) {{answer}} ;;
              esac
            done
            """);
    }

    public TempFolder Folder { get; } = new();

    public string File { get; }

    public string Scene { get; }

    public string Out => Folder.PathTo("out");

    /// <summary>Its processes, and those that a test's script has noted in the same file.</summary>
    public int[] Processes => System.IO.File.Exists(Folder.PathTo("pids"))
        ? Array.ConvertAll(System.IO.File.ReadAllLines(Folder.PathTo("pids")), line => int.Parse(line, CultureInfo.InvariantCulture))
        : [];

    /// <summary>A zombie has ended, and only waits for a parent that may never come.</summary>
    public IEnumerable<int> Survivors => Processes.Where(id =>
    {
        try
        {
            return System.IO.File.ReadAllText($"/proc/{id}/stat").Split(") ")[^1][0] is not ('Z' or 'X');
        }
        catch (IOException)
        {
            return false;
        }
    });

    /// <summary>The messages that its first process has read.</summary>
    public List<JsonObject> Heard =>
        [.. System.IO.File.ReadLines(Folder.PathTo($"heard.{Processes[0]}")).Select(line => JsonNode.Parse(line)!.AsObject())];

    /// <summary>The command for a study of it beside the default tracker.</summary>
    public string[] Study(string keys = """ "runs": 3 """, int jobs = 1) =>
        ["study", SmallStudy.Write(Folder, $""" "trackers": ["default", "mine.json"], {keys} """), "--out", Out, "--jobs", $"{jobs}"];

    public List<Dictionary<string, string>> Rows(string tracker) =>
        SmallStudy.Rows(Path.Combine(Out, "runs.csv")).FindAll(row => row["tracker"] == tracker);

    public void AssertNoSurvivors() => Assert.That(() => Survivors.ToList(), Is.Empty.After(20_000, 10));

    public void Dispose() => Folder.Dispose();
}
