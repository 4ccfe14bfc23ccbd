using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Metrics.Frames;
using Fusim.Metrics.Safety;
using Fusim.Simulation;

namespace Fusim.Metrics;

/// <summary>Takes truth and tracks through the frames, with what the options add: the ego, its box and the region.</summary>
internal sealed class ScoringPass
{
    private readonly ScoreOptions options;
    private readonly IReadOnlyList<TrackFrame> tracks;
    private readonly IReadOnlyList<TruthFrame> truth;
    private readonly IReadOnlyList<EgoState> egoStates;
    private readonly EgoHistory recordedEgo, trueEgo;
    private readonly EgoBox? box;
    private readonly RegionFilter? region;

    public ScoringPass(IReadOnlyList<TruthFrame> truth, IReadOnlyList<TrackFrame> tracks, ScoreOptions options)
    {
        (this.options, this.tracks) = (options, tracks);
        egoStates = options.Ego as IReadOnlyList<EgoState> ?? [.. options.Ego];
        recordedEgo = HeldEgo.HistoryOf(egoStates);
        trueEgo = options.Facts?.TrueEgo is { } exact ? HeldEgo.HistoryOf(exact) : recordedEgo;
        box = options.EgoBox ?? options.Facts?.EgoBox ?? (egoStates.Count > 0 ? EgoBox.Car : null);
        if (new[] { options.Region, options.Facts?.Region }.Min() is { } radius)
            region = new RegionFilter(radius, options.Cutoff, trueEgo);
        this.truth = options.Region is null ? truth : [.. truth.Select(region!.Crop)];
    }

    public Scores Score(Action<FrameDetail>? onFrame)
    {
        List<IMatchTally> extras = [.. OfTheScene()];
        if (options.Match == MatchTo.Centre)
            extras.Add(new OutlineMissTally(options.Cutoff));
        if (options.Extras.HasFlag(ScoreExtras.Breakdown))
            extras.Add(new BreakdownTally(options.Cutoff, trueEgo));

        // The simulator's encounters hold only for the ego box that it used.
        if (options.Extras.HasFlag(ScoreExtras.Safety) && box is not null)
            extras.Add(new SafetyTally(trueEgo, box, box == options.Facts?.EgoBox ? options.Facts.Encounters?.Value : null));

        var scores = Score(truth, extras, onFrame is null || region is null
            ? onFrame
            : detail => onFrame(detail with { Excused = [.. detail.Excused, .. region.Outside] }));
        if (options.Extras.HasFlag(ScoreExtras.Visible))
        {
            var visible = truth.Any(HasHidden) ? Score([.. truth.Select(IgnoreHidden)], OfTheScene(), null) : scores;
            scores.Visible = visible with
            {
                Targets = new Dictionary<string, TargetScores>(),
                Switches = [],
                Warnings = [],
                Classes = null,
                Ranges = null,
            };
        }

        return scores;
    }

    private static bool HasHidden(TruthFrame frame) => frame.Objects.Any(item => item.Occluded);

    private static TruthFrame IgnoreHidden(TruthFrame frame) => HasHidden(frame)
        ? frame with { Objects = frame.Objects.Select(item => item with { Ignore = item.Ignore || item.Occluded }).ToArray() }
        : frame;

    // The tracker placed its tracks by the recorded ego, so they are compared with the recorded path, not the true one.
    private IMatchTally[] OfTheScene() => box is null ? [] : [new FalseInPathTally(recordedEgo, box)];

    private Scores Score(IReadOnlyList<TruthFrame> frames, IReadOnlyList<IMatchTally> extras, Action<FrameDetail>? onFrame)
    {
        var clock = new TrackClock(frames, tracks);
        var heading = new EgoHeading(egoStates);
        int rows = frames.Sum(frame => frame.Objects.Count);
        var tally = new FrameTally(options.Cutoff, options.Match == MatchTo.Outline, frames.Count, rows, [.. extras], onFrame);
        foreach (var frame in frames)
        {
            var (now, ego) = (clock.TracksAt(frame.Time), trueEgo.At(frame.Time));
            tally.Add(frame, region?.Inside(frame, now) ?? now, (ego.X, ego.Y), heading.At(frame.Time));
        }

        var scores = tally.ToScores();
        scores.Warnings = clock.Finish();
        foreach (var extra in extras)
            extra.AddTo(scores);
        return scores;
    }
}
