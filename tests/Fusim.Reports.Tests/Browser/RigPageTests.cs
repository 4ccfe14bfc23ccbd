using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Fusim.Reports.Tests.Browser;

/// <summary>The page of a study that compares rigs, and the coverage map.</summary>
[Category("Browser")]
public class RigPageTests : BrowserFixture
{
    [Test]
    public async Task A_requirement_is_drawn_with_its_limit_its_percentile_and_the_distribution()
    {
        using var folder = new TempFolder();
        File.Copy(Repository.PathTo("scenarios", "conflicts", "child-crossing.json"), folder.PathTo("scene.json"));
        string study = folder.Write("study.json", """
            {
              "scenario": "scene.json", "runs": 6, "trackers": ["gnn-kalman"], "rigs": ["camera-radar", "five-sensors"],
              "set": { "duration": 4.5 }, "sweep": { "ego.start.speedKph": [40, 60] }, "metric": "targets.child.rangeAtTrack",
              "requirements": [{ "name": "early", "metric": "targets.child.rangeAtTrack", "atLeast": 10, "percentOfRuns": 80 }]
            }
            """);
        Command.Run("study", study, "--out", folder.PathTo("out"));
        var runs = SmallStudy.Rows(folder.PathTo("out", "runs.csv"));
        double[] Ranges(string rig, string speed) => [.. runs.Where(row => row["rig"] == rig && row["ego.start.speedKph"] == speed)
            .Select(row => row.Number("targets.child.rangeAtTrack"))];
        await Open(folder.PathTo("out"));

        // The 20th percentile of six values is the second least.
        const string Percentile = "“early”: 20th percentile against the limit", Distribution = "“early”: distribution over runs";
        double[] second = [Ranges("five-sensors", "40").Order().ElementAt(1), Ranges("five-sensors", "60").Order().ElementAt(1)];
        Assert.That(await Plotted(Percentile, "five-sensors"), Is.EqualTo(second).Within(0.01));
        await Expect(Chart(Percentile).Locator(".annotation-text")).ToHaveTextAsync("at least 10");
        await Expect(Chart(Percentile).Locator(".g-xtitle")).ToHaveTextAsync("ego.start.speedKph (km/h)");
        Assert.That(await Chart(Percentile).Locator(".chart").EvaluateAsync<double>("plot => plot.layout.shapes[0].y0"), Is.EqualTo(10));

        await Choose("Distributions at ego.start.speedKph", "60");
        Assert.That(
            (await Plotted(Distribution, "five-sensors", "x"))[1..],
            Is.EqualTo(Ranges("five-sensors", "60").OrderDescending()).Within(0.01));
        Assert.That(
            await Plotted(Distribution, "five-sensors"), Is.EqualTo(Enumerable.Range(0, 7).Select(i => 100.0 * i / 6)).Within(1e-9));

        double gain = Ranges("five-sensors", "40").Average() - Ranges("camera-radar", "40").Average();
        Assert.That((await Plotted("Each rig less camera-radar", "five-sensors"))[0], Is.EqualTo(gain).Within(0.001));
        await Expect(Page.Locator("#heat-maps")).ToBeHiddenAsync();
        await Choose("Compare by", "tracker");
        await Expect(Page.Locator("#heat-maps")).ToBeVisibleAsync();
        await Expect(Page.Locator("#paired-comparisons")).ToBeHiddenAsync();
    }

    [Test]
    public async Task The_coverage_map_tells_which_sensors_see_each_place()
    {
        using var folder = new TempFolder();
        Command.Ok("coverage", "camera-radar", "--out", folder.PathTo("report.html"));
        await Open(folder.Path);
        Assert.That(await DrawCharts(), Is.EqualTo(new[] { "Within 165 m", "Within 12 m" }));

        Task<string> SeenAt(double x, double y) => Chart("Within 12 m").Locator(".chart").EvaluateAsync<string>(
            """
            (plot, [x, y]) => {
              const map = plot.data[0], row = Math.round((y - map.y0) / map.dy), column = Math.round((x - map.x0) / map.dx);
              return `${map.z[row][column]}: ${map.text[row][column]}`;
            }
            """, new[] { x, y });

        // The camera's image begins 1.35 * 1200 / 540 = 3 m ahead of it, at x = 4.9.
        Assert.That(await SeenAt(10, 0), Is.EqualTo("2: camera, radar"));
        Assert.That(await SeenAt(4.6, 0), Is.EqualTo("1: radar"));
        Assert.That(await SeenAt(5.2, 2.2), Is.EqualTo("1: camera"));
        Assert.That(await SeenAt(2, 3), Is.EqualTo("0: blind"));
        Assert.That((await Plotted("Within 12 m", "camera", "x")).Min(), Is.EqualTo(4.9).Within(0.01));
        await Expect(Page.Locator("#blind-spots tbody tr").Last).ToContainTextAsync("(through the rear)");
    }

    private Task<IReadOnlyList<string>> Choose(string label, string option) =>
        Page.Locator($".chooser:has(span:text-is('{label}')) select").SelectOptionAsync(new SelectOptionValue { Label = option });
}
