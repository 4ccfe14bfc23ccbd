using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Simulation;

namespace Fusim.Reports.Runs;

/// <summary>One moment of the replay. Each track names the object that it was matched to, and each object its track.</summary>
internal sealed record Frame(Timestamp Time, Frame.Estimate[] Tracks, Frame.TrueObject[] Truth)
{
    public static Frame Of(TrackFrame frame)
    {
        var tracks = new Estimate[frame.Tracks.Count];
        for (int i = 0; i < tracks.Length; i++)
            tracks[i] = new Estimate(frame.Tracks[i], null);
        return new Frame(frame.Time, tracks, []);
    }

    public static Frame Of(FrameDetail detail)
    {
        List<Estimate> tracks = [];
        List<TrueObject> truth = [];
        foreach (var match in detail.Matches)
        {
            tracks.Add(new Estimate(match.Track, match.Truth.Id));
            truth.Add(new TrueObject(match.Truth, match.Track.Id));
        }

        foreach (var track in detail.FalseTracks)
            tracks.Add(new Estimate(track, null));
        foreach (var missed in detail.Missed)
            truth.Add(new TrueObject(missed, null));
        tracks.AddRange(detail.Excused.Select(track => new Estimate(track, null) { IsScored = false }));
        truth.AddRange(detail.Ignored.Select(ignored => new TrueObject(ignored, null)));
        tracks.Sort((a, b) => a.Track.Id.CompareTo(b.Track.Id));
        return new Frame(detail.Time, [.. tracks], [.. truth]);
    }

    internal sealed record Estimate(Track Track, string? Object)
    {
        /// <summary>False for one on an ignored object or outside the region, which is neither matched nor false.</summary>
        public bool IsScored { get; init; } = true;
    }

    internal sealed record TrueObject(TruthObject Object, long? Track);
}
