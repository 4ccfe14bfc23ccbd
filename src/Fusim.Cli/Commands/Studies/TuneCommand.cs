using System.CommandLine;
using Fusim.Cli.Frame;
using Fusim.Cli.Views;
using Fusim.Formats.Json;
using Fusim.Formats.Output;
using Fusim.Metrics;
using Fusim.Studies;

namespace Fusim.Cli.Commands;

internal sealed class TuneCommand : FusimCommand
{
    private const int UsualRuns = 8, UsualTestRuns = 20, UsualBudget = 200, MostRuns = 10_000;

    private readonly Argument<string[]> sources;
    private readonly Option<string> file = SharedOptions.OutFile("The tracker file to write.");
    private readonly Option<string> metric = new("--metric")
    {
        Description = "What to make best.",
        HelpName = "NAME",
        DefaultValueFactory = _ => "gospa",
    };
    private readonly Option<string[]> parameters = new("--parameter")
    {
        Description = "A number to tune, in place of the tracker's usual ones. Repeatable.",
        HelpName = "PATH[=LOW:HIGH]",
    };

    private readonly Option<int?> runs =
        StudyOptions.Count("--runs", $"Seeds of each scenario to tune on; {UsualRuns} if absent.", MostRuns);
    private readonly Option<int?> testRuns =
        StudyOptions.Count("--test-runs", $"Further seeds, to measure the gain on; {UsualTestRuns} if absent.", MostRuns);
    private readonly Option<int?> budget =
        StudyOptions.Count("--evaluations", $"The most settings to try; {UsualBudget} if absent.", 100_000);
    private readonly RunFlags eachRun = new();
    private readonly Option<int?> jobs = StudyOptions.Jobs();
    private readonly TrackingFlags tracking;
    private readonly ReadFlags reading;

    public TuneCommand()
        : base(
            "tune",
            "Search for the tracker settings that make a metric best, and report the gain on drives not tuned on.",
            "fusim tune turn cut-in --tracker ukf-ctrv --out tuned.json",
            "fusim tune my-recording --metric hota --parameter processNoise.scale --parameter gate=2:8 --out tuned.json")
    {
        sources = AddArgument<string[]>("SCENARIO_OR_RECORDING", "Scenario files, built-in names, or folders of recordings with truth.");
        sources.Arity = ArgumentArity.OneOrMore;
        foreach (var option in (Option[])[file, metric, parameters, runs, testRuns, budget, .. eachRun.All, jobs])
            Add(option);
        SceneFlags.AddTo(this);
        tracking = new TrackingFlags(this);
        reading = new ReadFlags(this);
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        using var chosen = tracking.Get(args, terminal);
        string best = MetricNames.ResolveRanked(args.GetRequiredValue(metric), targets: null, "--metric");
        var run = eachRun.Get(args, chosen.Sensors) with { Extras = FlatScores.ExtrasFor(best) };
        int trainingCount = args.GetValue(runs) ?? UsualRuns, testCount = args.GetValue(testRuns) ?? UsualTestRuns;
        var tuner = new Tuner
        {
            Tracker = chosen.File,
            Changes = chosen.Overrides,
            Metric = best,
            Parameters = args.GetValue(parameters) is [_, ..] named
                ? TunableParameter.Parse(named, chosen.Setup)
                : TunableParameter.Usual(chosen.Setup),
            Sources = [.. args.GetRequiredValue(sources).Select(name => Directory.Exists(name)
                ? TuningSource.OfRecording(name, run, chosen.Overrides, reading.Get(args, terminal))
                : TuningSource.OfScenario(name, run, chosen.Overrides, trainingCount, testCount))],
            Budget = args.GetValue(budget) ?? UsualBudget,
            Jobs = args.JobCount(jobs),
            Warn = terminal.Warn,
        };

        var tuned = tuner.Parameters.Select(parameter => parameter.Set(parameter.Start));
        foreach (string warning in IgnoredSettings.Among(tuned, chosen.File, chosen.Overrides))
            terminal.Warn(warning);

        string path = args.GetRequiredValue(file);
        string[] inputs = [.. chosen.File.Inputs, .. tuner.Sources.SelectMany(source => source.Inputs)];
        OutputFile.Expect(path, FileKind.Tracker, inputs);
        return Interruption.Guard(terminal, "Stopped. No file was written.", cancellation =>
        {
            TuningResult? result = null;
            OutputFile.Write(path, FileKind.Tracker, stream =>
            {
                using var bar = new ProgressBar(terminal, "settings at most");
                result = tuner.Tune(bar, cancellation);
                JsonFormat.Write(stream, result.Tracker.ToDocument(path));
            }, inputs);
            TuningView.Show(tuner, result!, path, terminal);
            return ExitStatus.Done;
        });
    }
}
