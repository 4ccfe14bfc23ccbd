using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Fusim.Formats.Json;
using Fusim.Formats.Recordings;
using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Formats.Settings;

/// <summary>A file that holds a <see cref="SimulatedRig"/>, or one of the built-in rigs.</summary>
internal sealed class SharedRig
{
    /// <summary>The scenario's key that names a rig.</summary>
    public const string Key = "rig";

    /// <summary>The scenario's key that names a rig whose view the truth holds too.</summary>
    public const string TruthKey = "truthRig";

    public const string SchemaName = "shared-rig.schema.json";

    private SharedRig(string source, string? path, string text)
    {
        (Source, FilePath) = (source, path);
        var json = JsonInput.Parse(text, source);
        if (json.ContainsKey("duration") || json.ContainsKey("targets"))
            throw new InputException(source, "this is a scenario, not a rig. Copy its \"sensors\" to a file of their own.");
        Json = new JsonChecker(source).Check(json, Type, "")!.AsObject();
        Rig = JsonInput.Deserialize(Json, Type, source);
    }

    public static IReadOnlyList<string> BuiltIn => ScenarioLibrary.RigNames;

    public static JsonTypeInfo<SimulatedRig> Type => JsonFormat.Of<SimulatedRig>(FormatsJson.Default);

    /// <summary>The path or the built-in name, as messages give it.</summary>
    public string Source { get; }

    /// <summary>Null for a built-in rig.</summary>
    public string? FilePath { get; }

    public string Name => Path.GetFileNameWithoutExtension(Source);

    /// <summary>Do not change it.</summary>
    public SimulatedRig Rig { get; }

    private JsonObject Json { get; }

    /// <param name="nameOrPath">A file, or a built-in name.</param>
    /// <param name="folder">What a path is relative to, if not the working folder.</param>
    public static SharedRig Open(string nameOrPath, string folder = "")
    {
        var rig = Read(nameOrPath, folder);
        rig.Bind();
        return rig;
    }

    /// <summary>The same for a rig that only says what is in view, and so may have any number of sensors.</summary>
    public static SharedRig OpenViews(string nameOrPath, string folder)
    {
        var rig = Read(nameOrPath, folder);
        foreach (var sensor in rig.Rig.Sensors)
            InputException.Guard(rig.Source, () => RigRules.Check([sensor]));
        return rig;
    }

    public static bool IsNamedBy(Override change) => Spelling.Fold(change.Path) == Key;

    /// <summary>
    /// A scenario's JSON with the sensors of its rig in place of that key. A rig among the changes replaces the scenario's sensors, and
    /// is taken out of the changes; the others then apply to its sensors. Its path counts from the working folder.
    /// </summary>
    /// <param name="scenario">As <see cref="JsonChecker"/> normalised it. It is left as it was.</param>
    /// <param name="folder">The scenario's.</param>
    /// <param name="changes">The changes to the scenario.</param>
    /// <param name="open">Opens a name or path from a folder.</param>
    /// <exception cref="SettingException">The scenario has both a rig and sensors.</exception>
    public static JsonObject Apply(JsonObject scenario, string folder, ref Override[] changes, Func<string, string, SharedRig> open)
    {
        string? own = scenario[Key]?.ToString(), chosen = changes.LastOrDefault(IsNamedBy)?.Value;
        if ((chosen ?? own) is not { } name)
            return scenario;
        Require.That(own is null || !scenario.ContainsKey("sensors"), Key, "the scenario has \"sensors\" too. Keep one of the two keys.");

        changes = Array.FindAll(changes, change => !IsNamedBy(change));
        var rig = open(name, chosen is null ? folder : "");
        Require.That(
            !rig.Rig.Standing || scenario["ego"] is null || changes.Any(change => change is { Path: "ego", Value: "null" }), Key,
            $"{rig.Source} stands by the road, but this scenario's ego would carry it. Choose a scenario without an ego.");
        var whole = scenario.DeepClone().AsObject();
        whole.Remove(Key);

        // A node is not safe to read on two threads until it has been read once.
        lock (rig.Json)
        {
            whole["sensors"] = rig.Json["sensors"]!.DeepClone();
            if (rig.Json["odometry"] is { } odometry && (chosen is not null || whole["statedOdometry"] is null))
                whole["statedOdometry"] = odometry.DeepClone();
        }

        return whole;
    }

    /// <summary>A new, validated rig with these changes.</summary>
    public SimulatedRig Bind(params Override[] changes)
    {
        var rig = JsonInput.Bind(Json, Type, Source, changes);
        RigFile.Check(new Rig { Sensors = rig.Sensors, Odometry = rig.Odometry }, Override.Label(Source, changes));
        return rig;
    }

    /// <summary>The rig as a recording's rig.json, with these changes. The simulator's keys are passed over.</summary>
    /// <remarks>The odometry is the vehicle's, so the recording's own holds unless this rig states one.</remarks>
    public Rig ForRecording(ReadOptions options, IEnumerable<Override> changes, JsonNode? ownOdometry)
    {
        var stated = RigFile.Type.Options.GetTypeInfo(typeof(Sensor)).Properties.Select(property => property.Name).ToHashSet();
        var sensors = Json["sensors"]!.DeepClone().AsArray();
        foreach (var sensor in sensors.OfType<JsonObject>())
        {
            foreach (string key in sensor.Select(member => member.Key).Except(stated).ToList())
                sensor.Remove(key);
        }

        var odometry = (Json["odometry"] ?? ownOdometry)?.DeepClone();
        return RigFile.Bind(new JsonObject { ["sensors"] = sensors, ["odometry"] = odometry }, Source, options, changes);
    }

    public static JsonObject ToDocument(SimulatedRig rig) => JsonDefaults.Drop(JsonFormat.ToDocument(rig, Type), Type);

    /// <summary>As <see cref="Open"/>, but the values are not checked until the rig is bound.</summary>
    public static SharedRig Read(string nameOrPath, string folder)
    {
        if (string.IsNullOrWhiteSpace(nameOrPath) || nameOrPath.Contains('\0'))
            throw new InputException(Key, $"the name is empty. Give a file, or one of: {string.Join(", ", BuiltIn)}.");
        string path = Path.Combine(folder, nameOrPath.Replace('\\', '/'));
        if (!File.Exists(path) && Spelling.Find(nameOrPath, BuiltIn) is { } name)
            return new SharedRig(name, null, ScenarioLibrary.RigText(name));
        if (Directory.Exists(path))
            throw new InputException(path, "this is a folder, not a rig. Name the rig's file, such as the rig.json of a recording.");
        if (!Path.Exists(path))
        {
            string cure = Spelling.Suggest(Path.GetFileNameWithoutExtension(nameOrPath), BuiltIn);
            throw new InputException(path, $"there is no such file or built-in rig. {cure}");
        }

        return new SharedRig(path, path, JsonInput.ReadText(path));
    }
}
