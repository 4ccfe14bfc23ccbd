using Fusim.Formats.Text;
using Fusim.OpenScenario.Parameters;

namespace Fusim.OpenScenario.Xml;

/// <summary>An element of a scenario with the parameters that it sees. Its attributes are read with those filled in.</summary>
internal sealed class Node(Element element, Scope scope)
{
    public Element Element => element;

    public Scope Scope => scope;

    public string Name => element.Name;

    public IEnumerable<Node> Children => element.Children.Select(Enter);

    /// <summary>The one child of an element that offers a choice.</summary>
    public Node Choice => element.Children is [var only]
        ? Enter(only)
        : throw Error($"it has {element.Children.Count} elements in it. Give exactly one.");

    public Node? Child(string name) => element.Child(name) is { } child ? Enter(child) : null;

    public Node Need(string name) => Enter(element.Need(name));

    public IEnumerable<Node> All(string name) => element.All(name).Select(Enter);

    public string? OptionalText(string attribute) => element[attribute] is { } written ? scope.Resolve(written, element) : null;

    public string Text(string attribute) => OptionalText(attribute) ?? throw element.Missing(attribute);

    public double Number(string attribute) => element.ToNumber(attribute, Text(attribute));

    public double? OptionalNumber(string attribute) => element[attribute] is null ? null : Number(attribute);

    /// <summary>A number that is not negative.</summary>
    public double Size(string attribute) => Number(attribute) is var number && number >= 0
        ? number
        : throw Error(Invariant($"{attribute} is {number}. Give a number that is not negative."));

    public double? OptionalSize(string attribute) => element[attribute] is null ? null : Size(attribute);

    /// <summary>An upper bound, which is infinite if it is absent or written so.</summary>
    public double Bound(string attribute) =>
        OptionalText(attribute) is null or "INF" or "inf" or "Infinity" ? double.PositiveInfinity : Size(attribute);

    public int Whole(string attribute) => element.ToWhole(attribute, Text(attribute));

    public int? OptionalWhole(string attribute) => element[attribute] is null ? null : Whole(attribute);

    public bool Flag(string attribute, bool? absent = null) => OptionalText(attribute) is { } text
        ? Values.ToFlag(text) ?? throw Error($"{attribute} is {PlainText.Quote(text)}. Give true or false.")
        : absent ?? throw element.Missing(attribute);

    /// <summary>One of an enumeration's members, which the standard spells with a small first letter.</summary>
    public T Option<T>(string attribute, T? absent = null)
        where T : struct, Enum
    {
        if (OptionalText(attribute) is not { } text)
            return absent ?? throw element.Missing(attribute);
        string[] names = Enum.GetNames<T>();
        if (Array.Find(names, name => name.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase)) is { } found)
            return Enum.Parse<T>(found);
        var spelt = names.Select(name => char.ToLowerInvariant(name[0]) + name[1..]);
        throw Error($"{attribute} is {PlainText.Quote(text)}. {Spelling.Suggest(text, spelt)}");
    }

    public InputException Error(string problem) => element.Error(problem);

    public InputException NotPlayed(string what = "this element") => element.NotPlayed(what);

    private Node Enter(Element child) =>
        new(child, child.Child("ParameterDeclarations") is null ? scope : new Scope(child, scope).WithinConstraints());
}
