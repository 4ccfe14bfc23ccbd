using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Metrics.Frames;
using Fusim.Simulation;
using Fusim.Simulation.Paths;

namespace Fusim.Metrics.Safety;

/// <summary>Each object's safety figures: how near it came to the ego, and how early and how steadily it was tracked before.</summary>
/// <param name="ego">The true ego, where that is known.</param>
/// <param name="box">The ego's.</param>
/// <param name="known">The encounters as the simulator found them; null to find them from the truth.</param>
internal sealed class SafetyTally(EgoHistory ego, EgoBox box, IReadOnlyDictionary<string, Encounter>? known) : IMatchTally
{
    private readonly List<Followed> objects = [];
    private Timestamp? lastTime;

    /// <summary>An object's box beside the ego's. Without a size it is a point, and without a heading it faces as it moves.</summary>
    public static RelativeBox Place(EgoBox box, in Movement ego, in TruthObject item)
    {
        var heading = (item.Yaw ?? item.Shape?.Yaw) is { } yaw ? Vec.FromAngle(yaw) : new Vec(item.Vx, item.Vy).Unit;
        return box.Place(ego, new(item.X, item.Y), heading, item.Shape?.Length ?? 0, item.Shape?.Width ?? 0);
    }

    public void Add(in MatchedFrame frame)
    {
        var state = ego.At(frame.Time);
        var pose = new Movement(new(state.X, state.Y), default, Vec.FromAngle(state.Yaw));
        for (int i = 0; i < frame.Truth.Length; i++)
        {
            ref readonly var item = ref frame.Truth[i];
            if (frame.Targets[i] == objects.Count)
                objects.Add(new Followed(item.Id, known?.GetValueOrDefault(item.Id)));
            var followed = objects[frame.Targets[i]];
            bool returns = followed.LastSeen is not null && followed.LastSeen != lastTime;
            if (returns)
                followed.Leave();
            followed.Approach?.Add(frame.Time, Place(box, pose, item), new Vec(item.Vx, item.Vy).Dot(pose.Heading));
            if (followed.Add(frame.Time, item.Occluded, isMatched: frame.TrackOf(i) >= 0))
                followed.RangeAtTrack = Place(box, pose, item).Gap;
        }

        lastTime = frame.Time;
    }

    public void AddTo(Scores scores)
    {
        if (known?.Where(pair => pair.Value.Gap == 0 && !scores.Targets.ContainsKey(pair.Key)).Take(5).ToList() is [_, ..] unseen)
        {
            string ids = string.Join(", ", unseen.Select(pair => pair.Key));
            scores.Warnings =
                [.. scores.Warnings, $"The ego touches what is never in the truth, and so has no figures: {ids}. Give --region."];
        }

        foreach (var followed in objects)
        {
            var (encounter, target) = (followed.Leave(), scores.Targets[followed.Id]);
            target.ClosestApproach = encounter.Gap;
            target.ClosestApproachTime = encounter.Time;
            if (followed.FirstMatch is not { } match)
                continue;
            target.RangeAtTrack = followed.RangeAtTrack;
            target.TtcAtTrack = encounter.Time.SecondsSince(match);
            target.DecelerationAtTrack = Braking.Needed(ego, match, encounter);
            target.LongestLoss = followed.LongestLossBefore(encounter.Gap == 0 ? encounter.Time : null);
        }

        // Of several that come equally near, as all that are hit do, the one that is tracked latest counts.
        var gaps = known?.Select(pair => (Id: pair.Key, pair.Value.Gap)) ?? [];
        scores.Conflict = gaps.Concat(objects.Select(one => (one.Id, Gap: scores.Targets[one.Id].ClosestApproach!.Value)))
            .OrderBy(one => one.Gap).ThenBy(one => scores.Targets.GetValueOrDefault(one.Id)?.TtcAtTrack)
            .Select(one => ((string, double)?)one).FirstOrDefault();
    }

    private sealed class Followed(string id, Encounter? known)
    {
        private readonly List<(Timestamp From, Timestamp To)> losses = [];
        private Timestamp? lostSince;
        private bool wasVisible;

        public string Id => id;

        public Approach? Approach { get; } = known is null ? new() : null;

        public Timestamp? LastSeen { get; private set; }

        public Timestamp? FirstMatch { get; private set; }

        public double RangeAtTrack { get; set; }

        /// <summary>True for the first match. A match before any sensor could see the object is chance, and does not count.</summary>
        public bool Add(Timestamp time, bool occluded, bool isMatched)
        {
            LastSeen = time;
            wasVisible |= !occluded;
            if (FirstMatch is null)
                return (FirstMatch = wasVisible && isMatched ? time : null) is not null;
            if (isMatched)
                EndLoss();
            else
                lostSince ??= time;
            return false;
        }

        /// <summary>It has left the truth, for now or for good.</summary>
        public Encounter Leave()
        {
            EndLoss();
            return known ?? Approach!.Finish();
        }

        public double LongestLossBefore(Timestamp? end) =>
            losses.Select(loss => (end < loss.To ? end.Value : loss.To).SecondsSince(loss.From)).Append(0).Max();

        private void EndLoss()
        {
            if (lostSince is { } since)
                losses.Add((since, LastSeen!.Value));
            lostSince = null;
        }
    }
}
