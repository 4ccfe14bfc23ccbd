using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats.Json;
using Fusim.Formats.Kitti;
using Fusim.Metrics.Identity;

namespace Fusim.Cli.Views;

/// <summary>The figures of KITTI's protocol, for each class and sequence and for all sequences together.</summary>
internal static class KittiScoresView
{
    public static void Show(List<KittiCounts> all, Terminal terminal)
    {
        var table = new Table(
            "class", "sequence", "HOTA", "DetA", "AssA", "MOTA", "MOTP", "IDF1", "switches", "fragments", "missed", "false");
        foreach (var rows in all.GroupBy(one => one.Class))
        {
            foreach (var (name, sequence, c) in rows.Count() > 1 ? rows.Append(new(rows.Key, "all", Sum(rows))) : rows)
            {
                double?[] ratios = [c.Hota, c.DetA, c.AssA, c.Mota, c.MeanSimilarity, c.Idf1];
                int[] counts = [c.Clear.Switches, c.Clear.Fragmentations, c.Missed, c.FalseTracks];
                table.Add([name, sequence, .. ratios.Select(ratio => Table.Figure(ratio)), .. counts.Select(n => Table.Figure(n, 0))]);
            }
        }

        terminal.Show(table);
    }

    /// <summary>The figures at the top are of the counts of all the classes together.</summary>
    public static JsonObject ToDocument(List<KittiCounts> all)
    {
        var document = WithSequences(all);
        document.Insert(0, "version", JsonFormat.Version);
        document["classes"] = Each(all.GroupBy(one => one.Class), WithSequences);
        return document;
    }

    private static JsonObject WithSequences(IEnumerable<KittiCounts> rows)
    {
        var node = ToNode(Sum(rows));
        node["sequences"] = Each(rows.GroupBy(one => one.Sequence), sequence => ToNode(Sum(sequence)));
        return node;
    }

    private static JsonObject Each(IEnumerable<IGrouping<string, KittiCounts>> groups, Func<IEnumerable<KittiCounts>, JsonNode> toNode) =>
        new(groups.Select(rows => KeyValuePair.Create<string, JsonNode?>(rows.Key, toNode(rows))));

    private static IdentityCounts Sum(IEnumerable<KittiCounts> rows) => rows.Select(one => one.Counts).Aggregate((a, b) => a + b);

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
