using Fusim.Simulation;
using static Fusim.Metrics.Tests.Make;

namespace Fusim.Metrics.Tests;

public class IgnoreTests
{
    [Test]
    public void An_ignored_object_is_never_missed()
    {
        var scores = Score([new("car", 50, 0, 0, 0), Bus("bus", 0)], (1, 50, 0));

        Assert.That((scores.Gospa, scores.Missed, scores.Mota, scores.Hota), Is.EqualTo((0, 0, 1, 1)));
        Assert.That(scores.Targets.Keys, Is.EqualTo(new[] { "car" }));
    }

    [TestCase(0, 7.9, 0)]
    [TestCase(0, 8.1, 1)]
    [TestCase(2.9, 0, 0)]
    [TestCase(3.1, 0, 1)]
    public void It_excuses_a_track_within_the_cutoff_of_its_outline(double x, double y, int expected) =>
        Assert.That(Score([Bus("bus", 0)], (1, x, y)).FalseTracks, Is.EqualTo(expected));

    [Test]
    public void It_excuses_only_one_track() => Assert.That(Score([Bus("bus", 0)], (1, 0, 5), (2, 0, -5)).FalseTracks, Is.EqualTo(1));

    [Test]
    public void A_counted_object_has_first_call_on_a_track()
    {
        var scores = Score([Bus("bus", 0), new("walker", 1.5, 0, 0, 0)], (1, 0, 0));

        Assert.That((scores.Gospa, scores.Missed, scores.FalseTracks), Is.EqualTo((1.5, 0, 0)));
    }

    [Test]
    public void As_many_tracks_as_possible_are_excused()
    {
        // Track 1 is on the first bus, but only it can be excused by the second.
        var scores = Score([Bus("first", 0), Bus("second", 3.8)], (1, 0.9, 0), (2, -2.9, 0));

        Assert.That(scores.FalseTracks, Is.Zero);
    }

    /// <summary>12 m along the world's y, and 2 m along its x.</summary>
    private static TruthObject Bus(string id, double x) =>
        new(id, x, 0, 0, 0) { Yaw = Math.PI / 2, Shape = new() { Length = 12, Width = 2 }, Ignore = true };

    private static Scores Score(TruthObject[] objects, params (long Id, double X, double Y)[] tracks) =>
        Scorer.Score([new(default, objects)], [Tracks(0, tracks)]);
}
