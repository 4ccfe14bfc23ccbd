using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats.Json;
using Fusim.Metrics.Identity;

namespace Fusim.Cli.Views;

/// <summary>The figures of KITTI's car protocol, for each sequence and for all together.</summary>
internal static class KittiScoresView
{
    public static void Show(List<(string Name, IdentityCounts Counts)> sequences, Terminal terminal)
    {
        var table = new Table("sequence", "HOTA", "DetA", "AssA", "MOTA", "MOTP", "IDF1", "switches", "fragments", "missed", "false");
        foreach (var (name, c) in sequences.Count > 1 ? [.. sequences, ("all", Sum(sequences))] : sequences)
        {
            double?[] ratios = [c.Hota, c.DetA, c.AssA, c.Mota, c.MeanSimilarity, c.Idf1];
            int[] counts = [c.Clear.Switches, c.Clear.Fragmentations, c.Missed, c.FalseTracks];
            table.Add([name, .. ratios.Select(ratio => Table.Figure(ratio)), .. counts.Select(count => Table.Figure(count, 0))]);
        }

        terminal.Show(table);
    }

    public static JsonObject ToDocument(List<(string Name, IdentityCounts Counts)> sequences)
    {
        var document = ToNode(Sum(sequences));
        document.Insert(0, "version", JsonFormat.Version);
        document["sequences"] = new JsonObject(
            sequences.Select(one => KeyValuePair.Create<string, JsonNode?>(one.Name, ToNode(one.Counts))));
        return document;
    }

    private static IdentityCounts Sum(List<(string Name, IdentityCounts Counts)> sequences) =>
        sequences.Select(sequence => sequence.Counts).Aggregate((a, b) => a + b);

    private static JsonObject ToNode(IdentityCounts counts) => new()
    {
        ["hota"] = counts.Hota,
        ["detA"] = counts.DetA,
        ["assA"] = counts.AssA,
        ["mota"] = counts.Mota,
        ["motp"] = counts.MeanSimilarity,
        ["idSwitches"] = counts.Clear.Switches,
        ["fragmentations"] = counts.Clear.Fragmentations,
        ["idf1"] = counts.Idf1,
        ["missed"] = counts.Missed,
        ["falseTracks"] = counts.FalseTracks,
    };
}
