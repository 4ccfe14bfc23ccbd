using System.CommandLine;
using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Cli.Views;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Output;
using Fusim.Studies.Fitting;

namespace Fusim.Cli.Commands;

internal sealed class FitCommand : FusimCommand
{
    private readonly Argument<string> recording;
    private readonly Option<string?> target;
    private readonly Option<double> leastConfidence;
    private readonly ReadFlags reading;

    public FitCommand()
        : base(
            "fit",
            "Estimate each sensor's noise, detection probability, clutter and latency from a recording with truth.",
            "fusim fit out/drive",
            "fusim fit out/drive --min-confidence 0.5 --out fitted.json")
    {
        recording = AddArgument<string>("RECORDING", "A recording's folder, with truth.csv.");
        target = AddOption(new Option<string?>("--out", "-o")
        {
            Description = "Write a scenario with the fitted sensors, which replays the recording's true paths.",
            HelpName = "FILE",
        });
        leastConfidence = AddOption(
            SharedOptions.Number("--min-confidence", "P", "Pass over detections with a lower confidence.", 0, 0, 1));
        reading = new ReadFlags(this);
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        var (folder, options) = (args.GetRequiredValue(recording), reading.Get(args, terminal));
        var source = RecordingFolder.Open(folder, options);
        string truthFile = RecordingFolder.Find(folder, TruthCsv.Name)
            ?? throw new InputException(
                folder, $"the recording has no {TruthCsv.Name}. Without truth, 'fusim track' reports residuals and NIS.");
        var truth = new TruthTimeline(TruthCsv.Read(truthFile, options));
        var fits = InputException.Guard(truthFile, () =>
            RigFitter.Fit(source.Recording, truth, args.GetValue(leastConfidence), terminal.Warn));

        string? path = args.GetValue(target);
        string from = Path.GetDirectoryName(Path.GetFullPath(path is { Length: > 0 } ? path : "fitted.json")) ?? ".";
        var scenario = FittedScenario.Of(fits, source.Recording, truth, Path.GetRelativePath(from, truthFile).Replace('\\', '/'));
        var document = ScenarioFile.ToDocument(scenario);
        if (path is not null)
            OutputFile.WriteText(path, FileKind.Scenario, JsonFormat.ToText(document), [truthFile, .. source.Inputs]);

        FitView.Show(fits, terminal);
        terminal.Line(path is null ? "To keep these sensors in a scenario, add --out FILE." : $"Wrote {path}. Next: fusim run {path}");
        terminal.Result(new JsonObject { ["sensors"] = FitView.Sensors(fits), ["evidence"] = FitView.Evidence(fits) });
        return ExitStatus.Done;
    }
}
