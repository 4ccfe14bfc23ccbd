using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Settings;
using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Studies;
using Fusim.Studies.Runs;

namespace Fusim.Cli.Frame;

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
        TrackerPrograms.ShowLog(File, Terminal);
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
