using Fusim.Experiments.Faults;
using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Studies;
using Fusim.Testing;

namespace Fusim.Acceptance.Tests;

/// <summary>Short versions of the experiment in results/faults.md.</summary>
public class FaultTests
{
    private static readonly string[] HighwaySensors = ["lidar", "radar", "rear", "camera"];

    private static IEnumerable<string> HealthyDrives => HealthyDrive.All.Select(drive => drive.Name);

    // Eight seeds give each sensor a sudden and a gradual onset.
    [TestCaseSource(typeof(FaultTrial), nameof(FaultTrial.Kinds))]
    public void Each_fault_is_caught_and_blamed_rightly(FaultKind kind)
    {
        FaultResult[] runs = [.. Enumerable.Range(0, 8).Select(seed => new FaultTrial(kind, seed).Run("default"))];
        Assert.That(runs.Where(run => !run.IsRight).Select(run => $"seed {run.Trial.Seed}: {string.Join(", ", run.Raised)}"), Is.Empty);
    }

    [TestCaseSource(nameof(HealthyDrives))]
    public void Healthy_driving_raises_nothing(string name) =>
        Assert.That(HealthyDrive.All.Single(drive => drive.Name == name).Run("default", hours: 0.04).Alarms, Is.Empty);

    [Test]
    public void Acting_on_a_fault_lowers_the_error([Values(FaultKind.Misaligned, FaultKind.Ghosts)] FaultKind kind)
    {
        SimulatedRun drive = Simulator.Run(new FaultTrial(kind, 1).Scenario, 1).Materialise();
        var passive = new TrackerOptions { Calibration = CalibrationKind.None, Health = new() { Discount = false } };
        Assert.That(Runner.Run(drive).Scores.Gospa,
            Is.LessThan(0.8 * Runner.Run(drive, new RunOptions { Tracker = passive }).Scores.Gospa));
    }

    [Test]
    public void Losing_a_sensor_loses_no_track_that_another_still_sees(
        [ValueSource(nameof(HighwaySensors))] string sensor, [Values(FaultKind.Silent, FaultKind.Blind)] FaultKind kind,
            [Values(1, 2)] int seed)
    {
        const double Loss = 12, Until = 18;
        Scenario scene = ScenarioFile.Load("highway") with { Duration = Until };
        IReadOnlyList<TrackFrame> tracks =
            Runner.Run(FaultTrial.With(scene, sensor, new() { Kind = kind, Start = Loss }), new() { Seed = seed }).Tracks;

        // The truth of a rig without that sensor holds just the objects that the others have in view.
        Scenario rest = scene with { Sensors = [.. scene.Sensors.Where(each => each.Id != sensor)] };
        TruthFrame[] truth = [.. Simulator.Run(rest, seed).Truth.Where(frame => frame.Time.Seconds >= Loss - 1.5)];
        string[] staying =
            [.. truth[0].Objects.Select(each => each.Id).Where(id => truth.All(frame => frame.Objects.Any(each => each.Id == id)))];
        Assert.That(staying, Has.Length.AtLeast(3));
        foreach (string id in staying)
        {
            var owners = truth.Where(frame => frame.Time.Seconds >= Loss).Select(frame =>
            {
                TruthObject car = frame.Objects.Single(each => each.Id == id);
                return tracks.Single(each => each.Time == frame.Time).Tracks
                    .Where(track => double.Hypot(track.X - car.X, track.Y - car.Y) < 2).Select(track => track.Id).FirstOrDefault();
            });
            Assert.That(owners.Distinct(), Has.Exactly(1).Items.And.None.Zero, id);
        }
    }

    [Test]
    public void The_end_of_a_recording_is_no_silence()
    {
        var recording = Simulator.Run(ScenarioFile.Load("turn"), 1).Recording;
        var cut = recording with { Scans = recording.Scans.Where(scan => scan.Time.Seconds < 5) };
        Assert.That(FaultTrial.Watch(cut, new TrackerOptions()).Faults, Is.Empty);
    }

    [Test]
    [Category("Reference")]
    public void The_misaligned_radar_is_found_and_corrected()
    {
        string folder = Repository.Reference("recordings", "misaligned");
        var (radar, truth) = ReferenceFaults.TrueMountError(folder);
        RunResult run = ReferenceFaults.Track(folder, "default");
        MountError found = run.Health.Sensors[radar].MountError;
        Assert.That(run.Health.Faults.Select(f => (f.Sensor, f.Kind, f.AmbiguousWith)),
            Is.EqualTo(new[] { (radar, FaultKind.Misaligned, (string?)null) }));
        Assert.That(found.YawDeg, Is.EqualTo(truth.YawDeg).Within(0.15));
        Assert.That(double.Hypot(found.X - truth.X, found.Y - truth.Y), Is.LessThan(0.15));
        Assert.That(run.Scores.Gospa, Is.LessThan(1.15 * ReferenceFaults.TrackWithTrueMount(folder, "default").Scores.Gospa));
    }

    [Test]
    [Category("Reference")]
    public void The_blinded_camera_is_found_within_three_seconds([ValueSource(typeof(TrackerOptions),
        nameof(TrackerOptions.Names))] string tracker)
    {
        string folder = Repository.Reference("recordings", "blinded");
        var (camera, start) = ReferenceFaults.TrueBlindness(folder);
        IReadOnlyList<Fault> faults = ReferenceFaults.Track(folder, tracker).Health.Faults;
        Assert.That(faults.Select(fault => (fault.Sensor, fault.Kind)), Is.EqualTo(new[] { (camera, FaultKind.Blind) }));
        Assert.That(faults[0].Time.Seconds, Is.InRange(start, start + 3));
    }

    [Test]
    [Category("Reference")]
    public void A_healthy_recording_raises_nothing([Values("turn", "highway", "junction", "delayed", "real-radar", "crowd50")] string name)
    {
        var recording = RecordingFolder.Read(Repository.Reference("recordings", name));
        foreach (string tracker in TrackerOptions.Names)
            Assert.That(FaultTrial.Watch(recording, TrackerOptions.Named(tracker)).Faults, Is.Empty, tracker);
    }
}
