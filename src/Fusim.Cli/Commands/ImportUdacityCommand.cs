using System.CommandLine;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Formats.Udacity;

namespace Fusim.Cli.Commands;

internal sealed class ImportUdacityCommand : ImportRecordingCommand
{
    private readonly Argument<string> file;

    public ImportUdacityCommand()
        : base("udacity", "Make a recording from a LiDAR and radar log of Udacity's course.",
            "fusim import udacity log.txt --out out/udacity") =>
        file = AddArgument<string>("FILE", "Rows of 'L x y time' and 'R range bearing range_rate time', each followed by any truth.");

    protected override void Import(ParseResult args, Terminal terminal, ReadOptions options)
    {
        string path = args.GetRequiredValue(file);
        var (recording, truth) = UdacityFile.Read(path, options);
        Write(args, terminal, recording, truth.Count > 0 ? truth : null, [path]);
    }
}
