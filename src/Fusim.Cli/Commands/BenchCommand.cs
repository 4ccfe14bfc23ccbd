using System.CommandLine;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Studies.Runs;

namespace Fusim.Cli.Commands;

internal sealed class BenchCommand : FusimCommand
{
    private const long MostTimedScans = 100_000_000;
    private readonly Argument<string> source;
    private readonly Option<int> passes;
    private readonly TrackingFlags tracking;
    private readonly ReadFlags reading;

    public BenchCommand()
        : base(
            "bench",
            "Time a tracker on a recording, on one thread and without the files.",
            "fusim bench out/drive",
            "fusim bench out/drive --tracker gnn-kalman --passes 21 --json")
    {
        WritesNoFiles();
        source = AddArgument<string>("RECORDING", "A recording's folder.");
        passes = AddOption(
            new Option<int>("--passes") { Description = "Timed passes after warm-up.", HelpName = "N", DefaultValueFactory = _ => 7 });
        tracking = new TrackingFlags(this);
        reading = new ReadFlags(this);
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        using var chosen = tracking.Get(args, terminal);
        string from = args.GetRequiredValue(source);
        var recording = RecordingFolder.Open(from, reading.Get(args, terminal), chosen.Overrides).Recording;
        var bench = new Bench(new Studies.RunOptions().With(chosen.Setup), Tracking.Select(recording, chosen.Sensors));
        if (bench.Scans == 0)
            throw new InputException(from, "there is no scan to time. Choose another recording, or other sensors.");
        long most = Math.Min(MostTimedScans / bench.Scans, 100_000);
        if (args.GetValue(passes) is var count && (count < 1 || count > most))
            throw new InputException("--passes", $"give a number from 1 to {most}.");

        bench.WarmUp();
        var result = bench.Measure(count);
        terminal.Line($"{chosen.File.Name}: {result.Detections} detections in {result.Scans} scans, {result.Passes} passes");
        terminal.Show(new Table()
            .Add("fusion, median pass", Table.Figure(result.FusionSeconds, 6), "s")
            .Add("mean scan", Table.Figure(result.MeanMicros, 2), "us")
            .Add("median scan", Table.Figure(result.P50Micros, 2), "us")
            .Add("99th percentile", Table.Figure(result.P99Micros, 2), "us")
            .Add("slowest scan", Table.Figure(result.MaxMicros, 2), "us")
            .Add("allocated for a scan", Table.Figure(result.AllocatedBytesPerScan, 2), "bytes"));
        if (chosen.File.Program is not null)
            terminal.Line("The times include the pipes and an answer after each scan. The bytes are fusim's, not the program's.");
        var json = JsonFormat.ToNode(result, JsonFormat.Of<BenchResult>(RunsJson.Default));
        json.Insert(0, "tracker", chosen.File.Source);
        terminal.Result(json);
        return ExitStatus.Done;
    }
}
