using System.CommandLine;
using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Reports;
using Fusim.Reports.Runs;

namespace Fusim.Cli.Commands;

internal sealed class ReportCommand : FusimCommand
{
    private readonly Argument<string> folder;
    private readonly Option<double> from, to;

    public ReportCommand()
        : base(
            "report",
            "Draw the page of a run, a tracked recording or a study.",
            "fusim report out/tracked",
            "fusim report out/long-drive --from 600 --to 660")
    {
        folder = AddArgument<string>("DIR", "The --out folder of run, track or study.");
        from = AddOption(Seconds("--from", "Start the replay here, so that a part of a long run shows every frame."));
        to = AddOption(Seconds("--to", "End the replay here."));
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        double Given(Option<double> option, double otherwise) => args.GetResult(option) is null ? otherwise : args.GetValue(option);

        var window = new TimeWindow(Given(from, TimeWindow.All.From), Given(to, TimeWindow.All.To));
        string page = Report.Write(args.GetRequiredValue(folder), window);
        terminal.Line($"Wrote {page}");
        terminal.Result(new JsonObject { ["report"] = page });
        return ExitStatus.Done;
    }

    private static Option<double> Seconds(string name, string description)
    {
        var option = SharedOptions.Number(name, "SECONDS", description, 0, -1e9, 1e9);
        option.DefaultValueFactory = null;
        return option;
    }
}
