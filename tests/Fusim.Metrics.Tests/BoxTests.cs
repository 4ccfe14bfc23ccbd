using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Metrics.Tests;

public class BoxTests
{
    /// <summary>It spans x from 24 to 36, and y from -1 to 1.</summary>
    private static TruthObject Bus => new("bus", 30, 0, 0, 0) { Yaw = 0, Shape = new() { Length = 12, Width = 2 } };

    [Test]
    public void A_short_box_with_the_right_rear_has_no_error_at_the_nearest_point()
    {
        var rmse = Score([new(1, 29, 0, 0, 0) { Shape = new() { Length = 10, Width = 2.5, Yaw = Math.PI } }]).Rmse;

        Assert.That(new[] { rmse.Position, rmse.Length, rmse.Width, rmse.Heading, rmse.Nearest },
            Is.EqualTo([1, 2, 0.5, 0, 0]).Within(1e-12));
    }

    [Test]
    public void The_nearest_point_is_the_one_nearest_to_the_ego()
    {
        Track[] tracks = [new(1, 29, 0, 0, 0) { Shape = new() { Length = 10, Width = 2.5 } }];
        double? From(double x, double y) => Score(tracks, new() { Ego = [new(default, x, y, 0, 0, 0)] }).Rmse.Nearest;

        Assert.That(new[] { From(50, 0), From(30, 5) }, Is.EqualTo([2, 0.25]).Within(1e-12));
    }

    [Test]
    public void A_point_track_has_a_heading_and_a_nearest_point_but_no_size()
    {
        var flat = Score([new(1, 30, 0, 0, 0) { Yaw = -0.1 }]).Flatten();

        Assert.That(
            new[] { flat["rmse.length"], flat["rmse.heading"], flat["targets.bus.rmse.nearest"] },
            Is.EqualTo([double.NaN, 0.1, 6]).Within(1e-12));
    }

    [Test]
    public void Tracks_on_the_outline_are_warned_of_and_can_be_matched_to_it()
    {
        Track[] behind = [new(1, 23.5, 0, 0, 0)];

        var (byCentre, byOutline) = (Score(behind), Score(behind, new() { Match = MatchTo.Outline }));

        Assert.That((byCentre.Gospa, byCentre.Mota), Is.EqualTo((2, -1)));
        Assert.That(byCentre.Warnings.Single(), Does.StartWith("20 of the 20 misses").And.Contain("--match outline"));
        Assert.That(new[] { byOutline.Gospa, byOutline.Mota, byOutline.Motp, byOutline.Rmse.Position },
            Is.EqualTo([0.5, 1, 0.5, 6.5]).Within(1e-6));
        Assert.That(byOutline.Classes!["unknown"].Gospa, Is.EqualTo(0.5).Within(1e-12));
        Assert.That(byOutline.Warnings, Is.Empty);
    }

    [Test]
    public void A_false_track_elsewhere_gives_no_such_warning() => Assert.That(Score([new(1, 30, 2.5, 0, 0)]).Warnings, Is.Empty);

    [Test]
    public void Of_two_tracks_inside_the_outline_the_one_nearer_the_centre_matches()
    {
        var scores = Score([new(1, 25, 0, 0, 0), new(2, 31, 0, 0, 0), new(3, 35, 0, 0, 0)], new() { Match = MatchTo.Outline });

        Assert.That((scores.Rmse.Position, scores.FalseTracks, scores.IdSwitches), Is.EqualTo((1, 40, 0)));
    }

    private static Scores Score(Track[] tracks, ScoreOptions? options = null)
    {
        Timestamp[] times = [.. Enumerable.Range(0, 20).Select(frame => Timestamp.FromSeconds(frame / 10.0))];
        return Scorer.Score(times.Select(time => new TruthFrame(time, [Bus])), times.Select(time => new TrackFrame(time, tracks)), options);
    }
}
