using System.CommandLine;
using Fusim.Cli.Frame;
using Fusim.Cli.Views;
using Fusim.Formats.Output;
using Fusim.Studies;

namespace Fusim.Cli.Commands;

internal sealed class CheckCommand : FusimCommand
{
    private readonly Argument<string[]> scenarios;
    private readonly Option<bool> accept = new("--accept") { Description = "Save the metrics as the new snapshots." };
    private readonly Option<string?> snapshots = new("--snapshots")
    {
        Description = "Where they are kept; beside each scenario if absent.",
        HelpName = "DIR",
    };
    private readonly Option<double> tolerance =
        SharedOptions.Number("--tolerance", "SHARE", "How far a metric may move, as in 0.05; the snapshot's own if absent.", 0, 0, 1000)
            .WithoutDefault();

    private readonly Option<int?> runs = StudyOptions.Count("--runs", "Compare means over this many seeds; 1 if absent.", 10_000);
    private readonly RunFlags eachRun = new();
    private readonly Option<int?> jobs = StudyOptions.Jobs();
    private readonly Option<string?> junit = StudyOptions.JUnitFile();
    private readonly TrackingFlags tracking;
    private readonly ReadFlags reading;

    public CheckCommand()
        : base(
            "check",
            "Run scenarios or recordings, and compare their metrics with the saved snapshots.",
            "fusim check my-scenarios --accept",
            "fusim check my-scenarios --tracker tuned.json --junit out/junit.xml")
    {
        scenarios = AddArgument<string[]>("SCENARIO_OR_FOLDER", "Scenario files, built-in names, recordings with truth, or folders.");
        scenarios.Arity = ArgumentArity.OneOrMore;
        foreach (var option in (Option[])[accept, snapshots, tolerance, runs, .. eachRun.All, jobs, junit])
            Add(option);
        SceneFlags.AddTo(this);
        tracking = new TrackingFlags(this);
        reading = new ReadFlags(this);
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        using var chosen = tracking.Get(args, terminal);
        var subjects = ScenarioFinder.Find(
            args.GetRequiredValue(scenarios), args.GetValue(snapshots), terminal.Warn, reading.Get(args, terminal));
        Option[] deciding = [.. Options.Except([accept, snapshots, tolerance, jobs, junit])];
        var checker = new Checker
        {
            Run = eachRun.Get(args, chosen.Sensors).With(chosen.Setup),
            Changes = chosen.Overrides,
            Runs = args.GetValue(runs) ?? 1,
            RelativeTolerance = args.Given(tolerance),
            Options = Shell.Join(args.AsGiven(deciding)) is { Length: > 0 } words ? words : null,
        };

        string[] inputs = [.. chosen.File.Inputs, .. subjects.SelectMany(subject => subject.Scenario.Inputs)];
        string? xml = args.GetValue(junit);
        if (xml is not null)
            OutputFile.Expect(xml, FileKind.JUnit, [.. inputs, .. subjects.Select(one => one.Snapshot)]);

        return Interruption.Guard(terminal, "Stopped. No snapshot was changed.", cancellation =>
        {
            using var programs = OwnTrackers.KeepRunning([chosen.File], cancellation);
            var results = checker.Check(subjects, args.JobCount(jobs), cancellation);
            foreach (string warning in subjects.SelectMany(subject => subject.Scenario.Script?.Warnings ?? []).Distinct())
                terminal.Warn(warning);
            bool accepting = args.GetValue(accept);
            foreach (var result in results.Where(result => accepting && result.Error is null))
                OutputFile.Update(result.Subject.Snapshot, result.Now.ToText(), inputs);
            if (xml is not null)
            {
                var cases = results.ConvertAll(result => CheckView.ToCase(result, accepting));
                OutputFile.Write(xml, FileKind.JUnit, stream => JUnit.Write(stream, "fusim check", cases), inputs);
            }

            CheckView.Show(results, accepting, terminal);
            return results.TrueForAll(result => CheckView.Succeeded(result, accepting)) ? ExitStatus.Done : ExitStatus.Failed;
        });
    }
}
