using Fusim.Fusion;
using Fusim.Simulation;
using static Fusim.Metrics.Tests.Make;

namespace Fusim.Metrics.Tests;

[DefaultFloatingPointTolerance(1e-9)]
public class ScorerTests
{
    [Test]
    public void A_frame_with_truth_and_no_tracks_is_a_miss_and_the_reverse_is_a_false_track()
    {
        var scores = Scorer.Score(
            [Truth(0, ("a", 0, 0)), Truth(1, ("a", 0, 0), ("b", 9, 9)), Truth(2)],
            [Tracks(0, (1, 0.6, 0)), Tracks(2, (1, 0, 0))]);

        Assert.That((scores.Missed, scores.FalseTracks, scores.Frames), Is.EqualTo((2, 1, 3)));
        Assert.That((scores.GospaLocalisation, scores.GospaMissed, scores.GospaFalse), Is.EqualTo((0.2, 2 / 3.0, 1 / 3.0)));
        Assert.That(scores.Gospa, Is.EqualTo(1.2));
        Assert.That(scores.Ospa, Is.EqualTo((0.6 + 2 + 2) / 3));
        Assert.That(scores.Mota, Is.EqualTo(0.0));
        Assert.That(scores.Motp, Is.EqualTo(0.6));
        Assert.That(scores.Idf1, Is.EqualTo(0.4));
        Assert.That(scores.Warnings, Is.Empty);
    }

    [Test]
    public void A_track_beyond_the_cutoff_is_a_miss_and_a_false_track()
    {
        var scores = Scorer.Score([Truth(0, ("a", 0, 0))], [Tracks(0, (1, 2.5, 0))]);

        Assert.That((scores.Missed, scores.FalseTracks, scores.Gospa, scores.Mota), Is.EqualTo((1, 1, 2.0, -1.0)));
        Assert.That((scores.Rmse.Position, scores.Motp, scores.Nees, scores.Targets["a"].TimeToTrack),
            Is.EqualTo(default((double?, double?, double?, double?))));

        // The similarity 1 - 2.5 / 4 meets seven of the nineteen thresholds.
        Assert.That(scores.Hota, Is.EqualTo(7 / 19.0));
        Assert.That(Scorer.Score([Truth(0, ("a", 0, 0))], [Tracks(0, (1, 2.5, 0))], new() { Cutoff = 3 }).Gospa, Is.EqualTo(2.5));
    }

    [Test]
    public void Truth_scored_against_itself_is_perfect_even_in_a_crowd_far_from_the_origin()
    {
        var places = Enumerable.Range(0, 400).Select(i => (Id: i, X: 5e6 + i % 20, Y: -5e6 + i / 20)).ToArray();
        var scores = Scorer.Score(
            Enumerable.Range(0, 3).Select(t => Truth(t, [.. places.Select(p => ($"p{p.Id}", p.X + t, p.Y))])),
            Enumerable.Range(0, 3).Select(t => Tracks(t, [.. places.Select(p => ((long)p.Id, p.X + t, p.Y))])));

        Assert.That(new[] { scores.Hota, scores.DetA, scores.AssA, scores.Mota, scores.Idf1, scores.Availability }, Is.All.EqualTo(1.0));
        Assert.That(new[] { scores.Gospa, scores.Ospa, scores.Motp, scores.Rmse.Position, scores.IdSwitches }, Is.All.EqualTo(0.0));
    }

    [TestCase(true, 1)]
    [TestCase(false, 0)]
    public void A_track_that_returns_beside_a_nearer_one_is_a_switch_only_if_the_frame_between_held_a_track(bool held, int switches)
    {
        var scores = Scorer.Score(
            [Truth(0.1, ("a", 0, 0)), Truth(0.2, ("a", 0, 0)), Truth(0.3, ("a", 0, 0))],
            [Tracks(0.1, (1, 0, 0)), .. held ? [Tracks(0.2, (9, 50, 0))] : Array.Empty<TrackFrame>(), Tracks(0.3, (1, 1, 0), (2, 0.1, 0))]);

        Assert.That((scores.IdSwitches, scores.Targets["a"].IdSwitches, scores.Fragmentations), Is.EqualTo((switches, switches, switches)));
        Assert.That(scores.Missed, Is.EqualTo(1));
        var expected = new IdentitySwitch { Time = Timestamp.FromSeconds(0.3), Target = "a", From = 1, To = 2 };
        Assert.That(scores.Switches, Is.EqualTo(Enumerable.Repeat(expected, switches)));
    }

    [Test]
    public void Errors_are_split_along_the_ego_heading_across_its_wrap()
    {
        // Halfway from 3 to -3 rad the ego faces due west, not east; halfway from 1 to pi - 1 it faces north.
        Assert.That(ErrorsWith(Pose(0, 3), Pose(2, -3)), Is.EqualTo((0.3, 0.4)));
        Assert.That(ErrorsWith(Pose(0, 1), Pose(2, Math.PI - 1)), Is.EqualTo((0.4, 0.3)));
        Assert.That(ErrorsWith(Odometry(0), Odometry(2)), Is.EqualTo((0.4, 0.3)));
        Assert.That(ErrorsWith(), Is.EqualTo((0.3, 0.4)));

        static EgoState Pose(double time, double yaw) => new(Timestamp.FromSeconds(time), 0, 0, yaw, 0, 0);
        static EgoState Odometry(double time) => EgoState.FromOdometry(Timestamp.FromSeconds(time), 5, Math.PI / 2);
        static (double, double) ErrorsWith(params EgoState[] ego)
        {
            var rmse = Scorer.Score([Truth(1, ("a", 0, 0))], [Tracks(1, (1, 0.3, 0.4))], new() { Ego = ego }).Rmse;
            return (rmse.Longitudinal!.Value, rmse.Lateral!.Value);
        }
    }

    [Test]
    public void Velocity_speed_and_nees_equal_hand_values_and_skip_what_is_unknown()
    {
        var track = new Track(1, 1, -1, 0, 5) { VarX = 2, CovXY = 1, VarY = 2 };
        var scores = Scorer.Score(
            [new(default, [new TruthObject("a", 0, 0, 3, 0), new TruthObject("b", 9, 0, double.NaN, double.NaN)])],
            [new(default, [track, new Track(2, 9, 0, 7, 7)])]);

        Assert.That((scores.Rmse.Velocity, scores.Rmse.Speed, scores.Rmse.Vx, scores.Rmse.Vy), Is.EqualTo((Math.Sqrt(34), 2.0, 3.0, 5.0)));
        Assert.That((scores.Nees, scores.NeesSamples, scores.Rmse.Position), Is.EqualTo((2.0, 1, 1.0)));
        Assert.That(scores.Targets["b"].Rmse.Velocity, Is.Null);
    }

    [Test]
    public void Time_to_track_counts_from_when_the_object_is_no_longer_hidden()
    {
        var truth = Enumerable.Range(0, 10).Select(i =>
            new TruthFrame(Timestamp.FromSeconds(i / 10.0), [new TruthObject("child", 0, 0, 0, 0) { Occluded = i < 4 }]));
        var flat = Scorer.Score(truth, [Tracks(0.7, (1, 0, 0)), Tracks(0.8, (1, 0, 0))]).Flatten();

        Assert.That((flat["targets.child.timeToTrack"], flat["targets.child.availability"]), Is.EqualTo((0.3, 0.2)));
        Assert.That(flat["nees"], Is.NaN);

        // Without an ego, an object has no safety figures.
        var names = FlatScores.Names.Concat(FlatScores.TargetNames.Select(name => "targets.child." + name));
        static bool IsPlain(string name) => FlatScores.ExtrasFor(name) == ScoreExtras.None;
        Assert.That(flat.Keys.Where(IsPlain), Is.EqualTo(names.Where(IsPlain)));
    }

    [Test]
    public void The_detail_of_a_frame_lists_its_matches_misses_and_false_tracks()
    {
        var details = new List<FrameDetail>();
        Scorer.Score([Truth(0, ("a", 0, 0), ("b", 9, 0))], [Tracks(0, (1, 20, 0), (2, 0, -0.5))], null, details.Add);

        var frame = details.Single();
        Assert.That(frame.Matches.Select(match => (match.Truth.Id, match.Track.Id, match.Lateral)), Is.EqualTo(new[] { ("a", 2L, -0.5) }));
        Assert.That((frame.Missed.Single().Id, frame.FalseTracks.Single().Id), Is.EqualTo(("b", 1L)));
        Assert.That((frame.GospaLocalisation, frame.GospaMissed, frame.GospaFalse), Is.EqualTo((0.5, 1.0, 1.0)));
    }

    [Test]
    public void The_grid_finds_the_same_pairs_as_looking_at_all_of_them()
    {
        var random = new Random(1);
        TruthObject[] truth = [.. Enumerable.Range(0, 300).Select(_ => new TruthObject("", Place(), Place(), 0, 0))];
        Track[] tracks = [.. Enumerable.Range(0, 300).Select(_ => new Track(0, Place(), Place(), 0, 0))];
        var expected =
            from i in Enumerable.Range(0, 300)
            from j in Enumerable.Range(0, 300)
            where double.Hypot(truth[i].X - tracks[j].X, truth[i].Y - tracks[j].Y) < 4
            select (i, j);

        Assert.That(new Frames.NearPairs(4).Find(truth, tracks).ToArray().Select(pair => (pair.Truth, pair.Track)).Order(),
            Is.EqualTo(expected));

        double Place() => random.NextDouble() * 80 - 40;
    }

    [TestCase(0)]
    [TestCase(double.NaN)]
    public void A_cutoff_that_is_not_positive_is_refused(double cutoff) =>
        Assert.That(() => Scorer.Score([], [], new() { Cutoff = cutoff }),
            Throws.TypeOf<SettingException>().With.Message.StartWith("cutoff"));
}
