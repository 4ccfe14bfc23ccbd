using System.Text.Json.Nodes;

namespace Fusim.Reports.Tests;

/// <summary>Reads back the data that a page holds.</summary>
internal static class PageData
{
    public static JsonNode In(string folder)
    {
        const string Opening = "<script id=\"data\" type=\"application/json\">";
        string page = File.ReadAllText(Path.Combine(folder, "report.html"));
        int start = page.IndexOf(Opening, StringComparison.Ordinal) + Opening.Length;
        return JsonNode.Parse(page[start..page.IndexOf("</script>", start, StringComparison.Ordinal)])!;
    }

    public static JsonNode[] Items(this JsonNode node, string key) => [.. node[key]!.AsArray().Select(item => item!)];

    public static double?[] Numbers(this JsonNode node, string key) => [.. node[key]!.AsArray().Select(item => (double?)item)];

    public static string[] Texts(this JsonNode node, string key) => [.. node.Items(key).Select(item => (string)item!)];
}
