using Fusim.Formats.Text;
using Fusim.OpenScenario.Export;
using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Parameters;
using Fusim.OpenScenario.Playing;
using Fusim.OpenScenario.Variations;
using Fusim.Simulation;

namespace Fusim.OpenScenario;

/// <summary>
/// An OpenSCENARIO XML file: a scenario, or a variation of one. Once open, it can be played many times and on many threads.
/// </summary>
public sealed class OpenScenarioFile
{
    private readonly string path;
    private readonly FileCache files;
    private readonly Element root;

    internal OpenScenarioFile(string path, FileCache files)
    {
        (this.path, this.files, root) = (path, files, Read(path, files));
        if (root.Child("ParameterValueDistribution") is null)
            return;
        var distribution = new Node(root, new Scope(root, null)).Need("ParameterValueDistribution");
        var named = distribution.Need("ScenarioFile");
        root = Read(XmlFile.LocateFile(named.Element, named.Text("filepath")), files);
        if (root.Child("ParameterValueDistribution") is not null)
            throw named.Error("it names another variation file. Name the scenario itself.");
        Variation = new(distribution, name => Declarations.Any(
            one => Scope.Bare(one["name"] ?? "") == name
                && one["parameterType"] is "int" or "integer" or "unsignedInt" or "unsignedShort"));
    }

    /// <summary>How many a variation file has, those that break a constraint included; 1 for a scenario.</summary>
    public int Permutations => Variation?.Count ?? 1;

    internal ParameterVariation? Variation { get; }

    private IEnumerable<Element> Declarations => root.Child("ParameterDeclarations")?.Children ?? [];

    /// <summary>Reads a file and, for a variation, its scenario. Roads and catalogs are read when they are first needed.</summary>
    /// <exception cref="InputException">The file cannot be read, or has something that is not played.</exception>
    public static OpenScenarioFile Open(string path) => new(path, new FileCache());

    /// <summary>Plays it, and gives the paths, the weather and the roadside as a scenario. It has no sensors until you add some.</summary>
    /// <exception cref="InputException">It cannot be played with these options.</exception>
    public Scenario Play(PlayOptions? options = null)
    {
        options ??= new();
        if (options.Duration is { } duration && !(duration > 0 && duration <= Limits.Duration))
            throw new InputException(path, Invariant($"the duration is {duration}. Give more than 0 and at most {Limits.Duration:N0} s."));
        var node = new Node(root, ScopeOf(options).WithinConstraints());
        var play = new Play(node, files);
        var ego = play.Recorder.Ego = FindEgo(play, options.Ego);
        play.Run(options.Duration);
        var scenario = ScenarioBuilder.Build(play, ego, root.Need("FileHeader")["description"] is { Length: > 0 } text ? text : null);
        foreach (string warning in play.Warnings)
            options.Warn?.Invoke(warning);
        return scenario;
    }

    /// <summary>The scenario's parameters under these options. Its constraints are not checked yet.</summary>
    internal Scope ScopeOf(PlayOptions options)
    {
        int permutation = options.Permutation ?? (Permutations == 1 ? 0 : throw new InputException(
            path, $"it has {Permutations} permutations. Choose one with --permutation N, from 0, or run them all with 'fusim study'."));
        if (permutation < 0 || permutation >= Permutations)
        {
            throw new InputException(path, Variation is null
                ? "this is a scenario and no variation file, so it has no permutations. Set its parameters with --param NAME=VALUE."
                : $"there is no permutation {permutation}. Give one from 0 to {Permutations - 1}.");
        }

        var given = options.Parameters.Select(pair => new Assignment(pair.Key, pair.Value, problem => new InputException(path, problem)));
        return new Scope(root, null, [.. Variation?[permutation] ?? [], .. given]);
    }

    private static Element Read(string path, FileCache files)
    {
        var root = files.Xml(path);
        if (root.Child("Catalog") is { } catalog)
            throw catalog.Error("this file is a catalog, which scenarios take parts from. Name a scenario or a variation file.");
        Vocabulary.Check(root);
        return root;
    }

    private Entity FindEgo(Play play, string? name)
    {
        var (entities, at) = (play.Entities, root.Need("Entities"));
        if (name is not null)
        {
            return entities.Named(name) ?? throw at.Error(
                $"there is no entity {PlainText.Quote(name)} to be the ego. "
                + Spelling.Suggest(name, entities.All.Select(one => one.Name)));
        }

        if (entities.NamedEgo() is { } ego)
            return ego;
        var first = entities.All.Find(entity => entity.Definition.Type == ObjectType.Vehicle) ?? entities.All.FirstOrDefault()
            ?? throw at.Error("it has no entity. Add one to carry the sensors.");
        if (entities.All.Count > 1)
            play.Warn(at, $"none is called Ego, so {first.Name} carries the sensors. Choose another with --ego NAME.");
        return first;
    }
}
