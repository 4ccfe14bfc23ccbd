using System.CommandLine;
using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Osi;
using Fusim.Formats.Output;

namespace Fusim.Cli.Commands;

internal sealed class ImportOsiCommand : FusimCommand
{
    private readonly Argument<string> file;
    private readonly Option<string?> host, channel;
    private readonly Option<string> target;

    public ImportOsiCommand()
        : base(
            "osi",
            "Make a scenario from an ASAM OSI trace, with a default rig on its host vehicle.",
            "fusim import osi ground_truth.osi --out cut-in.json",
            "fusim import osi ground_truth.osi --host 3 --out cut-in.json")
    {
        file = AddArgument<string>("FILE", "A GroundTruth or SensorView trace, as a binary .osi file or in MCAP.");
        host = AddOption(new Option<string?>("--host")
        {
            Description = "The object that carries the rig; the trace's host, or else its first vehicle, if absent.",
            HelpName = "ID",
        });
        channel = AddOption(new Option<string?>("--channel")
        {
            Description = "The MCAP channel to read; the first of GroundTruth or SensorView if absent.",
            HelpName = "TOPIC",
        });
        target = AddOption(SharedOptions.OutFile("The scenario to write."));
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        var (input, path) = (args.GetRequiredValue(file), args.GetRequiredValue(target));
        var scenario = OsiImport.Read(input, args.GetValue(host), terminal.Warn, args.GetValue(channel));
        OutputFile.Write(path, FileKind.Scenario, stream => JsonFormat.Write(stream, ScenarioFile.ToDocument(scenario)), input);
        terminal.Line($"Wrote {path}: {scenario.Duration:0.###} s, targets: {scenario.Targets.Count}. Next: fusim run {path}");
        terminal.Result(new JsonObject { ["out"] = path, ["duration"] = scenario.Duration, ["targets"] = scenario.Targets.Count });
        return ExitStatus.Done;
    }
}
