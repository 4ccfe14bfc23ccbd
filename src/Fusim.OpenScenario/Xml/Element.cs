using System.Globalization;
using Fusim.Formats.Text;

namespace Fusim.OpenScenario.Xml;

/// <summary>An XML element as it was written, with its place. It never changes, so many threads may read it.</summary>
internal sealed class Element(string name, string file, int line, (string Name, string Value)[] attributes)
{
    public string Name => name;

    public string File => file;

    public (string Name, string Value)[] Attributes => attributes;

    public List<Element> Children { get; } = [];

    public string? this[string attribute]
    {
        get
        {
            foreach (var (key, value) in attributes)
            {
                if (key == attribute)
                    return value;
            }

            return null;
        }
    }

    public Element? Child(string child) => Children.Find(one => one.Name == child);

    public IEnumerable<Element> All(string child) => Children.Where(one => one.Name == child);

    public IEnumerable<Element> Descendants() => Children.SelectMany(child => child.Descendants().Prepend(child));

    public Element Need(string child) => Child(child) ?? throw Error($"it has no <{child}>. Add one.");

    public string Text(string attribute) => this[attribute] ?? throw Missing(attribute);

    public double Number(string attribute) => ToNumber(attribute, Text(attribute));

    public double? OptionalNumber(string attribute) => this[attribute] is { } text ? ToNumber(attribute, text) : null;

    public int Whole(string attribute) => ToWhole(attribute, Text(attribute));

    public double ToNumber(string attribute, string text) => TryNumber(text, out double number)
        ? number
        : throw Error($"{attribute} is {PlainText.Quote(text)}. Give a number with a decimal point, of a size below 1e12.");

    public int ToWhole(string attribute, string text) => TryNumber(text, out double number) && IsWhole(number)
        ? (int)number
        : throw Error($"{attribute} is {PlainText.Quote(text)}. Give a whole number.");

    public static bool IsWhole(double number) => double.IsInteger(number) && Math.Abs(number) <= int.MaxValue;

    public static bool TryNumber(string text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number) && Math.Abs(number) < Limits.Magnitude;

    public InputException Missing(string attribute) => Error($"the attribute {attribute} is missing. Add it.");

    public InputException Error(string problem) => new(file, line, $"<{name}>: {problem}");

    /// <summary>For what the standard allows and this player does not play.</summary>
    public InputException NotPlayed(string what = "this element") =>
        Error($"{what} is not played by fusim. Record the scenario with 'esmini --osi_file', and use 'fusim import osi' on that trace.");

    public string Warning(string text) => Error(text).Message;
}
