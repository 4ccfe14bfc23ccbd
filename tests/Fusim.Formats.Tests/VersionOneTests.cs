using Fusim.Formats.Results;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Formats.Tests;

/// <summary>The files in Fixtures/v1 are never edited: every release must open them, with these values.</summary>
public class VersionOneTests
{
    [Test]
    public void The_scenario_opens()
    {
        var scenario = ScenarioFile.Load(Sample.Fixture("scenario.json"));

        Assert.That((scenario.Seed, scenario.Duration, scenario.Ego!.Manoeuvres![1].Radius), Is.EqualTo((3, 2, 50)));
        Assert.That(
            (scenario.Sensors[0].Noise, scenario.Sensors[1].Faults![0].Kind), Is.EqualTo((NoiseKind.Uniform, FaultKind.Misaligned)));
        var lead = Simulator.Run(scenario, 1).Truth.Single(frame => frame.Time.Seconds == 1).Objects.Single(found => found.Id == "lead");
        Assert.That(new[] { lead.X, lead.Y, lead.Vx }, Is.EqualTo(new[] { 40, 2, 10 }).Within(1e-9));
    }

    [Test]
    public void The_tracker_file_opens()
    {
        var options = TrackerFile.Load(Sample.Fixture("tracker.json"));
        Assert.That((options.Base, options.Gate, options.MergeTracks), Is.EqualTo(("ukf-ctrv", 3.5, false)));
        Assert.That((options.ProcessNoise.Scale, options.Lifecycle.ConfirmHits), Is.EqualTo((2, 2)));
    }

    [Test]
    public void The_recording_opens()
    {
        var recording = RecordingFolder.Read(Sample.Fixture("recording"));

        Assert.That(Sample.Lines(recording.Scans), Is.EqualTo(new[]
        {
            "0 0 lidar (21 2)", "0 0.02 camera (860 615)", "0.05 0.06 radar (19.105 0.1049 0)", "0.1 0.1 lidar (21 2)",
            "0.1 0.1 smart (22 2 0 0)", "0.2 0.2 lidar (21 2)", "0.15 0.21 radar (19.105 0.1049)", "0.25 0.26 radar",
            "0.3 0.3 lidar (21 2) (-40 8.5)",
        }));
        var smart = recording.Scans.Single(scan => scan.Sensor == "smart").Detections.Span[0];
        Assert.That((smart.SensorTrack, smart.Confidence), Is.EqualTo((7, 0.9)));
        Assert.That(smart.Shape, Is.EqualTo(new ObjectShape { Class = "car", Yaw = 0, Length = 4.5, Width = 1.8 }));
        Assert.That(recording.Ego.Last(), Is.EqualTo(new EgoState(Timestamp.FromSeconds(0.4), 4, 0, 0, 10, 0)));
        Assert.That(
            TruthCsv.Read(Sample.Fixture("recording", "truth.csv")).Select(frame => frame.Objects.Count), Is.EqualTo(new[] { 0, 1, 1, 2 }));
    }

    [Test]
    public void The_results_open()
    {
        var rig = RecordingFolder.Read(Sample.Fixture("recording")).Rig;
        var track = TracksCsv.Read(Sample.Fixture("tracks.csv"), rig: rig)[0].Tracks.Single();
        var health = ResultFiles.ReadHealth(Sample.Fixture("health.json"));

        Assert.That(track, Is.EqualTo(new Track(1, 24.3, 2.4, 10, 0) { VarX = 0.25, VarY = 0.25, Confidence = 0.9, Sensors = 0b11 }));
        Assert.That((health.Sensors["radar"].MountError.YawDeg, health.Faults[0].Kind), Is.EqualTo((-1.9, FaultKind.RangeLoss)));
    }
}
