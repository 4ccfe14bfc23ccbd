using Fusim.Formats.Text;

namespace Fusim.OpenScenario.Parameters;

/// <summary>A value given for a parameter from outside its declaration.</summary>
/// <param name="Name">The parameter.</param>
/// <param name="Value">Its text, which may be an expression.</param>
/// <param name="Error">Makes an error that names where it was given.</param>
internal sealed record Assignment(string Name, string Value, Func<string, InputException> Error);

/// <summary>The parameters that one element declares, within those of the elements round it.</summary>
internal sealed class Scope
{
    private readonly Scope? outer;
    private readonly OrderedDictionary<string, string> values = [];
    private readonly List<Node> declarations = [];

    /// <param name="owner">An element that may have ParameterDeclarations.</param>
    /// <param name="outer">The scope that it stands in.</param>
    /// <param name="assignments">Values in place of the declared ones. Of two for one name, the later holds.</param>
    public Scope(Element owner, Scope? outer, IReadOnlyList<Assignment>? assignments = null)
    {
        (this.outer, CatalogDepth) = (outer, outer?.CatalogDepth ?? 0);
        foreach (var element in owner.Child("ParameterDeclarations")?.Children ?? [])
        {
            var declaration = new Node(element, this);
            string name = Bare(element.Text("name"));
            var given = assignments?.LastOrDefault(one => Bare(one.Name) == name);
            string value = Resolve(given?.Value ?? element.Text("value"), element);
            if (!Values.Fits(value, declaration.Option<ValueKind>("parameterType")))
            {
                throw (given?.Error ?? element.Error)(
                    $"{name} is declared as {element["parameterType"]}, which {PlainText.Quote(value)} is not. Give such a value.");
            }

            if (values.TryAdd(name, value))
                declarations.Add(declaration);
            else if (values[name] != value)
                throw element.Error($"{name} is declared twice, with different values. Keep one.");
        }

        if (assignments?.FirstOrDefault(one => !values.ContainsKey(Bare(one.Name))) is { } unknown)
            throw unknown.Error($"no parameter {PlainText.Quote(unknown.Name)} is declared. {Spelling.Suggest(unknown.Name, values.Keys)}");
    }

    /// <summary>How many catalog references led here.</summary>
    public int CatalogDepth { get; init; }

    /// <summary>Its own parameters, in the order of their declarations.</summary>
    public IReadOnlyDictionary<string, string> Declared => values;

    /// <summary>OpenSCENARIO 1.0 files often declare a name with the dollar sign that refers to it.</summary>
    public static string Bare(string name) => name.TrimStart('$');

    /// <summary>An attribute's value: itself, or what its <c>$name</c> or <c>${expression}</c> stands for.</summary>
    public string Resolve(string written, Element at) => written.AsSpan().Trim() switch
    {
        ['$', '{', .. var body, '}'] => Expression.Evaluate(body.ToString(), name => Get(name, at), at),
        ['$', .. var name] => Get(name.ToString(), at),
        _ => written,
    };

    public string Get(string name, Element at) => Owner(name, at).values[name];

    /// <summary>For ParameterAction. Attributes that were read before keep their values.</summary>
    public void Set(string name, string value, Element at) => Owner(name, at).values[name] = value;

    public Scope WithinConstraints() => BrokenConstraint() is { } error ? throw error : this;

    /// <summary>The error for the first value that meets none of its groups of constraints, if there is one.</summary>
    public InputException? BrokenConstraint()
    {
        foreach (var (declaration, (name, value)) in declarations.Zip(values))
        {
            List<List<Node>> groups = [.. declaration.All("ConstraintGroup").Select(group => group.Children.ToList())];
            if (groups.Count == 0 || groups.Exists(group => group.All(one => one.Option<Rule>("rule").Holds(value, one.Text("value")))))
                continue;
            var wanted = groups.Select(group => string.Join(" and ", group.Select(one => $"{one.Text("rule")} {one.Text("value")}")));
            return declaration.Error($"{name} is {PlainText.Quote(value)}. Its constraints need it {string.Join(", or ", wanted)}.");
        }

        return null;
    }

    private Scope Owner(string name, Element at)
    {
        for (var scope = this; scope is not null; scope = scope.outer)
        {
            if (scope.values.ContainsKey(name))
                return scope;
        }

        throw at.Error($"no parameter {PlainText.Quote(name)} is declared before this. {Spelling.Suggest(name, Visible())}");
    }

    private IEnumerable<string> Visible() => values.Keys.Concat(outer?.Visible() ?? []);
}
