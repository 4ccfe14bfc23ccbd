using Fusim.Experiments;
using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Studies;

namespace Fusim.Acceptance.Tests;

/// <summary>The accuracy that the trackers promise on recordings that our simulator did not make.</summary>
[Category("Reference")]
public class ReferenceRecordingTests
{
    private static IEnumerable<string> Scenes => DefaultExperiment.Peers.Select(peer => peer.Scene);

    [TestCaseSource(nameof(Scenes))]
    public void Default_beats_the_tuned_peer_and_knows_its_error(string name)
    {
        var scores = Read(name).Score();

        Assert.That(scores.Gospa, Is.LessThanOrEqualTo(DefaultExperiment.Peers.Single(peer => peer.Scene == name).Limit));
        Assert.That(scores.Nees, Is.InRange(1.4, 2.8));
        Assert.That(scores.IdSwitches, Is.LessThanOrEqualTo(2));
    }

    [TestCaseSource(nameof(Scenes))]
    public void A_rough_rig_costs_default_at_most_a_quarter(string name)
    {
        Scene scene = Read(name);
        Assert.That(
            Scene.RoughRigs.Select(rig => scene.WithRig(rig.Change).Score().Gospa), Is.All.LessThanOrEqualTo(1.25 * scene.Score().Gospa));
    }

    // The crowds' limits are the C++ baseline's GOSPA, 3.97 and 271, plus 5% and 25% for the published methods.
    [TestCase("ukf-ctrv", "turn", 0.16)]
    [TestCase("ukf-ctrv", "highway", 5.0)]
    [TestCase("default", "crowd50", 3.97)]
    [TestCase("ukf-ctrv", "crowd50", 3.97 * 1.05)]
    [TestCase("gnn-kalman", "crowd50", 3.97 * 1.25)]
    [TestCase("default", "crowd2000", 271)]
    [TestCase("ukf-ctrv", "crowd2000", 271 * 1.05)]
    [TestCase("gnn-kalman", "crowd2000", 271 * 1.25)]
    public void Gospa_is_within_its_limit(string tracker, string name, double limit) =>
        Assert.That(Read(name).Score(TrackerOptions.Named(tracker)).Gospa, Is.LessThan(limit));

    [Test]
    public void Real_radar_gives_one_lasting_track_for_each_car([Values("default", "ukf-ctrv")] string tracker)
    {
        var recording = RecordingFolder.Read(Repository.Reference("recordings", "real-radar"));
        TrackFrame[] frames = [.. Runner.Track(recording, new RunOptions { Tracker = TrackerOptions.Named(tracker) })];

        Track[][] moving = [.. frames.Select(frame => frame.Tracks.Where(track => double.Hypot(track.Vx, track.Vy) > 5).ToArray())];
        int doubled = moving.Sum(tracks => tracks.Count(a => tracks.Any(b => a.Id > b.Id && double.Hypot(a.X - b.X, a.Y - b.Y) < 1.5)));
        int[] lives = [.. moving.SelectMany(tracks => tracks).CountBy(track => track.Id).Select(pair => pair.Value)];
        Assert.That(doubled, Is.LessThan(0.005 * lives.Sum()), "rows within 1.5 m of another");
        Assert.That(lives.Max(), Is.GreaterThan(450), "frames of the longest track");
        Assert.That(lives.Where(life => life > 50).Sum(), Is.GreaterThan(0.7 * lives.Sum()), "rows of tracks that last over 5 s");
    }

    private static Scene Read(string name) => Scene.Read(Repository.Reference("recordings", name));
}
