using System.CommandLine;
using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Cli.Starters;
using Fusim.Formats;
using Fusim.Formats.Output;
using Fusim.Formats.Settings;
using Fusim.Formats.Text;

namespace Fusim.Cli.Commands;

internal sealed class InitCommand : FusimCommand
{
    private readonly Argument<string> name;
    private readonly Option<string?> target;
    private readonly ReadFlags reading;

    public InitCommand()
        : base(
            "init",
            "Copy out a built-in scenario or rig, OpenSCENARIO examples or a small tracker to edit, or draft a rig from detections.",
            "fusim init turn",
            "fusim init turn --out my.json",
            "fusim init tracker-python --out mine.json",
            "fusim init my-log/detections.csv")
    {
        name = AddArgument<string>(
            "NAME", "A scenario or rig from 'fusim list', openscenario, tracker-python, tracker-cpp, or a table of detections.");
        target = AddOption(
            new Option<string?>("--out", "-o") { Description = "The file to make; NAME.json if absent.", HelpName = "FILE" });
        reading = new ReadFlags(this);
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        string typed = args.GetRequiredValue(name);
        if (Starter.Find(typed) is { } starter)
            return starter.Write(args.GetValue(target), terminal);
        if (Spelling.Fold(typed) == OpenScenarioStarter.Name)
            return OpenScenarioStarter.Write(args.GetValue(target), terminal);
        string[] names = [OpenScenarioStarter.Name, .. Starter.All.Select(one => one.Name), .. ScenarioFile.BuiltIn, .. SharedRig.BuiltIn];
        if (Spelling.Find(typed, names) is null && RigStarter.Takes(typed))
            return RigStarter.Write(typed, args.GetValue(target), reading.Get(args, terminal), terminal);
        string known = Spelling.Find(typed, [.. ScenarioFile.BuiltIn, .. SharedRig.BuiltIn])
            ?? throw new InputException(typed, $"there is no such built-in scenario. {Spelling.Suggest(typed, names)}");
        var (text, schemaName, next) = SharedRig.BuiltIn.Contains(known)
            ? (ScenarioLibrary.RigText(known), SharedRig.SchemaName, "coverage")
            : (ScenarioLibrary.Text(known), ScenarioLibrary.SchemaName, "run");
        string path = args.GetValue(target) ?? $"{known}.json";
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            path = Path.Combine(path, $"{known}.json");
        var (folder, file) = OutputFile.Split(path);
        if (file.Equals(schemaName, StringComparison.OrdinalIgnoreCase))
            throw new InputException(path, "the name is taken by the schema. Choose another with --out.");
        StarterFiles.RefuseExisting(path);

        string schema = Path.Combine(Path.GetDirectoryName(path) ?? "", schemaName);
        using var output = new OutputFolder(folder);
        File.WriteAllText(output.PathTo(file), ScenarioLibrary.WithSchema(text, schemaName));
        File.WriteAllText(output.PathTo(schemaName), ScenarioLibrary.Schema(schemaName));
        output.Commit();
        terminal.Line($"Wrote {path}, and {schema} for your editor. Next: fusim {next} {path}");
        terminal.Result(new JsonObject { [next == "run" ? "scenario" : "rig"] = path, ["schema"] = schema });
        return ExitStatus.Done;
    }
}
