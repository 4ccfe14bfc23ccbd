using System.Text.Json.Nodes;
using Fusim.Formats;
using Fusim.Fusion;

namespace Fusim.Studies.Tests;

/// <summary>Trackers and studies in C#, through the public surface alone. The scene's one object is at (30 + 5 t, 2).</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class CodeStudyTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly string scene;

    public CodeStudyTests() => scene = folder.Write("scene.json", SmallStudy.Scenario);

    public void Dispose() => folder.Dispose();

    [Test]
    public void A_built_in_tracker_gives_the_same_run_through_the_interface()
    {
        var scenario = ScenarioFile.Load(scene);
        var direct = Runner.Run(scenario);
        var made = Runner.Run(scenario, new RunOptions { CreateTracker = rig => new Tracker(rig) });
        Assert.That(
            made.Tracks.SelectMany(frame => frame.Tracks), Is.Not.Empty.And.EqualTo(direct.Tracks.SelectMany(frame => frame.Tracks)));
    }

    [Test]
    public void A_tracker_is_disposed_after_its_run_and_after_its_failure()
    {
        Beside sound = new(0.5), broken = new(double.NaN);
        var scenario = ScenarioFile.Load(scene);

        var result = Runner.Run(scenario, new RunOptions { CreateTracker = _ => sound });
        var failure =
            Assert.Throws<TrackerException>(() => Runner.Run(scenario, new RunOptions { CreateTracker = _ => broken, Seed = 7 }))!;

        Assert.That(result.Scores.Rmse.Position, Is.EqualTo(0.5).Within(1e-9));
        Assert.That(failure.Message, Does.StartWith("Beside, seed 7: at ").And.Contain("NaN"));
        Assert.That(sound.IsDisposed && broken.IsDisposed);
    }

    [Test]
    public void A_study_in_code_returns_its_figures()
    {
        var result = new StudyBuilder()
            .Scenario("mine", ScenarioFile.Load(scene))
            .Tracker("near", _ => new Beside(0.25))
            .Tracker("swept", new JsonObject { ["offset"] = 0.0 }, (_, settings) => new Beside((double)settings["offset"]!))
            .Sweep("tracker.settings.offset", 0.5, 1.5)
            .Runs(3)
            .Require("rmse.position", atMost: 1, tracker: "swept")
            .Build()
            .Run(jobs: 2);

        var far = result.Group("swept", point: ["1.5"]);
        Assert.That((result.Runs, result.FailedRuns, result.Passed), Is.EqualTo((12, 0, false)));
        Assert.That(far["rmse.position"].Mean, Is.EqualTo(1.5).Within(1e-9));
        Assert.That(far.Minus("near", "rmse.position").Mean, Is.EqualTo(1.25).Within(1e-9));
        Assert.That(far.Requirements.Single().Verdict, Is.EqualTo(Verdict.Fail));
        Assert.That(result.ToText("rmse.position").Split('\n').Where(line => line.StartsWith('m')), Is.EqualTo(new[]
        {
            "mine, tracker.settings.offset=0.5, near: rmse.position 0.25", "mine, tracker.settings.offset=0.5, swept: rmse.position 0.5",
            "mine, tracker.settings.offset=1.5, near: rmse.position 0.25", "mine, tracker.settings.offset=1.5, swept: rmse.position 1.5",
        }));
        Assert.That(() => result.Group("swept"), Throws.ArgumentException.With.Message.Contains("Several groups fit"));
        Assert.That(() => far["gopsa"], Throws.ArgumentException.With.Message.Contains("Did you mean 'gospa'?"));
    }

    [Test]
    public void An_exception_costs_that_run_alone()
    {
        int made = 0;
        var result = new StudyBuilder().Scenario(scene).Runs(3)
            .Tracker("mine", _ => ++made == 2 ? throw new InvalidOperationException("out of tea") : new Beside(0))
            .Build().Run(jobs: 1);

        Assert.That(result.Errors, Is.EqualTo(new[] { "InvalidOperationException: out of tea" }));
        Assert.That(result.Group()["gospa"].Count, Is.EqualTo(2));
    }

    [Test]
    public void Runs_of_earlier_code_are_never_reused()
    {
        double Error(double offset) => new StudyBuilder().Scenario(scene).Runs(2).Tracker("mine", _ => new Beside(offset))
            .Build().Run(folder.PathTo("out")).Group()["rmse.position"].Mean;

        Assert.That((Error(0.5), Error(1)), Is.EqualTo((0.5, 1.0)).Within(1e-9));
        Assert.That(
            () => new StudyBuilder().Scenario(scene).Runs(9).Tracker("mine", _ => new Beside(0)).Build().Run(folder.PathTo("out")),
            Throws.TypeOf<InputException>().With.Message.Contains("a different study"));
    }

    /// <summary>Keeps a known distance to the side of the object.</summary>
    private sealed class Beside(double offset) : ITracker, IDisposable
    {
        public bool IsDisposed { get; private set; }

        public void AddEgo(in EgoState state)
        {
        }

        public void AddScan(in Scan scan) => ObjectDisposedException.ThrowIf(IsDisposed, this);

        public void GetTracks(Timestamp time, List<Track> tracks) => tracks.Add(new Track(1, 30 + (5 * time.Seconds), 2 + offset, 5, 0));

        public void Dispose() => IsDisposed = true;
    }
}
