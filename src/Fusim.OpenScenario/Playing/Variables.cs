using Fusim.Formats.Text;
using Fusim.OpenScenario.Parameters;

namespace Fusim.OpenScenario.Playing;

/// <summary>The values that a scenario changes as it plays.</summary>
internal sealed class Variables
{
    private readonly Dictionary<string, (ValueKind Kind, string Value)> values = [];

    public Variables(Node? declarations)
    {
        foreach (var declaration in declarations?.Children ?? [])
        {
            string name = declaration.Text("name");
            if (!values.TryAdd(name, (declaration.Option<ValueKind>("variableType"), "")))
                throw declaration.Error($"{name} is declared twice. Keep one.");
            Set(name, declaration.Text("value"), declaration);
        }
    }

    public string Get(string name, Node at) => Find(name, at).Value;

    public void Set(string name, string value, Node at) => values[name] = Find(name, at).Kind is var kind && Values.Fits(value, kind)
        ? (kind, value)
        : throw at.Error($"{PlainText.Quote(value)} is not of the type that {name} is declared with. Give such a value.");

    private (ValueKind Kind, string Value) Find(string name, Node at) => values.TryGetValue(name, out var found)
        ? found
        : throw at.Error($"no variable {PlainText.Quote(name)} is declared. {Spelling.Suggest(name, values.Keys)}");
}
