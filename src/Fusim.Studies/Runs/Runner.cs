using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Simulation;
using Fusim.Studies.Runs;

namespace Fusim.Studies;

/// <summary>Simulates, tracks and scores one run, in memory.</summary>
public static class Runner
{
    /// <summary>Simulates a scenario, tracks it and scores the tracks.</summary>
    /// <exception cref="SettingException">The scenario or an option cannot be used.</exception>
    public static RunResult Run(Scenario scenario, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        options ??= new RunOptions();
        long seed = options.Seed ?? scenario.Seed;
        return TrackerException.WithSeed(seed, () => Run(Simulator.Run(scenario, seed, options.RateHz), options));
    }

    /// <summary>Tracks and scores a drive that is already simulated, so that several trackers can be given the same one.</summary>
    /// <exception cref="SettingException">An option cannot be used.</exception>
    public static RunResult Run(SimulatedRun drive, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(drive);
        options ??= new RunOptions();
        return Run(new Playback(drive.Recording, options), drive, options);
    }

    /// <summary>Tracks a recording, and scores the tracks against its truth.</summary>
    /// <exception cref="SettingException">An option cannot be used, or the truth is on another clock.</exception>
    public static RunResult Run(Recording recording, IEnumerable<TruthFrame> truth, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(recording);
        options ??= new RunOptions();
        return Run(new Playback(recording, options), truth, options.Scoring);
    }

    /// <summary>Tracks a recording as its frames are read, in bounded memory. Frames with no track are left out.</summary>
    /// <exception cref="SettingException">An option cannot be used.</exception>
    public static IEnumerable<TrackFrame> Track(Recording recording, RunOptions? options = null)
    {
        foreach (var frame in new Playback(recording, options ?? new RunOptions()).Frames())
            yield return frame;
    }

    internal static RunResult Run(Playback playback, SimulatedRun drive, RunOptions options) =>
        Run(playback, drive.Truth, options.Scoring with { InjectedFaults = drive.Faults, Facts = drive.Facts });

    internal static RunResult Run(Playback playback, IEnumerable<TruthFrame> truth, ScoreOptions scoring)
    {
        List<TrackFrame> tracks = [.. playback.Frames()];
        var health = playback.Health;

        // The recorded ego, not the true one, so that scoring the written files gives the same figures.
        scoring = scoring with { Ego = playback.Recording.Ego, Health = health };
        return new RunResult(tracks, health, Scorer.Score(truth, tracks, scoring));
    }
}
