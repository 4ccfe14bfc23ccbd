using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Formats.Output;
using Fusim.Formats.Text;
using Fusim.Studies;

namespace Fusim.Cli.Starters;

/// <summary>A small tracker in another language, which <c>init</c> writes out with its tracker file.</summary>
/// <param name="Name">What <c>init</c> calls it.</param>
/// <param name="Extension">Of its source file.</param>
/// <param name="Headers">The files that the source includes.</param>
internal sealed record Starter(string Name, string Extension, params string[] Headers)
{
    private const string Schema = "program.schema.json";

    public static IReadOnlyList<Starter> All { get; } =
        [new("tracker-python", ".py"), new("tracker-cpp", ".cpp", "measure.hpp", "small_json.hpp")];

    private bool IsCompiled => Extension == ".cpp";

    public static Starter? Find(string name) => All.FirstOrDefault(starter => Spelling.Fold(starter.Name) == Spelling.Fold(name));

    /// <param name="target">The tracker file, whose name the source takes too, or a folder; the working folder if null.</param>
    /// <param name="terminal">Told what to do next.</param>
    public int Write(string? target, Terminal terminal)
    {
        bool isFile = target?.EndsWith(".json", StringComparison.OrdinalIgnoreCase) == true && !Directory.Exists(target);
        string path = isFile ? target! : Path.Combine(target ?? "", $"{Name}.json");
        var (folder, file) = OutputFile.Split(path);
        string stem = Path.GetFileNameWithoutExtension(file), source = stem + Extension;
        if (file.Equals(Schema, StringComparison.OrdinalIgnoreCase) || stem is "" or ['-', ..])
            throw new InputException(path, "the tracker file cannot have this name. Choose another with --out.");
        string Beside(string name) => Path.Combine(Path.GetDirectoryName(path) ?? "", name);
        StarterFiles.RefuseExisting(path, Beside(source));

        using var output = new OutputFolder(folder);
        File.WriteAllText(output.PathTo(file), Text("tracker.json").Replace("COMMAND", Command(stem), StringComparison.Ordinal));
        File.WriteAllText(output.PathTo(source), Text($"tracker{Extension}").Replace("NAME", stem, StringComparison.Ordinal));
        File.WriteAllText(output.PathTo(Schema), Text(Schema));
        foreach (string header in Headers)
            File.WriteAllText(output.PathTo(header), Text(header));
        output.Commit();

        string? build = IsCompiled ? Shell.Join(["c++", "-std=c++17", "-O2", "-o", Beside(stem), Beside(source)]) : null;
        terminal.Line($"Wrote {Beside(source)} and its tracker file, {path}. Next:");
        if (build is not null)
            terminal.Line($"  {build}");
        terminal.Line($"  {Shell.Join(["fusim", "run", "turn", "--tracker", path])}");
        terminal.Result(new JsonObject { ["tracker"] = path, ["source"] = Beside(source), ["schema"] = Beside(Schema), ["build"] = build });
        return ExitStatus.Done;
    }

    private static string Quoted(string word) => Formats.Json.JsonFormat.ToText(word).TrimEnd();

    private static string Text(string name)
    {
        using var reader = new StreamReader(typeof(Starter).Assembly.GetManifestResourceStream($"starters/{name}")!);
        return reader.ReadToEnd();
    }

    private string Command(string stem) => IsCompiled
        ? $"\"command\": [{Quoted($"./{stem}")}],"
        : $"\"command\": [\"{(OperatingSystem.IsWindows() ? "python" : "python3")}\", {Quoted(stem + Extension)}],";
}
