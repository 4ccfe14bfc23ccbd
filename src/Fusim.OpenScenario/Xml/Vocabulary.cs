using Fusim.Formats.Text;

namespace Fusim.OpenScenario.Xml;

/// <summary>
/// Checks a file's elements and attributes against vocabulary.txt before it is played. So neither an unsupported action nor a misspelt
/// attribute is ignored in silence.
/// </summary>
internal static class Vocabulary
{
    private static readonly Dictionary<string, Rule?> Rules = Read();

    public static void Check(Element element)
    {
        if (Rules[element.Name] is not { } rule)
            return;
        foreach (var (name, _) in element.Attributes)
        {
            if (!rule.Attributes.Contains(name))
                throw element.Error($"it has no attribute {PlainText.Quote(name)}. {Spelling.Suggest(name, rule.Attributes)}");
        }

        var seen = new HashSet<string>();
        foreach (var child in element.Children)
        {
            if (!rule.Repeats.TryGetValue(child.Name, out bool repeats))
                throw Unknown(child, element, rule);
            if (!seen.Add(child.Name) && !repeats)
                throw child.Error($"<{element.Name}> takes only one. Remove the other.");
            Check(child);
        }
    }

    private static InputException Unknown(Element child, Element parent, Rule rule) =>
        rule.Repeats.Keys.FirstOrDefault(name => Spelling.Fold(name) == Spelling.Fold(child.Name) || Spelling.IsTypo(child.Name, name))
            is { } meant
            ? child.Error($"there is no such element. Did you mean <{meant}>?")
            : child.NotPlayed(child.Name == "Trailer" ? "a vehicle with a trailer" : $"this element, in <{parent.Name}>,");

    private static Dictionary<string, Rule?> Read()
    {
        static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

        var rules = new Dictionary<string, Rule?>();
        using var reader = new StreamReader(typeof(Vocabulary).Assembly.GetManifestResourceStream("vocabulary")!);
        while (reader.ReadLine() is { } line)
        {
            if (line is "" or ['#', ..])
                continue;
            string[] parts = (line + "|").Split(':', '|');
            var rule = parts[1].Trim() == "..."
                ? null
                : new Rule(Words(parts[1]), Words(parts[2]).ToDictionary(word => word.TrimEnd('+'), word => word[^1] == '+'));
            foreach (string name in Words(parts[0]))
                rules.Add(name, rule);
        }

        return rules;
    }

    /// <param name="Attributes">Those that it may have.</param>
    /// <param name="Repeats">Each child that it may have, and whether more than once.</param>
    private sealed record Rule(string[] Attributes, Dictionary<string, bool> Repeats);
}
