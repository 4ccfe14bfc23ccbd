using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Metrics.Tests;

/// <summary>A car at 30 m/s, tracked without error but on another clock.</summary>
public class ClockTests
{
    [TestCase(10, 10, 0.03)]
    [TestCase(20, 10, 0)]
    [TestCase(25, 10, 0)]
    [TestCase(10, 25, 0.01)]
    public void Tracks_on_another_clock_are_interpolated_and_a_warning_says_so(double truthHz, double trackHz, double offset)
    {
        var scores = Scorer.Score(Truth(truthHz), Tracks(trackHz, offset));

        Assert.That((scores.Missed, scores.FalseTracks), Is.EqualTo((0, 0)));
        Assert.That(scores.Gospa, Is.LessThan(1e-6));
        Assert.That(scores.Warnings.Single(), Does.Contain($"different clocks: the tracks, at {trackHz} Hz"));
    }

    [TestCase(20, 0)]
    [TestCase(10, 1e-6)]
    public void Faster_tracks_and_rounded_times_need_no_warning(double trackHz, double offset)
    {
        var scores = Scorer.Score(Truth(10), Tracks(trackHz, offset));

        Assert.That((scores.Missed, scores.Warnings.Count), Is.EqualTo((0, 0)));
    }

    [TestCase(0, 9)]
    [TestCase(0.03, 9)]
    public void A_gap_in_the_tracks_is_not_bridged(double offset, int missed)
    {
        var tracks = Tracks(10, offset).Where(frame => frame.Time.Seconds is < 1.05 or > 1.95);

        Assert.That(Scorer.Score(Truth(10), tracks).Missed, Is.EqualTo(missed));
    }

    [Test]
    public void Clocks_that_never_meet_are_refused_with_both_spans() => Assert.That(
        () => Scorer.Score(Truth(10), Tracks(10, 1_700_000_000)),
        Throws.TypeOf<SettingException>().With.Message.Contain("from 1700000000 to 1700000004 s and the truth from 0 to 4 s"));

    [Test]
    public void Tracks_that_were_not_scored_are_counted_in_a_warning()
    {
        var holed = Truth(10).Where(frame => frame.Time.Seconds is < 1.05 or > 1.95);

        Assert.That(Scorer.Score(Truth(10), Tracks(10, 2)).Warnings.Single(), Does.StartWith("20 frames of tracks lie outside"));
        Assert.That(Scorer.Score(holed, Tracks(10, 0)).Warnings.Single(), Does.StartWith("9 frames of tracks fall in gaps"));
        Assert.That(Scorer.Score([], Tracks(10, 0)).Warnings.Single(), Does.StartWith("The truth has no frames"));
        Assert.That(Scorer.Score(Truth(10), []).Warnings.Single(), Does.StartWith("There are no tracks"));
    }

    [Test]
    public void Frames_out_of_order_are_refused() =>
        Assert.That(() => Scorer.Score(Truth(10).Reverse(), []), Throws.TypeOf<SettingException>().With.Message.Contain("3.9 follows 4"));

    private static IEnumerable<TruthFrame> Truth(double hz) =>
        Times(hz, 0).Select(time => new TruthFrame(time, [new TruthObject("car", 30 * time.Seconds, 0, 30, 0)]));

    private static IEnumerable<TrackFrame> Tracks(double hz, double offset) =>
        Times(hz, offset).Select(time => new TrackFrame(time, [new Track(1, 30 * time.Seconds, 0, 30, 0)]));

    private static IEnumerable<Timestamp> Times(double hz, double offset) =>
        Enumerable.Range(0, (int)(4 * hz) + 1).Select(i => Timestamp.FromSeconds(offset).AddSeconds(i / hz));
}
