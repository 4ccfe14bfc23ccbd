using Fusim.Fusion.Numerics;

namespace Fusim.Metrics.Identity;

/// <summary>Told of each identity switch, by the numbers that the sequence gave.</summary>
internal delegate void SwitchHandler(int frame, int truth, int fromTrack, int toTrack);

/// <summary>The counts behind MOTA and MOTP (Bernardin and Stiefelhagen), by TrackEval's rules.</summary>
internal readonly record struct ClearMot(int Matches, double Similarity, int Switches, int Fragmentations)
{
    // More than any rearrangement of similarities can gain, so the last frame's pairs are kept first.
    private const double KeepBonus = 1000;

    public static ClearMot Of(SimilaritySequence sequence, SparseAssignment assignment, SwitchHandler? onSwitch)
    {
        // Steps count only the frames that have both truth and tracks, from 1; an object never matched has step 0.
        var last = new (int Track, int Step)[sequence.TruthIds.Count];
        int step = 1, matches = 0, switches = 0, fragmentations = 0;
        double similarity = 0;
        for (int index = 0; index < sequence.FrameCount; index++)
        {
            var frame = sequence[index];
            if (frame.Truth.IsEmpty || frame.Tracks.IsEmpty)
                continue;
            step++;
            assignment.Clear(frame.Truth.Length, frame.Tracks.Length);
            foreach (var pair in frame.Pairs)
            {
                bool kept = last[frame.Truth[pair.Row]] == (frame.Tracks[pair.Column], step - 1);
                if (pair.Similarity >= SimilaritySequence.MatchThreshold)
                    assignment.Add(pair.Row, pair.Column, -pair.Similarity - (kept ? KeepBonus : 0));
            }

            assignment.Solve();
            foreach (var pair in frame.Pairs)
            {
                if (assignment.ColumnOf(pair.Row) != pair.Column)
                    continue;
                int truth = frame.Truth[pair.Row], track = frame.Tracks[pair.Column];
                var before = last[truth];
                last[truth] = (track, step);
                matches++;
                similarity += pair.Similarity;
                if (before.Step > 0 && before.Step < step - 1)
                    fragmentations++;
                if (before.Step > 0 && before.Track != track)
                {
                    switches++;
                    onSwitch?.Invoke(index, truth, before.Track, track);
                }
            }
        }

        return new ClearMot(matches, similarity, switches, fragmentations);
    }

    public static ClearMot operator +(ClearMot a, ClearMot b) =>
        new(a.Matches + b.Matches, a.Similarity + b.Similarity, a.Switches + b.Switches, a.Fragmentations + b.Fragmentations);
}
