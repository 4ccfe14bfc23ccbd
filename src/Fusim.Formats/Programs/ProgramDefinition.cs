using System.ComponentModel;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Fusim.Formats.Json;
using Fusim.Formats.Settings;
using Fusim.Formats.Text;

namespace Fusim.Formats.Programs;

/// <summary>A tracker that is another program: its command, the files that it depends on, and its running processes.</summary>
internal sealed class ProgramDefinition : OwnTracker
{
    private const double UsualTimeout = 10;

    private readonly string source;
    private readonly ProgramFile file;
    private readonly ProgramPool pool;
    private readonly Lazy<string> contents;

    private ProgramDefinition(string source, ProgramFile file)
        : base(file.Settings)
    {
        (this.source, this.file) = (source, file);
        Folder = Path.TrimEndingDirectorySeparator(
            Path.GetFullPath(Path.Combine(Path.GetDirectoryName(Path.GetFullPath(source))!, file.Folder ?? "")));
        pool = new ProgramPool(Launch);
        contents = new Lazy<string>(HashFiles);
    }

    public IReadOnlyList<string> Command => file.Command;

    /// <summary>The full path of the folder in which it runs.</summary>
    public string Folder { get; }

    /// <summary>Told of each line of the program's standard error, on any thread. Set it before the first run.</summary>
    public Action<string>? Log { get; set; }

    /// <summary>The files that the command names, also as <c>--option=FILE</c> or Python's <c>-m</c>, and those of <c>files</c>.</summary>
    public override IEnumerable<string> Inputs => file.Command
        .Where((word, i) => i > 0 || Executables.IsPath(word))
        .SelectMany(word => (string[])[word, word[(word.IndexOf('=') + 1)..]])
        .Concat(Command.Zip(Command.Skip(1)).Where(pair => pair.First == "-m").Select(pair => $"{pair.Second.Replace('.', '/')}.py"))
        .Select(word => Path.Combine(Folder, word)).Where(File.Exists)
        .Concat((file.Files ?? []).SelectMany(FilesAt)).Select(Path.GetFullPath).Distinct();

    /// <summary>Whether a key shows that a tracker file is meant to name a program.</summary>
    public static bool IsProgramKey(string key) => Spelling.Fold(key) is ProgramFile.CommandKey or SettingsKey;

    public static ProgramDefinition Read(JsonObject json, string path)
    {
        var file = JsonInput.Bind(json, ProgramFile.Type, path);
        InputException.Guard(path, file.Validate);
        return new ProgramDefinition(path, file);
    }

    public override bool Takes(string key) =>
        base.Takes(key) || Spelling.Find(key, [ProgramFile.TimeoutKey, ProgramFile.TentativeKey]) is not null;

    public override TrackerSetup Prepare(IReadOnlyList<Override> changes, string label)
    {
        var changed = JsonInput.Bind(
            JsonFormat.ToNode(file with { Folder = null, Files = null, Settings = null }, ProgramFile.Type),
            ProgramFile.Type, label, changes.Where(change => !IsForSettings(change)));
        InputException.Guard(label, changed.Validate);
        string name = Path.GetFileNameWithoutExtension(source), settings = SettingsWith(changes);
        double timeout = changed.TimeoutSeconds ?? UsualTimeout;
        bool tentative = changed.ReportTentative == true;
        return new TrackerSetup
        {
            Create = rig => new ProgramTracker(name, pool, rig, JsonNode.Parse(settings)!.AsObject(), timeout, tentative),
            ReportsTentative = tentative,
            Settings = settings,
            Describe = () => $"{JsonFormat.ToNode(changed, ProgramFile.Type).ToJsonString()}{settings}{contents.Value}",
            ToDocument = path => JsonFormat.ToDocument(
                changed with { Folder = FolderFrom(path), Files = file.Files, Settings = JsonNode.Parse(settings) }, ProgramFile.Type),
        };
    }

    /// <summary>The program's full path.</summary>
    /// <exception cref="InputException">It is not on this machine.</exception>
    public string Locate() =>
        !Directory.Exists(Folder) ? throw new InputException(source, "folder", $"there is no folder {Folder}. Correct the path.")
        : Executables.Find(Command[0], Folder)
            ?? throw new InputException(source, ProgramFile.CommandKey, Executables.WhyNotFound(Command[0], Folder));

    public override void Stop() => pool.Stop();

    private RunningProgram Launch()
    {
        try
        {
            return new RunningProgram(new ProcessTree(Locate(), Command.Skip(1), Folder), Log);
        }
        catch (Exception error) when (error is Win32Exception or InputException)
        {
            // This is the machine's fault and not the run's, so a study stops and does not save it as a result.
            throw new IOException(error is InputException ? error.Message : $"{source}: the program cannot start. {error.Message}", error);
        }
    }

    private string? FolderFrom(string trackerFile) =>
        Path.GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(trackerFile))!, Folder) is not "." and var way
            ? way.Replace(Path.DirectorySeparatorChar, '/')
            : null;

    private IEnumerable<string> FilesAt(string name)
    {
        string path = Path.Combine(Folder, name);
        if (!Directory.Exists(path))
        {
            return File.Exists(path)
                ? [path]
                : throw new InputException(source, "files", $"there is no file or folder {PlainText.Quote(name)} in {Folder}.");
        }

        // Hidden files are left out, and so is what Python writes as it runs.
        var search = new EnumerationOptions { RecurseSubdirectories = true };
        return Directory.EnumerateFiles(path, "*", search)
            .Where(found => !found.EndsWith(".pyc", StringComparison.Ordinal) && File.Exists(found)).Order(StringComparer.Ordinal);
    }

    private string HashFiles() => string.Join(' ', Inputs.Select(path =>
    {
        // A device or a pipe has no length, and might never end.
        if (new FileInfo(Output.RealPath.Of(path)).Length == 0)
            return "empty";
        using var stream = File.OpenRead(path);
        return Convert.ToHexString(SHA256.HashData(stream));
    }));
}
