using System.Runtime.InteropServices;
using Fusim.Fusion;
using Fusim.Fusion.Numerics;
using Fusim.Metrics.Identity;
using Fusim.Simulation;

namespace Fusim.Metrics.Frames;

/// <summary>Matches each frame as GOSPA does and sums what comes of it; passes the similarities on to the identity metrics.</summary>
internal sealed class FrameTally(
    double cutoff, bool toOutline, int frameCount, int rows, IMatchTally[] extras, Action<FrameDetail>? onFrame)
{
    // HOTA's similarity reaches zero at twice the cutoff.
    private readonly NearPairs near = new(2 * cutoff, toOutline);
    private readonly IgnoreFilter ignore = new(cutoff, toOutline);
    private readonly SparseAssignment assignment = new();
    private readonly SimilaritySequence sequence = new(frameCount, rows);
    private readonly List<TargetTally> targets = [];
    private readonly List<Timestamp> times = new(frameCount);
    private readonly List<TruthObject> truthCopy = [];
    private readonly List<Track> trackCopy = [];
    private readonly List<(double Distance, BoxErrors Box)> measures = [];
    private ErrorSums errors;
    private double distance, ospa, nees;
    private int missed, falseTracks, neesSamples;

    public void Add(TruthFrame frame, IReadOnlyList<Track> trackList, (double X, double Y) egoPlace, double egoYaw)
    {
        var truth = SpanOf(frame.Objects, truthCopy);
        var tracks = SpanOf(trackList, trackCopy);
        ignore.Apply(ref truth, ref tracks);
        times.Add(frame.Time);
        foreach (ref readonly var item in truth)
        {
            int target = sequence.AddTruth(item.Id);
            if (target == targets.Count)
                targets.Add(new TargetTally());
            targets[target].AddFrame(frame.Time, item.Occluded);
        }

        foreach (ref readonly var track in tracks)
            sequence.AddTrack(track.Id);

        assignment.Clear(truth.Length, tracks.Length);
        foreach (var (i, j, metres) in near.Find(truth, tracks))
        {
            sequence.AddPair(i, j, 1 - metres / (2 * cutoff));

            // A match saves a miss and a false track, at half the cutoff each.
            if (metres < cutoff)
                assignment.Add(i, j, metres - cutoff);
        }

        assignment.Solve();
        var matched = new MatchedFrame(frame.Time, truth, tracks, sequence.EndFrame().Truth, assignment, Measure(truth, tracks, egoPlace));
        AddMatches(matched, egoYaw);
    }

    public Scores ToScores()
    {
        var switches = new List<IdentitySwitch>();
        var counts = IdentityCounts.Of(sequence, assignment, (frame, target, from, to) =>
        {
            targets[target].IdSwitches++;
            switches.Add(new IdentitySwitch
            {
                Time = times[frame],
                Target = sequence.TruthIds[target],
                From = sequence.TrackIds[from],
                To = sequence.TrackIds[to],
            });
        });

        double frames = Math.Max(1, times.Count);
        return new Scores
        {
            Gospa = (distance + cutoff / 2 * (missed + falseTracks)) / frames,
            GospaLocalisation = distance / frames,
            GospaMissed = cutoff / 2 * missed / frames,
            GospaFalse = cutoff / 2 * falseTracks / frames,
            Ospa = ospa / frames,
            Hota = counts.Hota,
            DetA = counts.DetA,
            AssA = counts.AssA,
            Mota = counts.Mota,
            Motp = 2 * cutoff * (1 - counts.MeanSimilarity),
            IdSwitches = counts.Clear.Switches,
            Fragmentations = counts.Clear.Fragmentations,
            Idf1 = counts.Idf1,
            Rmse = errors.ToRmse(),
            Nees = neesSamples > 0 ? nees / neesSamples : null,
            NeesSamples = neesSamples,
            Frames = times.Count,
            Missed = missed,
            FalseTracks = falseTracks,
            Availability = errors.Count + missed > 0 ? (double)errors.Count / (errors.Count + missed) : null,
            Targets = new OrderedDictionary<string, TargetScores>(
                targets.Select((target, i) => KeyValuePair.Create(sequence.TruthIds[i], target.ToScores()))),
            Switches = switches,
        };
    }

    /// <summary>What is costly to work out of each matched object, so that it is done once for all the tallies.</summary>
    private ReadOnlySpan<(double, BoxErrors)> Measure(ReadOnlySpan<TruthObject> truth, ReadOnlySpan<Track> tracks, (double, double) ego)
    {
        CollectionsMarshal.SetCount(measures, truth.Length);
        for (int i = 0; i < truth.Length; i++)
        {
            if (assignment.ColumnOf(i) is not (>= 0 and var j))
                continue;
            double dx = tracks[j].X - truth[i].X, dy = tracks[j].Y - truth[i].Y;
            double metres = toOutline ? GroundBox.Of(truth[i]).DistanceTo(tracks[j].X, tracks[j].Y) : Math.Sqrt(dx * dx + dy * dy);
            measures[i] = (metres, BoxErrors.Of(truth[i], tracks[j], ego));
        }

        return CollectionsMarshal.AsSpan(measures);
    }

    private void AddMatches(in MatchedFrame frame, double yaw)
    {
        var (sin, cos) = Math.SinCos(yaw);
        int matches = 0;
        double metres = 0;
        for (int i = 0; i < frame.Truth.Length; i++)
        {
            if (frame.TrackOf(i) < 0)
                continue;
            var match = frame.MatchOf(i, cos, sin);
            matches++;
            metres += match.Distance;
            errors.Add(match);
            targets[frame.Targets[i]].AddMatch(frame.Time, match);
            if (match.Nees is var sample && double.IsFinite(sample))
                (nees, neesSamples) = (nees + sample, neesSamples + 1);
        }

        foreach (var extra in extras)
            extra.Add(frame);
        distance += metres;
        missed += frame.Truth.Length - matches;
        falseTracks += frame.Tracks.Length - matches;
        int most = Math.Max(frame.Truth.Length, frame.Tracks.Length);
        ospa += most > 0 ? (metres + cutoff * (most - matches)) / most : 0;
        onFrame?.Invoke(Describe(frame, cos, sin, metres));
    }

    private FrameDetail Describe(in MatchedFrame frame, double cos, double sin, double metres)
    {
        var (matches, missedObjects, unmatchedTracks) = (new List<MatchDetail>(), new List<TruthObject>(), new List<Track>());
        frame.CollectUnmatched(missedObjects, unmatchedTracks);
        for (int i = 0; i < frame.Truth.Length; i++)
        {
            if (frame.TrackOf(i) >= 0)
                matches.Add(frame.MatchOf(i, cos, sin));
        }

        var (missedPart, falsePart) = (cutoff / 2 * missedObjects.Count, cutoff / 2 * unmatchedTracks.Count);
        return new FrameDetail(frame.Time, matches, missedObjects, unmatchedTracks, metres, missedPart, falsePart)
        {
            Ignored = [.. ignore.Ignored],
            Excused = [.. ignore.Excused],
        };
    }

    private static ReadOnlySpan<T> SpanOf<T>(IReadOnlyList<T> items, List<T> copy)
    {
        if (items is T[] array)
            return array;
        if (items is List<T> list)
            return CollectionsMarshal.AsSpan(list);
        copy.Clear();
        copy.AddRange(items);
        return CollectionsMarshal.AsSpan(copy);
    }
}
