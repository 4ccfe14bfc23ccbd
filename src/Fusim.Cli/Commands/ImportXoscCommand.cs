using System.CommandLine;
using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Output;
using Fusim.Formats.Settings;
using Fusim.OpenScenario;

namespace Fusim.Cli.Commands;

internal sealed class ImportXoscCommand : FusimCommand
{
    private readonly Argument<string> source;
    private readonly Option<string[]> set;
    private readonly Option<string> target;

    public ImportXoscCommand()
        : base(
            "xosc",
            "Play an ASAM OpenSCENARIO file, and write it as an ordinary scenario to edit.",
            "fusim import xosc cut-in.xosc --out cut-in.json",
            "fusim import xosc variation.xosc --permutation 3 --param Ego_speed_kph=50 --rig mine.json --out mine-3.json")
    {
        source = AddArgument<string>("FILE", "A scenario or a variation file, in OpenSCENARIO XML 1.0 to 1.3.");
        target = AddOption(SharedOptions.OutFile("The scenario to write."));
        SceneFlags.AddTo(this);
        set = AddOption(SharedOptions.Set());
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        var (input, path, changes) = (args.GetRequiredValue(source), args.GetRequiredValue(target), args.Overrides(set));
        if (!ScenarioOpener.IsOpenScenario(input))
            throw new InputException(input, "this is no OpenSCENARIO file. Name one that ends in .xosc.");
        if (changes.FirstOrDefault(change => change.IsForTracker || change.Path == SharedRig.TruthKey) is { } unexpected)
            throw new InputException(unexpected.Source ?? $"--set {unexpected}", "this is not kept in a scenario. Give it to 'fusim run'.");

        var file = new ScenarioOpener().Open(input);
        var scenario = file.Bind(changes);
        foreach (string warning in file.Script!.Warnings)
            terminal.Warn(warning);
        OutputFile.Write(path, FileKind.Scenario, stream => JsonFormat.Write(stream, ScenarioFile.ToDocument(scenario)), file.Inputs);
        string cast = string.Join(", ", scenario.Targets.Take(10).Select(one => one.Id).Prepend("the ego"));
        terminal.Line($"Wrote {path}: {scenario.Duration:0.###} s, with {cast}. Next: fusim run {path}");
        terminal.Result(new JsonObject { ["out"] = path, ["duration"] = scenario.Duration, ["targets"] = scenario.Targets.Count });
        return ExitStatus.Done;
    }
}
