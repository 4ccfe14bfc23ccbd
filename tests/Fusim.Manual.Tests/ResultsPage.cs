using System.Globalization;
using System.Text.RegularExpressions;

namespace Fusim.Manual.Tests;

/// <summary>Reads the figures out of a page in <c>results/</c>.</summary>
internal sealed partial class ResultsPage(string name)
{
    private readonly string text = File.ReadAllText(Repository.PathTo("results", name + ".md")).ReplaceLineEndings("\n");

    /// <summary>The first table that has a column with this heading.</summary>
    public ResultsTable TableWith(string heading) =>
        Table().Matches(text).Select(table => new ResultsTable(table.Value)).FirstOrDefault(table => table.Headings.Contains(heading))
        ?? throw new AssertionException($"results/{name}.md has no table with a column '{heading}'.");

    /// <summary>The first group of a regular expression, in the page's text with its lines joined.</summary>
    public string Find(string pattern) => Regex.Match(text.Replace('\n', ' '), pattern) is { Success: true } match
        ? match.Groups[1].Value
        : throw new AssertionException($"results/{name}.md has nothing that matches '{pattern}'.");

    /// <summary>The number that a text starts with, such as 3117 in "3,117" or 2.2 in "2.2 (1.8 to 2.3)".</summary>
    public static double Number(string text) => LeadingNumber().Match(text) is { Success: true } number
        ? double.Parse(number.Value, CultureInfo.InvariantCulture)
        : throw new AssertionException($"'{text}' does not start with a number.");

    [GeneratedRegex(@"(^\|.*\n?)+", RegexOptions.Multiline)]
    private static partial Regex Table();

    [GeneratedRegex(@"^-?\d[\d,]*(\.\d+)?")]
    private static partial Regex LeadingNumber();
}

/// <summary>A Markdown table, without the marks for bold and code.</summary>
internal sealed class ResultsTable(string markdown)
{
    private readonly string[][] lines =
    [
        .. markdown.Replace("*", "", StringComparison.Ordinal).Replace("`", "", StringComparison.Ordinal)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('|', StringSplitOptions.TrimEntries)[1..^1]),
    ];

    public string[] Headings => lines[0];

    /// <summary>A column's numbers, in the rows that have a cell equal to each of the labels.</summary>
    public double[] Column(string heading, params string[] labels)
    {
        int column = Array.IndexOf(Headings, heading);
        Assert.That(column, Is.Not.Negative, $"No column is headed '{heading}' in:\n{markdown}");
        return Column(column, labels);
    }

    public double[] Column(int column, params string[] labels)
    {
        double[] numbers = [.. lines.Skip(2).Where(row => labels.All(row.Contains)).Select(row => ResultsPage.Number(row[column]))];
        Assert.That(numbers, Is.Not.Empty, $"No row has the cells '{string.Join("', '", labels)}' in:\n{markdown}");
        return numbers;
    }

    public double Cell(string heading, params string[] labels) => Column(heading, labels).Single();
}
