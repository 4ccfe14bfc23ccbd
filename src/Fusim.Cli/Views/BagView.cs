using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Formats.Recordings;
using Fusim.Formats.Ros;

namespace Fusim.Cli.Views;

/// <summary>What was taken from a bag, and what was passed over.</summary>
internal static class BagView
{
    public static void Show(RosImport import, string folder, Terminal terminal)
    {
        foreach (var group in import.Topics.GroupBy(topic => topic.Taken).OrderBy(group => group.Key))
        {
            var table = new Table(group.Key ? "taken" : "passed over", "type", "messages", group.Key ? "as" : "why");
            foreach (var topic in group)
                table.Add(topic.Name, topic.Type, $"{topic.Count}", topic.Outcome ?? "");
            terminal.Show(table);
            terminal.Line();
        }

        var rig = import.Recording.Rig;
        if (rig.Sensors.Count > 0)
        {
            RigView.Show(rig, terminal);
            terminal.Line();
        }

        terminal.Line(import.Ego.Source.Sentence);
        terminal.Line($"{import.Detections} detections in {import.Scans} scans, {(import.Truth is null ? "without" : "with")} truth");
        terminal.Line(rig.Sensors.Count == 0
            ? $"Wrote the tables to {folder}"
            : $"Wrote the recording to {folder}. Check the guesses in its {RigFile.Name}, then: fusim track {folder} --out {folder}");
        if (import is { Truth: not null, Tracks: not null })
        {
            terminal.Line("To score the bag's own tracks: " +
                $"fusim score {Path.Combine(folder, TruthCsv.Name)} {Path.Combine(folder, RosRecording.TracksName)}");
        }
    }

    public static JsonObject ToDocument(RosImport import) => new()
    {
        ["scans"] = import.Scans,
        ["detections"] = import.Detections,
        ["ego"] = import.Ego.Source.ToNode(),
        ["sensors"] = RigFile.ToDocument(import.Recording.Rig)["sensors"]!.DeepClone(),
        ["topics"] = new JsonArray(
        [
            .. import.Topics.Select(topic => new JsonObject
            {
                ["name"] = topic.Name,
                ["type"] = topic.Type,
                ["messages"] = topic.Count,
                ["taken"] = topic.Taken,
                ["outcome"] = topic.Outcome,
            }),
        ]),
    };
}
