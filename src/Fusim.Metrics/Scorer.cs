using Fusim.Fusion;
using Fusim.Metrics.Health;
using Fusim.Simulation;

namespace Fusim.Metrics;

/// <summary>Compares tracks with the truth.</summary>
public static class Scorer
{
    /// <summary>Scores tracks at each time in the truth, interpolating those that are on another clock.</summary>
    /// <param name="truth">In order of time; read once.</param>
    /// <param name="tracks">In order of time, each frame with a list of its own. Empty frames may be left out.</param>
    /// <param name="options">A cutoff of 2 m and no ego, unless given.</param>
    /// <exception cref="SettingException">The cutoff is not positive, or the tracks have no time in common with the truth.</exception>
    public static Scores Score(IEnumerable<TruthFrame> truth, IEnumerable<TrackFrame> tracks, ScoreOptions? options = null) =>
        Score(truth, tracks, options, onFrame: null);

    /// <summary>Also gives each frame's matches to <paramref name="onFrame"/>.</summary>
    internal static Scores Score(
        IEnumerable<TruthFrame> truth, IEnumerable<TrackFrame> tracks, ScoreOptions? options, Action<FrameDetail>? onFrame)
    {
        ArgumentNullException.ThrowIfNull(truth);
        ArgumentNullException.ThrowIfNull(tracks);
        options ??= new ScoreOptions();
        if (!(options.Cutoff > 0 && double.IsFinite(options.Cutoff)))
            throw new SettingException("cutoff", "must be a positive number of metres, such as 2.");
        Require.Defined(options.Match, "match");
        Require.Positive(options.Region, 1e9, "region");
        options.EgoBox?.Validate();

        var truthFrames = truth as IReadOnlyList<TruthFrame> ?? [.. truth];
        var scores = new ScoringPass(truthFrames, tracks as IReadOnlyList<TrackFrame> ?? [.. tracks], options).Score(onFrame);
        if (options is { InjectedFaults: { } injected, Health: { } health })
            scores.Faults = FaultScoring.Score(injected, health.Faults);
        return scores;
    }
}
