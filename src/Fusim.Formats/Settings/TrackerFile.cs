using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Fusim.Formats.Json;
using Fusim.Formats.Programs;
using Fusim.Formats.Settings;
using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Formats;

/// <summary>
/// Reads tracker files: a named tracker as <c>base</c>, and the settings that differ from it. For a file that names a program by its
/// <c>command</c>, see <see cref="TrackerProgram"/>.
/// </summary>
public sealed class TrackerFile
{
    private const string BaseKey = "base";
    private const string DefaultName = "default";
    private readonly string baseName;

    private TrackerFile(string source, string? path, string baseName, JsonObject changes) =>
        (Source, FilePath, this.baseName, Json) = (source, path, baseName, changes);

    internal static JsonTypeInfo<TrackerOptions> Type => JsonFormat.Of<TrackerOptions>(FormatsJson.Default);

    /// <summary>The path or the tracker's name, as messages give it.</summary>
    internal string Source { get; }

    /// <summary>Null for a named tracker.</summary>
    internal string? FilePath { get; }

    internal string Name => Own is CodeTracker ? Source : Path.GetFileNameWithoutExtension(Source);

    /// <summary>The settings that the file gives, but for its base. Do not change it.</summary>
    internal JsonObject Json { get; }

    /// <summary>Null for a built-in tracker.</summary>
    internal OwnTracker? Own { get; private init; }

    /// <summary>Null unless the file names a program.</summary>
    internal ProgramDefinition? Program => Own as ProgramDefinition;

    internal IEnumerable<string> Inputs => FilePath is null ? [] : [FilePath, .. Own?.Inputs ?? []];

    /// <summary>Reads and checks a tracker's options.</summary>
    /// <param name="nameOrPath">A file, one of <see cref="TrackerOptions.Names"/>, or a name such as <c>ukf-ctrv-paper</c>.</param>
    /// <exception cref="InputException">The file cannot be read, or a setting cannot be used.</exception>
    public static TrackerOptions Load(string nameOrPath) => Open(nameOrPath).Bind();

    /// <summary>Reads a tracker once, to bind it many times.</summary>
    /// <param name="nameOrPath">A file, a tracker's name, or null for the default one.</param>
    /// <param name="folder">What a path is relative to, if not the working folder.</param>
    internal static TrackerFile Open(string? nameOrPath, string folder = "")
    {
        if (Spelling.Find(nameOrPath ?? DefaultName, TrackerLibrary.Names) is { } name)
            return new TrackerFile(name, null, name, []);
        string path = Path.Combine(folder, nameOrPath!);
        if (!Path.Exists(path))
            throw new InputException(path, $"there is no such tracker or file. {Spelling.Suggest(nameOrPath!, TrackerLibrary.Names)}");

        var json = JsonInput.Read(path);
        if (json.Any(member => ProgramDefinition.IsProgramKey(member.Key)))
            return new TrackerFile(path, path, DefaultName, []) { Own = ProgramDefinition.Read(json, path) };
        var changes = JsonInput.CheckPartial(json, Type, path);
        return new TrackerFile(path, path, KnownBase(JsonInput.Take(changes, BaseKey)?.ToString() ?? DefaultName, path), changes);
    }

    internal static TrackerFile InCode(string name, CodeTracker code) => new(name, null, DefaultName, []) { Own = code };

    /// <summary>Options as their file has them: the base, and only what differs from it.</summary>
    internal static JsonObject ToDocument(TrackerOptions options)
    {
        var document = JsonMerge.Difference(JsonFormat.ToNode(TrackerOptions.Named(options.Base), Type), JsonFormat.ToNode(options, Type));
        document.Insert(0, BaseKey, options.Base);
        document.Insert(0, "version", JsonFormat.Version);
        return document;
    }

    /// <summary>Whether a change that starts with <c>tracker.</c> is for this kind of tracker: built in, or a user's own.</summary>
    internal bool Takes(Override change) => change.WithinTracker().FirstKey is var key
        && (Own?.Takes(key) ?? !(key == OwnTracker.SettingsKey || key == Spelling.Fold(ProgramFile.TimeoutKey)));

    /// <summary>A tracker of any kind with those of the changes that start with <c>tracker.</c>. Safe on many threads.</summary>
    internal TrackerSetup Prepare(params IEnumerable<Override> overrides)
    {
        if (overrides.FirstOrDefault(change => change.IsForTracker && !Takes(change)) is { } misplaced)
        {
            string path = misplaced.WithinTracker().Path;
            throw new InputException(misplaced.WithinTracker().Source!, Own is null
                ? $"'{Name}' is a built-in tracker, and only your own has tracker.{path}. Choose yours, or a key such as tracker.gate."
                : $"'{Name}' is your own tracker, so only its settings can be changed. Write tracker.settings.{path}.");
        }

        Override[] own = TrackerChanges(overrides);
        return Own?.Prepare(own, Override.Label(Source, own)) ?? TrackerSetup.Of(Bind(overrides));
    }

    /// <summary>Fresh, valid options with those of the changes that start with <c>tracker.</c>. Safe on many threads.</summary>
    internal TrackerOptions Bind(params IEnumerable<Override> overrides)
    {
        if (Own is not null)
            throw new InputException(Source, "this names a program, and the options of a built-in tracker are needed here. Choose one.");
        Override[] own = TrackerChanges(overrides);
        string label = Override.Label(Source, own);
        string? otherBase = own.LastOrDefault(SetsBase)?.Value.Trim('"');
        var options = TrackerLibrary.Get(otherBase is null ? baseName : KnownBase(otherBase, label));
        if (Json.Count > 0)
            JsonMerge.Into(options, Json, Type, Source);
        if (own.Length > 0)
        {
            var before = JsonFormat.ToNode(options, Type);
            var after = before.DeepClone().AsObject();
            foreach (var change in own.Where(change => !SetsBase(change)))
                change.Apply(after, Type);
            JsonMerge.Into(options, JsonMerge.Difference(before, after), Type, label);
        }

        InputException.Guard(label, options.Check);
        return options;
    }

    private static Override[] TrackerChanges(IEnumerable<Override> overrides) =>
        [.. overrides.Where(change => change.IsForTracker).Select(change => change.WithinTracker())];

    private static bool SetsBase(Override change) => Spelling.Fold(change.Path) == BaseKey;

    private static string KnownBase(string name, string file) => Spelling.Find(name, TrackerLibrary.Names)
        ?? throw new InputException(
            file, BaseKey, $"{PlainText.Quote(name)} is no tracker. {Spelling.Suggest(name, TrackerLibrary.Names)}");
}
