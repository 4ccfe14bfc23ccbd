using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Fusim.Formats.Json;
using Fusim.Formats.Recordings;
using Fusim.Formats.Settings;
using Fusim.Formats.Text;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Formats;

/// <summary>Reads scenarios, from files or from the built-in library.</summary>
public sealed class ScenarioFile
{
    private readonly string folder;
    private readonly ReadOptions? options;
    private readonly ConcurrentDictionary<string, IReadOnlyList<TruthFrame>> truthFiles = new();
    private readonly ConcurrentDictionary<string, EgoState[]> egoFiles = new();
    private readonly ConcurrentDictionary<(string Name, string Folder), SharedRig> rigs = new(), truthRigs = new();

    private ScenarioFile(string source, string? path, string text, ReadOptions? options)
    {
        (Source, FilePath, this.options) = (source, path, options);
        folder = Path.GetDirectoryName(path) ?? "";
        Json = JsonInput.CheckPartial(JsonInput.Parse(text, source), Type, source);
    }

    internal ScenarioFile(string path, ScenarioScript script)
        : this(path, path, "{}", null) => Script = script;

    /// <summary>The names of the built-in scenarios.</summary>
    public static IReadOnlyList<string> BuiltIn => ScenarioLibrary.Names;

    internal static JsonTypeInfo<Scenario> Type => JsonFormat.Of<Scenario>(FormatsJson.Default);

    /// <summary>The path or the built-in name, as messages give it.</summary>
    internal string Source { get; }

    /// <summary>Null for a built-in scenario.</summary>
    internal string? FilePath { get; }

    /// <summary>What gives the paths, if the file is not in JSON.</summary>
    internal ScenarioScript? Script { get; }

    internal string Name => Path.GetFileNameWithoutExtension(Source);

    /// <summary>The contents, without comments and with keys spelt as stored. Do not change it.</summary>
    internal JsonObject Json { get; }

    /// <summary>The files read so far: the scenario's own, and those that its bindings took paths and rigs from.</summary>
    internal IEnumerable<string> Inputs =>
    [
        .. FilePath is null ? [] : new[] { FilePath }, .. truthFiles.Keys.Order(), .. egoFiles.Keys.Order(),
        .. rigs.Values.Concat(truthRigs.Values).Select(rig => rig.FilePath).OfType<string>().Order(), .. Script?.Inputs ?? [],
    ];

    /// <summary>Reads and checks a scenario.</summary>
    /// <param name="nameOrPath">A file, or one of <see cref="BuiltIn"/>.</param>
    /// <param name="changes">Each as <c>PATH=VALUE</c>, such as <c>sensors.lidar.detectionProbability=0.6</c>.</param>
    /// <exception cref="InputException">The scenario cannot be read or simulated.</exception>
    public static Scenario Load(string nameOrPath, params IEnumerable<string> changes) =>
        Open(nameOrPath).Bind([.. changes.Select(Override.Parse)]);

    /// <summary>Reads a scenario once, to bind it many times.</summary>
    /// <param name="nameOrPath">A file, or a built-in name.</param>
    /// <param name="folder">What a path is relative to, if not the working folder.</param>
    /// <param name="options">For the tables that it takes paths from.</param>
    internal static ScenarioFile Open(string nameOrPath, string folder = "", ReadOptions? options = null)
    {
        string path = Path.Combine(folder, nameOrPath);
        if (!File.Exists(path) && Spelling.Find(nameOrPath, BuiltIn) is { } name)
            return OpenBuiltIn(name, options);
        if (path.EndsWith(".xosc", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(
                path, "this is no scenario in JSON. Play it with OpenScenarioFile, of the package Fusim.OpenScenario.");
        }

        if (Directory.Exists(path))
            throw new InputException(path, "this is a folder, not a scenario. To track a recording, use 'fusim track'.");
        if (!Path.Exists(path))
        {
            string cure = Spelling.Suggest(Path.GetFileNameWithoutExtension(nameOrPath), BuiltIn);
            throw new InputException(path, $"there is no such file or built-in scenario. {cure}");
        }

        return new ScenarioFile(path, path, JsonInput.ReadText(path), options);
    }

    internal static ScenarioFile InCode(string name, Scenario scenario) => new(name, null, ToDocument(scenario).ToJsonString(), null);

    internal static ScenarioFile OpenBuiltIn(string name, ReadOptions? options = null) =>
        new(name, null, ScenarioLibrary.Text(name), options);

    /// <summary>A scenario as its file has it, without the values that are defaults.</summary>
    internal static JsonObject ToDocument(Scenario scenario) => JsonDefaults.Drop(JsonFormat.ToDocument(scenario, Type), Type);

    /// <summary>A fresh, valid scenario with these changes; those for the tracker are passed over. Safe on many threads.</summary>
    internal Scenario Bind(params IEnumerable<Override> overrides)
    {
        Override[] own = [.. overrides.Where(change => !change.IsForTracker)];
        if (Script is null && own.FirstOrDefault(ScenarioScript.IsNamedBy) is { } misplaced)
            throw new InputException(misplaced.Origin, $"this is for an OpenSCENARIO file. Change {Source} with --set.");
        var scenario = Script?.Bind(own, WithChanges) ?? WithChanges(Json, own);
        return InputException.Guard(Override.Label(Source, own), () =>
        {
            scenario = WithTruthRig(WithPaths(scenario));
            scenario.Validate();
            return scenario;
        });
    }

    private Scenario WithChanges(JsonObject document, Override[] changes)
    {
        var json = InputException.Guard(Source, () => SharedRig.Apply(document, Script is null ? folder : "", ref changes, OpenRig));
        return JsonInput.Bind(json, Type, Source, changes);
    }

    private SharedRig OpenRig(string name, string from) => rigs.GetOrAdd((name, from), key => SharedRig.Open(key.Name, key.Folder));

    // As with a rig, the file's own path counts from its folder, and a change's from the working folder.
    private Scenario WithTruthRig(Scenario scenario)
    {
        if (scenario.TruthRig is not { } name)
            return scenario;
        string from = name == Json[SharedRig.TruthKey]?.ToString() ? folder : "";
        var rig = truthRigs.GetOrAdd((name, from), key => SharedRig.OpenViews(key.Name, key.Folder));
        return scenario with { TruthRig = null, TruthSensors = rig.Rig.Sensors };
    }

    private Scenario WithPaths(Scenario scenario)
    {
        if (scenario.Paths is not { } paths)
            return scenario;
        var truth = truthFiles.GetOrAdd(Locate(paths.File, "paths.file"), file => TruthCsv.Read(file, options));
        var ego = paths.EgoFile is null
            ? null
            : egoFiles.GetOrAdd(Locate(paths.EgoFile, "paths.egoFile"), file => [.. EgoCsv.Read(file, options)]);
        return TruthPaths.Apply(scenario, truth, ego);
    }

    private string Locate(string file, string key) => Path.Combine(folder, file.Replace('\\', '/')) is var path && File.Exists(path)
        ? path
        : throw new SettingException(key, $"there is no file {PlainText.Quote(file)}. Give its path from the scenario's folder.");
}
