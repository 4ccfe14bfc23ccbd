using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats.Json;
using Fusim.Metrics.NuScenes;

namespace Fusim.Cli.Views;

/// <summary>The figures of nuScenes' tracking protocol, for each class and over the classes that have labels.</summary>
internal static class NuScenesScoresView
{
    private static readonly Column[] Columns =
    [
        new("amota", "AMOTA", scores => scores.Amota),
        new("amotp", "AMOTP", scores => scores.Amotp),
        new("mota", "MOTA", scores => scores.Mota),
        new("recall", "recall", scores => scores.Recall),
        new("ids", "switches", scores => scores.Best?.Switches, IsCount: true),
        new("missed", "missed", scores => scores.Best?.Missed ?? scores.Truth, IsCount: true),
        new("falseTracks", "false", scores => scores.Best?.FalseTracks, IsCount: true),
        new("truth", "labels", scores => scores.Truth, IsCount: true),
    ];

    public static void Show(Dictionary<string, ClassScores> classes, int scenes, Terminal terminal)
    {
        var table = new Table(["class", .. Columns.Select(column => column.Heading)]);
        foreach (var (name, scores) in classes)
            table.Add([name, .. Columns.Select(column => column.Format(column.Of(scores)))]);
        table.Add(["all", .. Columns.Select(column => column.Format(column.Over(classes.Values)))]);
        terminal.Show(table);
        terminal.Line($"{scenes} {(scenes == 1 ? "scene" : "scenes")}. From MOTA on, a class's figures are at its best score threshold.");
    }

    /// <summary>A class that has no labels has null for each figure.</summary>
    public static JsonObject ToDocument(Dictionary<string, ClassScores> classes, IEnumerable<string> scenes)
    {
        var document = ToNode(column => column.Over(classes.Values));
        document.Insert(0, "version", JsonFormat.Version);
        var byClass = new JsonObject();
        foreach (string name in NuScenesClasses.Tracked)
            byClass[name] = ToNode(column => classes.TryGetValue(name, out var scores) ? column.Of(scores) : null);
        document["classes"] = byClass;
        document["scenes"] = new JsonArray([.. scenes.Select(name => (JsonNode)name)]);
        return document;
    }

    private static JsonObject ToNode(Func<Column, double?> figure) =>
        new(Columns.Select(column => KeyValuePair.Create<string, JsonNode?>(column.Key, figure(column))));

    private sealed record Column(string Key, string Heading, Func<ClassScores, double?> Of, bool IsCount = false)
    {
        public double? Over(IEnumerable<ClassScores> classes) => IsCount ? classes.Sum(Of) : classes.Average(Of);

        public string Format(double? value) => Table.Figure(value, IsCount ? 0 : 3);
    }
}
