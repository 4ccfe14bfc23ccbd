using System.CommandLine;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Studies;
using Fusim.Studies.Runs;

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

    public Tracking Get(ParseResult args, Terminal terminal)
    {
        var file = TrackerFile.Open(args.GetValue(tracker));
        var overrides = args.Overrides(set);
        var options = file.Bind(overrides);
        foreach (string doubt in IgnoredSettings.Among(overrides, options, file.Name))
            terminal.Warn(doubt);
        return new Tracking(file, options, args.SensorIds(sensors), overrides);
    }
}

/// <summary>What <see cref="TrackingFlags"/> chose.</summary>
internal sealed record Tracking(TrackerFile File, TrackerOptions Options, string[]? Sensors, Override[] Overrides)
{
    public static Recording Select(Recording recording, string[]? sensors)
    {
        try
        {
            return recording.Only(sensors);
        }
        catch (SettingException error)
        {
            throw new InputException("--sensors", error.Problem);
        }
    }

    public Playback Play(Recording recording, double rateHz)
    {
        InputException.Guard(File.Source, () => Options.CheckSensorIds(recording.Rig));
        return new(Select(recording, Sensors), new RunOptions { Tracker = Options, RateHz = rateHz }, diagnose: true);
    }

    /// <summary>The part of run.json that these options decide.</summary>
    public RunInfo Describe(Playback playback, double rateHz) => new()
    {
        Tracker = File.Source,
        Sensors = Sensors is null ? null : [.. playback.Recording.Rig.Sensors.Select(sensor => sensor.Id)],
        Rate = rateHz,
        Set = Array.ConvertAll(Overrides, change => change.ToString()),
    };
}
