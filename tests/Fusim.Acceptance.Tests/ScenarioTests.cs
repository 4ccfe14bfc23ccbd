using System.Globalization;
using Fusim.Experiments;
using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Simulation;
using Fusim.Studies;

namespace Fusim.Acceptance.Tests;

/// <summary>Every scenario in the library, and the experiment of Senel et al.</summary>
public class ScenarioTests
{
    private static IEnumerable<string> Library =>
        Directory.GetFiles(Repository.PathTo("scenarios"), "*.json").Select(file => Path.GetFileNameWithoutExtension(file)).Order();

    private static IEnumerable<string> Subsets => SenelExperiment.Subsets.Select(subset => string.Join('-', subset.Sensors));

    [TestCaseSource(nameof(Library))]
    public Task Its_metrics_have_not_moved(string name)
    {
        var drive = Simulator.Run(Load(name), Load(name).Seed).Materialise();
        string Line(string tracker) => $"{tracker}: {Summary(Runner.Run(drive, new() { Tracker = TrackerOptions.Named(tracker) }).Scores)}";
        return Snapshot.Match($"{Line("default")}\n{Line("ukf-ctrv")}", name);
    }

    [TestCaseSource(nameof(Subsets))]
    public Task The_turns_metrics_with_fewer_sensors_have_not_moved(string sensors)
    {
        var scores = Runner.Run(Load("turn"), new() { Tracker = TrackerOptions.Named("ukf-ctrv"), Sensors = sensors.Split('-') }).Scores;
        return Snapshot.Match($"all: {Summary(scores)}\nTC3: {Summary(scores.Targets["TC3"].Rmse)}", $"turn.{sensors}");
    }

    [TestCaseSource(nameof(Library))]
    public void It_is_described_and_nobody_in_it_collides(string name)
    {
        var scenario = Load(name);
        Assert.That(scenario.Description, Is.Not.Null.And.Not.Empty);
        Assert.That(File.ReadLines(FileOf(name)).ElementAt(1).Trim(), Is.EqualTo("\"$schema\": \"schemas/scenario.schema.json\","));

        var run = Simulator.Run(scenario, scenario.Seed, truthRateHz: 5);
        var egos = run.TrueEgo.ToDictionary(state => state.Time);
        foreach (var frame in run.Truth)
        {
            // Walkers of a crowd do brush shoulders.
            var boxes = frame.Objects.Where(item => scenario.Crowd is null || item.Shape!.Class != "pedestrian")
                .Select(o => new GroundBox(o.Id, o.X, o.Y, o.Yaw!.Value, o.Shape!.Length!.Value, o.Shape.Width!.Value)).ToList();
            if (egos.TryGetValue(frame.Time, out var ego))
                boxes.Add(new("ego", ego.X + (1.4 * Math.Cos(ego.Yaw)), ego.Y + (1.4 * Math.Sin(ego.Yaw)), ego.Yaw, 4.6, 1.8));
            Assert.That(GroundBox.Overlaps(boxes), Is.Empty, $"at {frame.Time}");
        }
    }

    [TestCase("child", "child")]
    [TestCase("cut-out", "standing")]
    [TestCase("cyclist", "cyclist")]
    public void The_surprise_is_hidden_at_first_and_tracked_soon_after_it_shows(string name, string target)
    {
        var drive = Simulator.Run(Load(name), 1);
        var shown = drive.Truth.First(frame => frame.Objects.Any(item => item.Id == target && !item.Occluded));
        Assert.That(shown.Time.Seconds, Is.InRange(2, 6));
        Assert.That(Runner.Run(drive).Scores.Targets[target].TimeToTrack, Is.LessThan(0.5));
    }

    [Test]
    public void With_all_sensors_no_car_is_tracked_worse_than_the_papers_worst()
    {
        var runs = SenelExperiment.Measure(Load("turn"));
        foreach (string car in SenelExperiment.Cars)
        {
            var errors = SenelExperiment.Mean(runs[car]);
            Assert.That(errors.AlongCm, Is.LessThanOrEqualTo(SenelExperiment.Limits.AlongCm), car);
            Assert.That(errors.AcrossCm, Is.LessThanOrEqualTo(SenelExperiment.Limits.AcrossCm), car);
            Assert.That(errors.Speed, Is.LessThanOrEqualTo(SenelExperiment.Limits.Speed), car);
            Assert.That(runs[car].Average(run => run.Availability), Is.GreaterThan(0.95), car);
        }
    }

    private static string FileOf(string name) => Repository.PathTo("scenarios", name + ".json");

    private static Scenario Load(string name) => ScenarioFile.Load(FileOf(name));

    private static string Summary(Scores scores) => string.Create(
        CultureInfo.InvariantCulture,
        $"gospa {scores.Gospa:F2}, hota {scores.Hota:F2}, switches {scores.IdSwitches}, nees {scores.Nees:F1}, {Summary(scores.Rmse)}");

    private static string Summary(Rmse rmse) =>
        string.Create(CultureInfo.InvariantCulture, $"rmse along {rmse.Longitudinal:F2}, across {rmse.Lateral:F2}, speed {rmse.Speed:F2}");
}
