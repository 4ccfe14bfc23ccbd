namespace Fusim.Reports.Tests.Browser;

/// <summary>Remakes the pictures of the pages: <c>dotnet test tests/Fusim.Reports.Tests --filter Pictures</c>.</summary>
[Explicit("Writes to results/.")]
public class Pictures : BrowserFixture
{
    [Test]
    public async Task Replay()
    {
        using var folder = new TempFolder();
        Command.Ok("run", "town", "--out", folder.Path);
        await Open(folder.Path, 1280, 700, density: 1.5f);
        await Page.EvaluateAsync("""
            () => {
              const { player, view } = replay;
              player.seek(10);
              const bus = player.frame.truth.find(object => object.id === 'bus');
              player.select(bus.track == null ? { object: bus.id } : { track: bus.track });
              Object.assign(view, { scale: 13, centre: { x: 1, y: 3 } });
            }
            """);
        await Drawn();
        await Page.Locator("#top").ScreenshotAsync(new() { Path = Repository.PathTo("results", "replay.png") });
    }

    [Test]
    public async Task Coverage()
    {
        using var folder = new TempFolder();
        Command.Ok("coverage", "five-sensors", "--out", folder.PathTo("report.html"));
        await Open(folder.Path, 1280, 900);
        await DrawCharts();
        await Page.Locator("#maps .grid").ScreenshotAsync(new() { Path = Repository.PathTo("results", "coverage.png") });
    }

    [Test]
    public async Task Rigs()
    {
        using var folder = new TempFolder();
        Command.Run("study", Repository.PathTo("scenarios", "studies", "child-rigs.json"), "--out", folder.Path);
        await Open(folder.Path, 1280, 1130);
        await DrawCharts();
        await Page.EvaluateAsync("scrollTo(0, 0)");
        await Page.ScreenshotAsync(new() { Path = Repository.PathTo("results", "rigs.png") });
    }

    [Test]
    public async Task Study()
    {
        using var folder = new TempFolder();
        string study = folder.Write("study.json", """
            {
              "version": 1, "name": "Dropout and clutter", "description": "How do three trackers bear missed and false detections?",
              "scenario": "cut-in", "runs": 20, "trackers": ["default", "ukf-ctrv", "gnn-kalman"],
              "sweep": { "sensors.*.detectionProbability": [0.3, 0.45, 0.6, 0.75, 0.9], "sensors.lidar.clutterPerScan": [1, 5, 15] }
            }
            """);
        Command.Ok("study", study, "--out", folder.PathTo("out"));
        await Open(folder.PathTo("out"), 1280, 960, density: 1.5f);
        await DrawCharts();
        await Page.EvaluateAsync("scrollTo(0, 0)");
        await Page.ScreenshotAsync(new() { Path = Repository.PathTo("results", "study.png") });
    }
}
