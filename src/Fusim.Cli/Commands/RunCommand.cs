using System.CommandLine;
using Fusim.Cli.Frame;
using Fusim.Cli.Views;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Results;
using Fusim.Metrics;
using Fusim.Reports;
using Fusim.Studies;
using Fusim.Studies.Runs;

namespace Fusim.Cli.Commands;

internal sealed class RunCommand : FusimCommand
{
    private readonly ScenarioFlags scenario;
    private readonly Option<string?> folder;
    private readonly TrackingFlags tracking;
    private readonly Option<double> cutoff;
    private readonly Option<MatchTo> match;

    public RunCommand()
        : base(
            "run",
            "Simulate a scenario, track it, score the tracks and draw the page.",
            "fusim run turn --out out/turn",
            "fusim run turn --out out/turn --tracker ukf-ctrv --sensors lidar,radar --seed 7",
            "fusim run my.json --out out/my --set sensors.lidar.detectionProbability=0.6 --json")
    {
        folder = AddOption(
            new Option<string?>("--out", "-o") { Description = "The folder to write to; out/NAME if absent.", HelpName = "DIR" });
        tracking = new TrackingFlags(this);
        cutoff = AddOption(SharedOptions.Cutoff());
        match = AddOption(SharedOptions.Match());
        scenario = new ScenarioFlags(this);
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        using var chosen = tracking.Get(args, terminal);
        var drive = scenario.Simulate(args, chosen.Overrides, terminal);
        var playback = chosen.Play(drive.Run.Recording, drive.RateHz);
        var info = chosen.Describe(playback, drive.RateHz) with
        {
            Name = drive.File.Name,
            Description = drive.Scenario.Description,
            Scenario = drive.File.Source,
            Seed = drive.Seed,
            Cutoff = args.GetValue(cutoff),
            Match = args.GetValue(match),
            Scenery = [.. drive.Run.Scenery.Select(DrawnLine.Of)],
        };

        string path = args.GetValue(folder) ?? Path.Combine("out", Formats.Text.PlainText.FileName(info.Name));
        using var output = RunFolder.ForSimulation(path, [.. drive.File.Inputs, .. chosen.File.Inputs]);
        bool hasShapes = RecordingFolder.Write(output, drive.Run);
        var scoring = new RunOptions { Cutoff = info.Cutoff, Match = info.Match };
        var result = TrackerException.WithSeed(drive.Seed, () => Runner.Run(playback, drive.Run, scoring));
        var metrics = ResultFiles.ToDocument(result.Scores);
        TracksFile.Write(output.PathTo(TracksCsv.Name), result.Tracks, playback.Recording.Rig, hasShapes, chosen.Setup.ReportsTentative);
        JsonFormat.Write(output.PathTo(ResultFiles.Metrics), metrics);
        RunFolder.Write(output, info, result.Health, playback.Diagnostics!.Finish());
        string page = Path.GetFileName(Report.Write(output.Staging));
        RunFolder.CommitRecording(output);

        terminal.Line($"{info.Name}: {drive.Scenario.Duration} s, seed {info.Seed}, tracker {chosen.File.Name}");
        terminal.Line();
        if (playback.Diagnostics.WhyNoneReported(result.Tracks.Count, chosen.Setup.Options) is { } why)
            terminal.Warn(why);
        ScoresView.Show(result.Scores, terminal);
        FaultsView.Show(result.Health, terminal);
        terminal.Line();
        terminal.Line($"Watch it in {Path.Combine(path, page)}");
        terminal.Result(metrics);
        return ExitStatus.Done;
    }
}
