using Fusim.Fusion;
using Fusim.Metrics;

namespace Fusim.Studies;

/// <summary>How a run is tracked and scored.</summary>
public sealed record RunOptions
{
    /// <summary>The default tracker if absent.</summary>
    public TrackerOptions? Tracker { get; init; }

    /// <summary>The seed of the simulated noise; the scenario's own if absent.</summary>
    public long? Seed { get; init; }

    /// <summary>The ids of the sensors that the tracker is given; all if absent. The truth stays that of the whole rig.</summary>
    public IReadOnlyList<string>? Sensors { get; init; }

    /// <summary>Frames of tracks, and of truth, a second.</summary>
    public double RateHz { get; init; } = 10;

    /// <summary>Metres from which a track no longer matches an object.</summary>
    public double Cutoff { get; init; } = 2;

    internal ScoreExtras Extras { get; init; } = ScoreExtras.All;
}

/// <summary>What one run gave.</summary>
/// <param name="Tracks">The frames that have any track, in order of time.</param>
/// <param name="Health">What the tracker made of its sensors.</param>
/// <param name="Scores">The tracks against the truth.</param>
public sealed record RunResult(IReadOnlyList<TrackFrame> Tracks, HealthReport Health, Scores Scores);
