using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Cli.Views;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Output;
using Fusim.Formats.Recordings;

namespace Fusim.Cli.Starters;

/// <summary>What <c>fusim init</c> does with a table of detections, or a folder of them: it drafts their rig.json.</summary>
internal static class RigStarter
{
    /// <summary>Whether a name is a table's, and not a misspelt scenario's.</summary>
    public static bool Takes(string name) => Path.Exists(name) || name.Contains(".csv", StringComparison.OrdinalIgnoreCase);

    public static int Write(string source, string? target, ReadOptions options, Terminal terminal)
    {
        var tables = RigDraft.TablesAt(source);
        string folder = Path.GetDirectoryName(tables[0]) is { Length: > 0 } parent ? parent : ".", path = target ?? folder;
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            path = Path.Combine(path, RigFile.Name);
        StarterFiles.RefuseExisting(path);
        var rig = RigDraft.Of(tables, options);
        var document = RigFile.ToDocument(rig);
        OutputFile.Write(path, stream => JsonFormat.Write(stream, document), tables);

        RigView.Show(rig, terminal);
        terminal.Line();
        terminal.Line($"Wrote {path}. Put in each sensor's mount, and check the other guesses. Next: fusim track {folder} --out {folder}");
        if (tables is [var only] && !RecordingTables.IsFound(only, rig))
            terminal.Warn($"'fusim track' looks for the detections in {DetectionsCsv.Name}. Give {only} that name.");
        terminal.Result(new JsonObject { ["rig"] = path, ["sensors"] = document["sensors"]!.DeepClone() });
        return ExitStatus.Done;
    }
}
