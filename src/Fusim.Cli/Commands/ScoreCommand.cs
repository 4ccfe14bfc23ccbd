using System.CommandLine;
using Fusim.Cli.Frame;
using Fusim.Cli.Views;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Output;
using Fusim.Formats.Recordings;
using Fusim.Formats.Results;
using Fusim.Metrics;
using Fusim.Simulation;
using Fusim.Studies.Runs;

namespace Fusim.Cli.Commands;

internal sealed class ScoreCommand : FusimCommand
{
    private readonly Argument<string> truthPath, tracksPath;
    private readonly Option<double> cutoff, region;
    private readonly Option<MatchTo> match;
    private readonly Option<EgoBox?> egoBox;
    private readonly Option<string?> egoPath, outPath;
    private readonly BenchmarkScoring benchmarks;
    private readonly ReadFlags reading;

    public ScoreCommand()
        : base(
            "score",
            "Score tracks against the truth.",
            "fusim score out/drive/truth.csv out/tracked/tracks.csv",
            "fusim score truth.csv tracks.csv --cutoff 1 --json",
            "fusim score label_02 results --protocol kitti --class pedestrian",
            "fusim score nuscenes/v1.0-mini result.json --protocol nuscenes")
    {
        truthPath = AddArgument<string>("TRUTH.csv", "Where the objects were: time, id, x, y and, if known, vx and vy.");
        tracksPath = AddArgument<string>("TRACKS.csv", "The tracks, from fusim or any other tracker, with the same columns.");
        cutoff = AddOption(SharedOptions.Cutoff());
        match = AddOption(SharedOptions.Match());
        egoPath = AddOption(new Option<string?>("--ego")
        {
            Description = "The ego's states, for errors along and across its heading; the ego.csv beside the truth if absent.",
            HelpName = "FILE",
        });
        egoBox = AddOption(SceneFlags.EgoBox());
        region = AddOption(SceneFlags.Region("Score only the objects and tracks within this distance of the ego."));
        outPath = AddOption(new Option<string?>("--out", "-o") { Description = "Also write the metrics as JSON.", HelpName = "FILE" });
        benchmarks = new BenchmarkScoring(this);
        reading = new ReadFlags(this);
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        var options = reading.Get(args, terminal);
        string truthFile = args.GetRequiredValue(truthPath), tracksFile = args.GetRequiredValue(tracksPath);
        if (benchmarks.TryRun(args, truthFile, tracksFile, args.GetValue(outPath), options, terminal))
            return ExitStatus.Done;
        var truth = TruthCsv.Read(truthFile, options);
        if (truth.Count == 0)
            throw new InputException(truthFile, "there are no rows, so there is nothing to score. Check that it is the right file.");

        var tracks = RunFolder.ReadTracks(tracksFile, options);
        string? ego = args.GetValue(egoPath) ?? RecordingTables.FindEgo(Path.GetDirectoryName(truthFile) is { Length: > 0 } at ? at : ".");
        string? injected = Beside(truthFile, ResultFiles.Injected);
        string? health = RunFolder.IsTracksOfRun(tracksFile) ? Beside(tracksFile, ResultFiles.Health) : null;
        string beside = Path.GetDirectoryName(Path.GetFullPath(truthFile))!;
        var scoring = new ScoreOptions
        {
            Cutoff = args.GetValue(cutoff),
            Match = args.GetValue(match),
            Ego = ego is null ? [] : EgoCsv.Read(ego, options),
            EgoBox = args.GetValue(egoBox),
            Region = args.Given(region),
            Facts = SceneFiles.Read(beside),
            InjectedFaults = injected is null ? null : ResultFiles.ReadInjected(injected),
            Health = injected is null || health is null ? null : ResultFiles.ReadHealth(health),
        };
        var scores = InputException.Guard(tracksFile, () => Scorer.Score(truth, tracks, scoring));

        var metrics = ResultFiles.ToDocument(scores);
        string?[] inputs = [truthFile, tracksFile, ego, injected, health, .. SceneFiles.PathsIn(beside)];
        if (args.GetValue(outPath) is { } path)
            OutputFile.WriteText(path, FileKind.Metrics, JsonFormat.ToText(metrics), inputs.OfType<string>());
        ScoresView.Show(scores, terminal);
        terminal.Result(metrics);
        return ExitStatus.Done;
    }

    private static string? Beside(string file, string name) =>
        Path.GetDirectoryName(file) is { } folder ? RecordingFolder.Find(folder.Length == 0 ? "." : folder, name) : null;
}
