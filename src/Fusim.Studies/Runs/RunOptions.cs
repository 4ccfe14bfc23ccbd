using Fusim.Formats.Recordings;
using Fusim.Formats.Settings;
using Fusim.Fusion;
using Fusim.Fusion.Numerics;
using Fusim.Metrics;
using Fusim.Simulation;

namespace Fusim.Studies;

/// <summary>How a run is tracked and scored.</summary>
public sealed record RunOptions
{
    /// <summary>The default tracker if absent.</summary>
    public TrackerOptions? Tracker { get; init; }

    /// <summary>Makes a tracker of your own for each run, in place of <see cref="Tracker"/>. It gets the chosen sensors' rig.</summary>
    public Func<Rig, ITracker>? CreateTracker { get; init; }

    /// <summary>The seed of the simulated noise; the scenario's own if absent.</summary>
    public long? Seed { get; init; }

    /// <summary>The ids of the sensors that the tracker is given; all if absent. The truth stays that of the whole rig.</summary>
    public IReadOnlyList<string>? Sensors { get; init; }

    /// <summary>Frames of tracks, and of truth, a second. A recording's <see cref="Recording.KeyFrames"/> overrule it.</summary>
    public double RateHz { get; init; } = 10;

    /// <summary>Metres from which a track no longer matches an object.</summary>
    public double Cutoff { get; init; } = 2;

    /// <summary>Whether that distance is to the object's centre or to its outline.</summary>
    public MatchTo Match { get; init; }

    /// <summary>If set, a built-in tracker takes over the arrays of the last one that was built with it.</summary>
    internal ReusedArrays? Arrays { get; init; }

    internal ScoreExtras Extras { get; init; } = ScoreExtras.All;

    internal ScoreOptions Scoring => new() { Cutoff = Cutoff, Match = Match, Extras = Extras };

    internal RunOptions With(TrackerSetup tracker) => this with { Tracker = tracker.Options, CreateTracker = tracker.Create };

    /// <summary>A user's own tracker is spared the conventions that the rig states.</summary>
    internal Recording AsGiven(Recording recording) => CreateTracker is null ? recording : recording.InPlainConvention();

    /// <exception cref="SettingException">Two trackers are given, or an option cannot be used.</exception>
    internal ITracker StartTracker(Rig rig)
    {
        Require.That(Tracker is null || CreateTracker is null, "createTracker", "give either this or the options of a built-in tracker.");
        return CreateTracker is null
            ? Arrays?.Build(() => new Tracker(rig, Tracker)) ?? new Tracker(rig, Tracker)
            : CreateTracker(rig) ?? throw new SettingException("createTracker", "it returned null. Return a new tracker.");
    }
}

/// <summary>What one run gave.</summary>
/// <param name="Tracks">The frames that have any track, in order of time.</param>
/// <param name="Health">What the tracker made of its sensors.</param>
/// <param name="Scores">The tracks against the truth.</param>
public sealed record RunResult(IReadOnlyList<TrackFrame> Tracks, HealthReport Health, Scores Scores);
