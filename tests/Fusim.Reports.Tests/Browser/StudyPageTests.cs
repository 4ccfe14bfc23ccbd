using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Fusim.Reports.Tests.Browser;

[Category("Browser")]
public class StudyPageTests : BrowserFixture
{
    [Test]
    public async Task Curves_heat_maps_and_differences_show_the_chosen_slice()
    {
        using var folder = new TempFolder();
        HandMadeStudy.WritePage(folder, HandMadeStudy.Summary(["a", "b"], ["0.2", "0", "0.1"], ["1", "4"]));
        await Open(folder.Path);
        Assert.That(await Plotted("Mean GOSPA (m)", "b"), Is.EqualTo(new[] { 1.5, 1.6, 1.7 }));
        await Expect(Chart("Mean GOSPA (m)").Locator(".g-xtitle")).ToHaveTextAsync("sensors.lidar.latency (s)");
        Assert.That(await Plotted("a", "", "z"), Is.EqualTo(new[] { 1, 1.1, 1.2, 4, 4.1, 4.2 }));

        string[] keys = ["conflict.ttcAtTrack", "visible.rmse.position", "targets.a.b.rmse.x", "ranges.0-10.gospa", "faults.timeToDetect"];
        Assert.That(await Page.EvaluateAsync<string[]>("keys => keys.map(key => metricTitle(key))", keys), Is.EqualTo(
        [
            "TTC at first track of the nearest target (s)", "Position RMSE, visible only (m)", "RMSE in x of a.b (m)",
            "GOSPA at 0-10 m (m)", "Time to detect a fault (s)",
        ]));

        await Choose("sensors.lidar.clutterPerScan", "4");
        Assert.That(await Plotted("95th percentile of GOSPA (m)", "a"), Is.EqualTo(new[] { 4.5, 4.6, 4.7 }));
        await Choose("Along", "sensors.lidar.clutterPerScan");
        Assert.That(await Plotted("Mean GOSPA (m)", "a"), Is.EqualTo(new[] { 1.2, 4.2 }));

        var firstRow = Page.Locator("#paired-comparisons tbody tr").First.Locator("td");
        await Expect(firstRow).ToHaveTextAsync(["b", "1", "0.500 (0.400 to 0.700)", "▲ higher"]);
        await Choose("Against", "b");
        await Expect(firstRow).ToHaveTextAsync(["a", "1", "−0.500 (−0.700 to −0.400)", "▼ lower"]);
    }

    [Test]
    public async Task Verdicts_and_runs_are_listed_names_stay_text_and_charts_can_be_saved()
    {
        const string Name = "</script><a href='x'>%{y}</a>";
        using var folder = new TempFolder();
        HandMadeStudy.WritePage(folder, HandMadeStudy.Summary(["a", Name], ["0", "0.1"], ["1"]));
        await Open(folder.Path);
        await Expect(Page.Locator("#verdict")).ToContainTextAsync("2 requirement checks: 1 passed, 1 failed");
        await Expect(Page.Locator("#requirements tbody tr").First).ToContainTextAsync($"✕ Failgood: gospa is at most 2{Name}");
        await Expect(Page.Locator("#worst-runs code")).ToHaveTextAsync("fusim run turn --seed 7");
        await Expect(Page.Locator("#failed-runs")).ToContainTextAsync("It broke.");
        Assert.That(await DrawCharts(), Has.Some.Contains("holds up to 0.2 to 0.3"));
        await Expect(Chart("Mean GOSPA (m)").Locator(".legendtext").Last).ToHaveTextAsync(Name);

        Assert.That(await Saved("SVG"), Does.StartWith("<svg").And.Contain("GOSPA (m)"));
        Assert.That(await Saved("PNG"), Does.Contain("PNG").And.Contain("IDAT"));
    }

    [Test]
    public async Task A_real_study_of_one_run_with_nothing_swept_has_a_page()
    {
        using var folder = new TempFolder();
        string study = folder.Write(
            "study.json", """{ "version": 1, "scenario": "turn", "runs": 1, "trackers": ["default", "gnn-kalman"] }""");
        Command.Ok("study", study, "--out", folder.PathTo("out"));
        await Open(folder.PathTo("out"));
        double gospa = (double)Command.Ok("run", "turn", "--out", folder.PathTo("run"), "--seed", "1", "--json").Json["gospa"]!;
        Assert.That((await Plotted("Mean GOSPA (m)", "default")).Single(), Is.EqualTo(gospa).Within(1e-4));
        Assert.That(await DrawCharts(), Has.Count.EqualTo(3));
    }

    private Task<IReadOnlyList<string>> Choose(string label, string option) =>
        Page.Locator($".chooser:has(span:text-is('{label}')) select").SelectOptionAsync(new SelectOptionValue { Label = option });

    private async Task<string> Saved(string format)
    {
        var download = await Page.RunAndWaitForDownloadAsync(
            () => Chart("Mean GOSPA (m)").GetByText(format, new() { Exact = true }).ClickAsync());
        Assert.That(download.SuggestedFilename, Is.EqualTo($"mean-gospa-m.{format.ToLowerInvariant()}"));
        return await File.ReadAllTextAsync(await download.PathAsync());
    }
}
