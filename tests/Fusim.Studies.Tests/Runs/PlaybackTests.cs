using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Studies.Runs;
using Drive = Fusim.Simulation.Recording;

namespace Fusim.Studies.Tests.Runs;

public class PlaybackTests
{
    private static readonly Rig Lidar = new()
    {
        Sensors = [new Sensor { Id = "lidar", Type = SensorType.Lidar, RateHz = 10, Sigma = new() { X = 0.1, Y = 0.1 } }],
    };

    [Test]
    public void Frames_fall_on_whole_multiples_of_the_period_also_at_Unix_times()
    {
        const long start = 1_715_938_200_000_000_000;
        var scans = Enumerable.Range(0, 20).Select(i => Standing(new Timestamp(start + 7_000_000 + (i * 100_000_000L))));
        var times = Runner.Track(new Drive(Lidar, [], scans), new() { RateHz = 3 }).Select(frame => frame.Time.Nanoseconds - start);
        Assert.That(times, Is.EqualTo(new[] { 333_333_333, 666_666_667, 1_000_000_000, 1_333_333_333, 1_666_666_667, 2_000_000_000 }));
    }

    [Test]
    public void A_frame_uses_the_scan_that_arrives_at_its_time_and_no_later_one()
    {
        Scan[] early = [.. Enumerable.Range(0, 10).Select(i => Standing(Timestamp.FromSeconds(i / 10.0)))];
        var moved = new Scan("lidar", Timestamp.FromSeconds(0.95), Timestamp.FromSeconds(1), new[] { Detection.Lidar(20.2, 5) });

        Assert.That(XAtOneSecond(moved), Is.GreaterThan(20.01));
        Assert.That(XAtOneSecond(moved with { Arrival = new Timestamp(1_000_000_001) }), Is.EqualTo(20).Within(1e-3));

        double XAtOneSecond(Scan last) =>
            Runner.Track(new Drive(Lidar, [], [.. early, last])).Single(frame => frame.Time.Seconds == 1).Tracks[0].X;
    }

    [Test]
    public void Scans_and_ego_states_are_read_only_as_they_are_needed()
    {
        int scansRead = 0, egoRead = 0;
        var scans = Enumerable.Range(0, 1000).Select(_ => Standing(Timestamp.FromSeconds(scansRead++ / 10.0)));
        var ego = Enumerable.Range(0, 1000).Select(_ => EgoState.FromOdometry(Timestamp.FromSeconds(egoRead++ / 10.0), 0, 0));

        _ = Runner.Track(new Drive(Lidar, ego, scans)).First(frame => frame.Time.Seconds == 2);
        Assert.That((scansRead, egoRead), Is.EqualTo((22, 22)));
    }

    [Test]
    public void A_gap_of_weeks_is_stepped_over()
    {
        var scans = Enumerable.Range(0, 20).Select(i => Standing(Timestamp.FromSeconds((i / 10.0) + (i < 10 ? 0 : 2e6))));
        var frames = Runner.Track(new Drive(Lidar, [], scans), new() { RateHz = 1000 }).ToList();
        Assert.That(frames.Select(frame => frame.Time.Seconds), Has.None.InRange(61, 2e6 - 1).And.Some.GreaterThan(2e6));
    }

    [Test]
    public void No_scans_give_no_frames() => Assert.That(Runner.Track(new Drive(Lidar, [], [])), Is.Empty);

    [Test]
    public void A_subset_is_tracked_by_its_own_sensors_alone()
    {
        var result = Runner.Run(ScenarioFile.Load("turn", "duration=3"), new() { Sensors = ["radar"] });
        Assert.That(result.Health.Sensors.Keys, Is.EqualTo(new[] { "radar" }));
        Assert.That(result.Tracks.SelectMany(frame => frame.Tracks).Select(track => track.Sensors), Is.Not.Empty.And.All.EqualTo(1));
    }

    [Test]
    public void Diagnostics_show_the_noise_and_stay_bounded()
    {
        // 300 s of one object that stands, seen with the stated noise of 0.1 m.
        var random = new Random(1);
        double Noise() => 0.1 * Math.Sqrt(12) * (random.NextDouble() - 0.5);
        var scans = Enumerable.Range(0, 3001)
            .Select(i => new Scan("lidar", Timestamp.FromSeconds(i / 10.0), new[] { Detection.Lidar(20 + Noise(), 5 + Noise()) }));
        var playback = new Playback(new Drive(Lidar, [], scans), new(), diagnose: true);
        _ = playback.Frames().Count();
        var lidar = playback.Diagnostics!.Finish().Sensors["lidar"];

        Assert.That((lidar.Scans, lidar.Detections, lidar.Tracks.Count), Is.EqualTo((3001, 3001, 1)));
        Assert.That(lidar.Tracks.MedianLifetime, Is.EqualTo(300).Within(0.01));
        Assert.That(lidar.Residuals["x"].Mean, Is.Zero.Within(0.01));
        Assert.That(lidar.Residuals["y"].Rms, Is.InRange(0.095, 0.15));
        Assert.That(lidar.Nis, Is.InRange(0.6, 1.3));
        Assert.That(lidar.Series, Has.Count.InRange(DiagnosticsRecorder.MostSamples / 2, DiagnosticsRecorder.MostSamples));
        Assert.That(lidar.Series!.Sum(sample => sample.Matched), Is.EqualTo(lidar.Matched));
    }

    [Test]
    public void Lifetimes_have_their_median_and_mean()
    {
        var tally = new LifetimeTally();
        Array.ForEach([10, 0, 2, 4], (double seconds) => tally.Add(seconds));
        Assert.That(
            tally.ToLifetimes(), Is.EqualTo(new Lifetimes { Count = 4, MedianLifetime = 3, MeanLifetime = 4, LongestLifetime = 10 }));
    }

    [Test]
    public void Bench_counts_what_it_times()
    {
        var scans = Enumerable.Range(0, 50).Select(i => Standing(Timestamp.FromSeconds(i / 10.0)));
        var result = new Bench(new Drive(Lidar, [], scans), null).Measure(3);

        Assert.That((result.Scans, result.Detections, result.Passes), Is.EqualTo((50, 50, 3)));
        Assert.That(new[] { 0, result.P50Micros, result.P99Micros, result.MaxMicros }, Is.Ordered);
        Assert.That(result.FusionSeconds * 1e6, Is.EqualTo(50 * result.MeanMicros).Within(1e-6).Percent);
    }

    private static Scan Standing(Timestamp time) => new("lidar", time, new[] { Detection.Lidar(20, 5) });
}
