using System.CommandLine;
using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Cli.Views;
using Fusim.Formats;
using Fusim.Formats.Ros;
using Fusim.Studies.Runs;

namespace Fusim.Cli.Commands;

internal sealed class ImportRosCommand : FusimCommand
{
    private readonly Argument<string> bag;
    private readonly Option<string> folder;
    private readonly RosFlags choices;
    private readonly Option<bool> skipBadRows;

    public ImportRosCommand()
        : base(
            "ros",
            "Make a recording from a ROS 2 bag, in MCAP or SQLite. It needs no ROS.",
            "fusim import ros my-bag --out out/drive",
            "fusim import ros drive.mcap --topics /lidar/detections,/radar/* --ego /odometry/filtered --out out/drive",
            "fusim import ros drive.db3 --truth /ground_truth/objects --tracks /tracking/objects --out out/drive")
    {
        bag = AddArgument<string>("BAG", "A bag's folder, or one .mcap or .db3 file.");
        folder = AddOption(SharedOptions.OutFolder());
        choices = new RosFlags(this);
        skipBadRows = AddOption(SharedOptions.SkipBadRows("messages and chunks"));
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        string path = args.GetRequiredValue(folder);
        var options = new ReadOptions { SkipBadRows = args.GetValue(skipBadRows), Warn = terminal.Warn };

        // Opened first, since a bag may take minutes to read.
        string from = args.GetRequiredValue(bag);
        using var output = RunFolder.Open(path, [from]);
        using var import = new RosImport(from, choices.Get(args), options);
        RosRecording.Write(output, import);
        output.Displaces = [RosRecording.TracksName];
        RunFolder.CommitRecording(output);

        BagView.Show(import, path, terminal);
        JsonObject result = BagView.ToDocument(import);
        result.Insert(0, "out", path);
        terminal.Result(result);
        return ExitStatus.Done;
    }
}
