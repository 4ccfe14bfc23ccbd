using System.CommandLine;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Formats.Protocol;
using Fusim.Studies;

namespace Fusim.Cli.Commands;

internal sealed class ServeCommand : FusimCommand
{
    private readonly Option<string?> tracker;
    private readonly Option<string[]> set;

    public ServeCommand()
        : base(
            "serve",
            "Track live for another program, which sends scans and gets tracks as lines of JSON on standard input and output.",
            "fusim serve",
            "fusim serve --tracker tuned.json --set tracker.gate=3")
    {
        tracker = AddOption(SharedOptions.Tracker());
        set = AddOption(SharedOptions.Set());
        WritesNoFiles();
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        var (file, changes) = (TrackerFile.Open(args.GetValue(tracker)), args.Overrides(set));
        if (changes.FirstOrDefault(change => !change.IsForTracker) is { } other)
            throw new InputException($"--set {other}", "only paths that start with 'tracker.' apply here. The start message has the rig.");
        file.Prepare(changes);
        foreach (string warning in IgnoredSettings.Among(changes, file, changes))
            terminal.Warn(warning);
        TrackerPrograms.Announce(file, terminal);
        if (!Console.IsInputRedirected)
            terminal.Progress("Waiting for lines of JSON, as docs/protocol.md describes them. The end of input, Ctrl-D, ends it.");

        using var programs = OwnTrackers.KeepRunning([file], CancellationToken.None);
        using Stream input = Console.OpenStandardInput(), output = Console.OpenStandardOutput();
        using var server = new TrackerServer(file, changes, terminal.Warn);
        server.Serve(input, output);
        return ExitStatus.Done;
    }
}
