using System.Text;
using System.Xml;
using System.Xml.Linq;
using Fusim.Formats.Json;
using Fusim.Formats.Text;

namespace Fusim.Studies;

/// <summary>Verdicts as the JUnit XML that CI servers show.</summary>
internal static class JUnit
{
    public static void Write(Stream stream, StudySummary summary) =>
        Write(stream, summary.Name, [.. summary.Requirements.Select(result => new Case(
            result.Name, summary.Describe(result.Key), $"{result.Statement}: {result.Evidence.Detail}",
            result.Evidence.Verdict == Verdict.Pass ? null : JsonFormat.Name(result.Evidence.Verdict)))]);

    public static void Write(Stream stream, string suite, IReadOnlyList<Case> cases)
    {
        XAttribute[] counts = [new("tests", cases.Count), new("failures", cases.Count(one => one.Failure is not null)), new("errors", 0)];
        var elements = cases.Select(one => new XElement(
            "testcase", new XAttribute("classname", Clean(one.Group)), new XAttribute("name", Clean(one.Name)),
            one.Failure is null
                ? new XElement("system-out", Clean(one.Detail))
                : new XElement(
                    "failure", new XAttribute("type", one.Failure), new XAttribute("message", Clean(one.Detail)), Clean(one.Detail))));
        var root = new XElement("testsuites", counts, new XElement("testsuite", new XAttribute("name", Clean(suite)), counts, elements));
        using var writer =
            XmlWriter.Create(stream, new XmlWriterSettings { Indent = true, NewLineChars = "\n", Encoding = new UTF8Encoding(false) });
        root.Save(writer);
    }

    // XML has no way to write a control character or a non-character.
    private static string Clean(string text) => string.Concat(
        PlainText.OneLine(text).EnumerateRunes().Select(rune => rune.Value is 0xFFFE or 0xFFFF ? Rune.ReplacementChar : rune));

    /// <summary>A test case; <paramref name="Failure"/> is the kind of failure, or null for a pass.</summary>
    internal sealed record Case(string Group, string Name, string Detail, string? Failure);
}
