using System.CommandLine;
using Fusim.Cli.Frame;
using Fusim.Cli.Views;
using Fusim.Formats;
using Fusim.Formats.Output;
using Fusim.Formats.Recordings.Geo;
using Fusim.Formats.Results;
using Fusim.Formats.Settings;
using Fusim.Studies.Runs;

namespace Fusim.Cli.Commands;

internal sealed class TrackCommand : FusimCommand
{
    private readonly Argument<string> source;
    private readonly Option<string> folder;
    private readonly TrackingFlags tracking;
    private readonly Option<double> rate;
    private readonly Option<bool> tentative;
    private readonly ReadFlags reading;

    public TrackCommand()
        : base(
            "track",
            "Track a recording, and say how well each sensor agrees with the tracks.",
            "fusim track out/drive --out out/tracked",
            "fusim track my-log --out out/tracked --time-unit ms --angle-unit deg --skip-bad-rows",
            "fusim track my-log --out out/tracked --tracker tuned.json --set sensors.radar.sigma.range=0.5")
    {
        source = AddArgument<string>("RECORDING", "A folder with rig.json, detections.csv and, for a moving rig, ego.csv.");
        folder = AddOption(SharedOptions.OutFolder());
        tracking = new TrackingFlags(this);
        Add(new Option<string?>(SceneFlags.RigName)
        {
            Description = $"In place of the recording's rig.json, use {SceneFlags.RigChoices}.",
            HelpName = "NAME_OR_FILE",
        });
        rate = AddOption(SharedOptions.Rate());
        tentative = AddOption(
            new Option<bool>("--tentative") { Description = "Write the unconfirmed tracks too, and the column 'confirmed'." });
        reading = new ReadFlags(this);
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        using var chosen = tracking.Get(args, terminal, args.GetValue(tentative) ? [TrackerSetup.WithTentative] : []);
        var options = reading.Get(args, terminal);
        string from = args.GetRequiredValue(source), path = args.GetRequiredValue(folder);
        var rig = chosen.Overrides.LastOrDefault(SharedRig.IsNamedBy) is { } named ? SharedRig.Read(named.Value, "") : null;
        var changes = Array.FindAll(chosen.Overrides, change => !SharedRig.IsNamedBy(change));
        var stored = RecordingFolder.OpenWith(rig, from, options, changes);
        var recording = args.Given(rate) is null ? stored.Recording : stored.Recording with { KeyFrames = null };
        var playback = chosen.Play(recording, args.GetValue(rate));

        using var output = RunFolder.ForTracks(path, from, [.. stored.Inputs, .. chosen.File.Inputs]);
        long rows = TracksFile.Write(
            output.PathTo(TracksCsv.Name), playback.Frames(), playback.Recording.Rig, stored.HasShapes, chosen.Setup.ReportsTentative);
        var (health, diagnostics) = (playback.Health, playback.Diagnostics!.Finish());
        var info = chosen.Describe(playback, args.GetValue(rate)).At(recording.KeyFrames).ReadWith(options) with
        {
            Name = Path.GetFileName(RealPath.Of(from)),
            Recording = Relative(path, from),
            Rig = rig?.FilePath is { } rigPath ? Relative(path, rigPath) : rig?.Source,
            Set = Array.ConvertAll(changes, change => change.ToString()),
            Origin = stored.EgoSource.Origin is { } origin ? OriginFile.Of(origin) : null,
        };
        RunFolder.Write(output, info, health, diagnostics);
        RunFolder.Commit(output);

        if (playback.Diagnostics.WhyNoneReported(rows, chosen.Setup.Options) is { } why)
            terminal.Warn(why);
        DiagnosticsView.Show(diagnostics, terminal);
        FaultsView.Show(health, terminal);
        terminal.Line();
        terminal.Line($"Wrote {rows} rows to {Path.Combine(path, TracksCsv.Name)}. To watch them: fusim report {path}");
        var result = diagnostics.WithoutSeries().ToDocument();
        result["rows"] = rows;
        result["ego"] = stored.EgoSource.ToNode();
        result["faults"] = ResultFiles.ToDocument(health)["faults"]!.DeepClone();
        terminal.Result(result);
        return ExitStatus.Done;
    }

    private static string Relative(string folder, string path) =>
        Path.GetRelativePath(RealPath.Of(folder), RealPath.Of(path)).Replace(Path.DirectorySeparatorChar, '/');
}
