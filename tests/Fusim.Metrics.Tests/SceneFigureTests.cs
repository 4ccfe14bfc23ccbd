using Fusim.Fusion;
using Fusim.Simulation;
using static Fusim.Metrics.Tests.Make;

namespace Fusim.Metrics.Tests;

/// <summary>False tracks in the ego's path, the region, and the figures of a part of the scene.</summary>
public class SceneFigureTests
{
    private static readonly EgoState[] AlongX = [new(default, 0, 0, 0, 10, 0)];

    // In 2 s the front reaches x = 23.7, and the box is 0.9 m to each side.
    [TestCase(23.6, 0, 1)]
    [TestCase(23.8, 0, 0)]
    [TestCase(10, -0.85, 1)]
    [TestCase(10, -0.95, 0)]
    [TestCase(2, 0, 0)]
    [TestCase(-5, 0, 0)]
    public void A_false_track_is_in_path_where_the_box_is_to_be_within_two_seconds(double x, double y, int expected) =>
        Assert.That(Scorer.Score([Truth(0)], [Tracks(0, (1, x, y))], new() { Ego = AlongX }).FalseInPath, Is.EqualTo(expected));

    [Test]
    public void The_path_bends_with_the_ego_and_each_false_track_counts_once()
    {
        // On a circle of 20 m about (0, 20), the ego is at (20 sin 0.75, 20 - 20 cos 0.75) after 1.5 s.
        EgoState[] turning = [new(default, 0, 0, 0, 10, 0.5)];
        (long, double, double)[] tracks = [(1, 13.63, 5.37), (2, 15, 0), (3, 9.59, 2.45)];
        var scores = Scorer.Score(
            [Truth(0, ("real", 9.59, 2.45)), Truth(0.1, ("real", 9.59, 2.45))], [Tracks(0, tracks), Tracks(0.1, tracks)],
            new() { Ego = turning });
        Assert.That((scores.FalseTracks, scores.FalseInPath), Is.EqualTo((4, (int?)1)));
    }

    [Test]
    public void Without_an_ego_there_are_no_safety_figures()
    {
        var scores = Scorer.Score([Truth(0, ("a", 5, 0))], [Tracks(0, (1, 5, 0), (2, 9, 0))]);
        Assert.That(scores.FalseInPath, Is.Null);
        Assert.That(scores.Flatten().Keys, Has.None.Contains("ttcAtTrack"));
    }

    [Test]
    public void Visible_figures_neither_miss_a_hidden_object_nor_blame_its_track()
    {
        TruthFrame frame = new(default,
        [
            new("seen", 10, 0, 0, 0), new("hidden", 20, 0, 0, 0) { Occluded = true }, new("followed", 30, 0, 0, 0) { Occluded = true },
        ]);
        var figures = Scorer.Score([frame], [Tracks(0, (1, 10.5, 0), (2, 30.25, 0))]).Flatten();
        Assert.That(
            new[] { figures["gospa"], figures["visible.gospa"], figures["visible.availability"], figures["visible.falseTracks"] },
            Is.EqualTo(new[] { 1.75, 0.5, 1, 0 }));
    }

    [Test]
    public void Classes_and_bands_each_add_up_to_the_scene()
    {
        static TruthObject Of(string kind, double x) => new($"{kind} {x}", x, 0, 0, 0) { Shape = new() { Class = kind } };
        EgoState[] ego = [new(default, 100, 0, 0, 0, 0)];
        var scores = Scorer.Score(
            [new(default, [Of("Car", 105), Of("car", 140), Of("child", 120)])], [Tracks(0, (1, 105.5, 0), (2, 120, 0.25), (3, -50, 0))],
            new() { Ego = ego });

        Assert.That(
            scores.Classes!.Select(part => (part.Key, part.Value.Gospa, part.Value.Availability)),
            Is.EqualTo(new (string, double, double?)[] { ("car", 1.5, 0.5), ("child", 0.25, 1), ("unknown", 1, null) }));
        Assert.That(
            scores.Ranges!.Select(part => (part.Key, part.Value.Gospa)),
            Is.EqualTo(new[] { ("0-10", 0.5), ("10-30", 0.25), ("30-50", 1), ("100+", 1) }));
        Assert.That(scores.Gospa, Is.EqualTo(2.75));
        Assert.That(scores.Flatten()["ranges.10-30.rmse.lateral"], Is.EqualTo(0.25));
    }

    [Test]
    public void Outside_the_region_nothing_is_missed_or_false()
    {
        var truth = Truth(0, ("inside", 0, 29.5), ("edge", 30.5, 0), ("far", 60, 0));
        var tracks = Tracks(0, (1, 0, 30.25), (2, 29.5, 0), (3, 80, 0), (4, -20, 0));
        var scores = Scorer.Score([truth], [tracks], new() { Region = 30 });
        Assert.That((scores.Missed, scores.FalseTracks, scores.Gospa), Is.EqualTo((0, 1, 1.75)));
        Assert.That(scores.Targets.Keys, Is.EqualTo(new[] { "inside" }));
    }
}
