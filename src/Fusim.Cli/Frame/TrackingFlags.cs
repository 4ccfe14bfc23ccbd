using System.CommandLine;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Studies;

namespace Fusim.Cli.Frame;

/// <summary>The options that choose a tracker and what it is given.</summary>
internal sealed class TrackingFlags
{
    private readonly Option<string?> tracker = SharedOptions.Tracker();
    private readonly Option<string[]?> sensors = SharedOptions.Sensors();
    private readonly Option<string[]> set = SharedOptions.Set();

    /// <summary>Adds the options to a command.</summary>
    public TrackingFlags(Command command)
    {
        command.Add(tracker);
        command.Add(sensors);
        command.Add(set);
    }

    public Tracking Get(ParseResult args, Terminal terminal, params Override[] further)
    {
        var file = TrackerFile.Open(args.GetValue(tracker));
        Override[] overrides = [.. args.Overrides(set), .. further];
        var setup = file.Prepare(overrides);
        foreach (string warning in IgnoredSettings.Among(overrides, file, overrides))
            terminal.Warn(warning);
        TrackerPrograms.Announce(file, terminal);
        return new Tracking(file, setup, args.CommaList(sensors), overrides, terminal);
    }
}
