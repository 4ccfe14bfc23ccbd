using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Metrics.Tests;

public class DenseFrameTests
{
    [TestCase(1000, 0.5)]
    [TestCase(3000, 0.5)]
    [TestCase(20_000, 100)]
    public void A_point_cloud_is_refused(int count, double side) =>
        Assert.That(() => Score(count, side), Throws.TypeOf<SettingException>().With.Message.Contains("must be clustered"));

    [TestCase(400, 0.5)]
    [TestCase(2000, 32)]
    [TestCase(20_000, 400)]
    public void A_pile_of_boxes_or_a_crowd_is_scored(int count, double side)
    {
        var scores = Score(count, side);
        Assert.That((scores.Gospa, scores.Hota, scores.Mota), Is.EqualTo((0, 1, 1)).Within(1e-9));
    }

    [Test]
    public void More_pairs_than_fit_in_memory_are_refused() =>
        Assert.That(() => PairLimit.RequireRoom(1L << 45, 1), Throws.TypeOf<SettingException>().With.Message.Contains("shorter part"));

    /// <summary>Two frames of objects strewn over a square, each with a track exactly on it.</summary>
    private static Scores Score(int count, double side)
    {
        var random = new Random(1);
        Track[] tracks =
            [.. Enumerable.Range(0, count).Select(id => new Track(id, side * random.NextDouble(), side * random.NextDouble(), 0, 0))];
        TruthObject[] truth = [.. tracks.Select(track => new TruthObject($"{track.Id}", track.X, track.Y, 0, 0))];
        Timestamp[] times = [new(0), new(100_000_000)];
        return Scorer.Score(times.Select(time => new TruthFrame(time, truth)), times.Select(time => new TrackFrame(time, tracks)));
    }
}
