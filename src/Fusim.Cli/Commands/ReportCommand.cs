using System.CommandLine;
using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Reports;
using Fusim.Reports.Runs;

namespace Fusim.Cli.Commands;

internal sealed class ReportCommand : FusimCommand
{
    private readonly Argument<string> folder;
    private readonly Option<double> from, to, cutoff;
    private readonly Option<string[]> tracks;
    private readonly Option<string?> target;
    private readonly ReadFlags reading;

    public ReportCommand()
        : base(
            "report",
            "Draw the page of a run, a tracked recording or a study, or any tracks on their recording.",
            "fusim report out/tracked",
            "fusim report out/long-drive --from 600 --to 660",
            "fusim report my-log --tracks mine.csv",
            "fusim report out/default --tracks mine=out/mine")
    {
        folder = AddArgument<string>("DIR", "The --out folder of run, track or study; with --tracks, a recording will do.");
        from = AddOption(Seconds("--from", "Start the replay here, so that a part of a long run shows every frame."));
        to = AddOption(Seconds("--to", "End the replay here."));
        tracks = AddOption(new Option<string[]>("--tracks")
        {
            Description = "A CSV of tracks, or another run's folder, to draw beside the run's own. Give it twice for two of your choice.",
            HelpName = "[NAME=]FILE_OR_DIR",
        });
        cutoff = AddOption(SharedOptions.Cutoff().WithoutDefault());
        target = AddOption(
            new Option<string?>("--out", "-o") { Description = "With --tracks, the page; DIR/report.html if absent.", HelpName = "FILE" });
        reading = new ReadFlags(this);
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        var window = new TimeWindow(args.Given(from) ?? TimeWindow.All.From, args.Given(to) ?? TimeWindow.All.To);
        string page = args.GetValue(tracks) is [_, ..] outside ? Compare(args, outside, window, terminal) : Draw(args, window);
        terminal.Line($"Wrote {page}");
        terminal.Result(new JsonObject { ["report"] = page });
        return ExitStatus.Done;
    }

    private string Draw(ParseResult args, TimeWindow window) =>
        Options.Except([from, to]).FirstOrDefault(option => option is not Option<bool> && args.GetResult(option) is { Implicit: false })
            is { } unexpected
            ? throw new InputException(unexpected.Name, "it goes with --tracks. A run's own page is drawn as the run was made.")
            : Report.Write(args.GetRequiredValue(folder), window);

    private string Compare(ParseResult args, string[] given, TimeWindow window, Terminal terminal)
    {
        var (source, options) = (args.GetRequiredValue(folder), reading.Get(args, terminal));
        string page = args.GetValue(target) ?? Path.Combine(source, Report.FileName);
        var outside = Array.ConvertAll(given, one => OutsideTracks.Parse(one, options));
        ComparisonPage.Write(source, outside, options, args.Given(cutoff), window, page);
        return page;
    }

    private static Option<double> Seconds(string name, string description) =>
        SharedOptions.Number(name, "SECONDS", description, 0, -1e9, 1e9).WithoutDefault();
}
