using System.CommandLine;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Settings;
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

    public Tracking Get(ParseResult args, Terminal terminal, params Override[] further)
    {
        var file = TrackerFile.Open(args.GetValue(tracker));
        Override[] overrides = [.. args.Overrides(set), .. further];
        var setup = file.Prepare(overrides);
        foreach (string doubt in IgnoredSettings.Among(overrides, file, overrides))
            terminal.Warn(doubt);
        Programs.Announce(file, terminal);
        return new Tracking(file, setup, args.SensorIds(sensors), overrides, terminal);
    }
}

/// <summary>What <see cref="TrackingFlags"/> chose. Disposal ends a program's processes.</summary>
internal sealed record Tracking(TrackerFile File, TrackerSetup Setup, string[]? Sensors, Override[] Overrides, Terminal Terminal)
    : IDisposable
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
        InputException.Guard(File.Source, () => Setup.Options?.CheckSensorIds(recording.Rig));
        Programs.ShowLog(File, Terminal);
        return new(Select(recording, Sensors), new RunOptions { RateHz = rateHz }.With(Setup), diagnose: true);
    }

    public void Dispose() => File.Own?.Stop();

    /// <summary>The part of run.json that these options decide.</summary>
    public RunInfo Describe(Playback playback, double rateHz) => new()
    {
        Tracker = File.Source,
        Sensors = Sensors is null ? null : [.. playback.Recording.Rig.Sensors.Select(sensor => sensor.Id)],
        Rate = rateHz,
        Set = Array.ConvertAll(Overrides, change => change.ToString()),
    };
}
