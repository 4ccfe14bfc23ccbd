using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Fusim.Reports.Tests.Browser;

[Category("Browser")]
public class ReplayTests : BrowserFixture
{
    private ILocator Clock => Page.Locator("#clock");

    private ILocator Inspector => Page.Locator("#inspector");

    [Test]
    public async Task The_mouse_scrubs_selects_a_track_and_jumps_to_an_event()
    {
        using var run = await OpenRun(new HandMadeRun());
        await ClickTimeline(lane: 0, seconds: 1);
        await Expect(Clock).ToHaveTextAsync("1.00 / 6.0 s");

        await Page.Locator("#map").ClickAsync(new() { Position = await OnMap(97.1, 80.3) });
        await Expect(Inspector.Locator("h2 span")).ToHaveTextAsync("Track 1");
        await Expect(Inspector.Locator("dd")).ToHaveTextAsync(
            ["0.5 to 2.0 s", "20.3 m ahead, 2.9 m left", "10.0 m/s at 90°", "0.60 m along, 0.20 m across", "lead, 0.32 m away"]);
        await Expect(Inspector.Locator(".feeds span")).ToHaveTextAsync(["lidar", "100%", "radar", "0%", "camera", "25%"]);

        await ClickTimeline(lane: 2, seconds: 4.2);
        await Expect(Clock).ToHaveTextAsync("4.00 / 6.0 s");
        await Expect(Inspector).ToContainTextAsync("none: a false track");

        await Page.GetByRole(AriaRole.Button, new() { Name = "radar: blind" }).ClickAsync();
        await Expect(Page.Locator("#alerts")).ToHaveTextAsync("⚠ radar: blind since 5.0 s");

        await Page.Locator("#scrubber").ClickAsync();
        await Expect(Clock).ToHaveTextAsync("3.00 / 6.0 s");
        await Expect(Page.Locator("#alerts")).ToBeEmptyAsync();
    }

    [Test]
    public async Task Weak_tracks_start_hidden_and_the_slider_shows_them()
    {
        var made = new HandMadeRun();
        made.Temp.Write("tracked/tracks.csv", "time,id,x,y,confidence\n" + string.Concat(
            from second in Enumerable.Range(0, 7)
            from tenth in Enumerable.Range(0, second < 6 ? 10 : 1)
            select $"{second}.{tenth},1,97,80,0.1\n{second}.{tenth},2,103,80,0.2\n{second}.{tenth},3,100,75,0.9\n"));
        using var run = await OpenRun(made);
        await Expect(Page.Locator("#confidence-note")).ToHaveTextAsync("0.30 hides 2 of 3 tracks now");
        await Press("t");
        await Expect(Inspector).ToContainTextAsync("Track 3");

        await Page.Locator("#least-confidence").FocusAsync();
        await Press("ArrowLeft", "ArrowLeft");
        await Expect(Page.Locator("#confidence-note")).ToHaveTextAsync("0.20 hides 1 of 3 tracks now");
    }

    [Test]
    public async Task A_fault_of_the_ego_and_a_clock_offset_are_shown()
    {
        var made = new HandMadeRun();
        made.Temp.Write("tracked/health.json", """
            { "sensors": { "radar": { "clockOffset": 0.1204, "clockOffsetSigma": 0.003 } },
              "faults": [{ "sensor": "ego", "kind": "pose-jump", "time": 5, "evidence": "It stepped.", "action": "Check it." }] }
            """);
        using var run = await OpenRun(made);

        await Page.GetByRole(AriaRole.Button, new() { Name = "ego: pose-jump" }).ClickAsync();
        await Expect(Page.Locator("#alerts")).ToHaveTextAsync("⚠ ego: pose-jump since 5.0 s");
        await Expect(Page.GetByRole(AriaRole.Cell, new() { Name = "120.4 ± 3.0" })).ToHaveCountAsync(1);
        await Expect(Page.Locator("#confidence")).ToBeHiddenAsync();
    }

    [Test]
    public async Task The_keyboard_steps_plays_selects_and_jumps()
    {
        using var run = await OpenRun(new HandMadeRun());
        await Press("Home", "Shift+ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft", "t");
        await Expect(Clock).ToHaveTextAsync("1.10 / 6.0 s");
        await Expect(Inspector).ToContainTextAsync("Track 1");

        await Press("n", "n");
        await Expect(Clock).ToHaveTextAsync("2.50 / 6.0 s");
        await Expect(Inspector).ToContainTextAsync("Track 2");
        await Press("p");
        await Expect(Inspector).ToContainTextAsync("none: missed");

        await Press("End", "ArrowLeft", "ArrowLeft");
        await Expect(Clock).ToHaveTextAsync("5.80 / 6.0 s");
        await Press("Space");
        await Expect(Clock).ToHaveTextAsync("6.00 / 6.0 s");
    }

    [Test]
    public async Task The_map_follows_the_ego_or_stays_fixed_zooms_and_hides_a_sensor()
    {
        using var run = await OpenRun(new HandMadeRun(east: 5_000_000));
        await Press("Home");
        var (ego, car) = (await OnMap(5_000_100, 50), await OnMap(5_000_097, 70));
        Assert.That((car.X - ego.X) / (ego.Y - car.Y), Is.EqualTo(20 / 3.0).Within(0.01), "Ahead is to the right, and left is up.");

        // The camera is drawn last, in purple; under it lies the radar's orange.
        Assert.That(await ColourAt(car), Is.EqualTo(new[] { 0xcc, 0x79, 0xa7 }));
        await Page.GetByLabel("camera").UncheckAsync();
        Assert.That(await ColourAt(car), Is.EqualTo(new[] { 0xe6, 0x9f, 0x00 }));

        await Press("End", "+");
        Assert.That((await OnMap(5_000_097, 130)).X - (await OnMap(5_000_100, 110)).X, Is.EqualTo(1.5 * (car.X - ego.X)).Within(0.01));
        await Press("f");
        var before = await OnMap(5_000_097, 70);
        await Press("Home");
        Assert.That((await OnMap(5_000_097, 70)).Y, Is.EqualTo(before.Y));
    }

    [Test]
    public async Task The_charts_show_errors_along_and_across_the_egos_heading_with_their_bands()
    {
        using var run = await OpenRun(new HandMadeRun());
        Assert.That(
            await DrawCharts(), Is.SupersetOf(new[] { "GOSPA in its parts", "NEES of position", "Path", "Speed", "Heading", "NIS" }));
        Assert.That(
            (await Plotted("Longitudinal error", "Estimate less truth")).OfType<double>(), Has.Exactly(52).EqualTo(0.3).Within(1e-3));
        Assert.That((await Plotted("Lateral error", "Estimate less truth")).OfType<double>(), Has.Exactly(52).EqualTo(-0.1).Within(1e-3));
        Assert.That((await Plotted("Longitudinal error", "±2σ")).Max(), Is.EqualTo(0.6).Within(1e-3));
        Assert.That((await Plotted("Lateral error", "±2σ")).Min(), Is.EqualTo(-0.2).Within(1e-3));

        // The 97.5% point of chi-square with two degrees is -2 ln 0.025.
        Assert.That((await Plotted("NEES of position", "95% band")).Max(), Is.EqualTo(-2 * Math.Log(0.025)).Within(1).Percent);
    }

    [Test]
    public async Task Without_truth_the_page_works_and_names_stay_text()
    {
        const string Name = "</script><b>x</b><!--{{data}}";
        using var run = await OpenRun(new HandMadeRun(radar: Name, withTruth: false));
        await Press("Home", "n");
        await Expect(Inspector.Locator(".feeds span").Nth(2)).ToHaveTextAsync(Name);
        Assert.That(await DrawCharts(), Does.Contain("Track lifetimes").And.Not.Contain("Lateral error"));
        await Expect(Chart("NIS").Locator(".legendtext").Nth(1)).ToHaveTextAsync(Name);
    }

    [Test]
    [Category("Reference")]
    public async Task A_crowd_of_2000_is_thinned_to_under_25_MB_and_says_so()
    {
        using var folder = new TempFolder();
        Command.Ok("track", Repository.Reference("recordings", "crowd2000"), "--out", folder.Path, "--tracker", "gnn-kalman");
        Assert.That(new FileInfo(Report.Write(folder.Path)).Length, Is.LessThan(25_000_000));
        await Open(folder.Path);
        await Expect(Page.Locator("#notes")).ToContainTextAsync("Thinned for display");
        await Press("End", "t");
        await Expect(Inspector).ToContainTextAsync("Sensors that fed it");
    }

    private async Task<HandMadeRun> OpenRun(HandMadeRun run)
    {
        Report.Write(run.Folder);
        await Open(run.Folder);
        return run;
    }

    private async Task Press(params string[] keys)
    {
        foreach (string key in keys)
            await Page.Keyboard.PressAsync(key);
        await Drawn();
    }

    private async Task ClickTimeline(int lane, double seconds)
    {
        var timeline = Page.Locator("#timeline");
        float width = (await timeline.BoundingBoxAsync())!.Width - 16;
        await timeline.ClickAsync(new() { Position = new() { X = (float)(8 + width * seconds / 6), Y = 17 * lane + 8 } });
    }

    private async Task<Position> OnMap(double x, double y)
    {
        await Drawn();
        double[] pixel = await Page.EvaluateAsync<double[]>("([x, y]) => Object.values(replay.view.toScreen({ x, y }))", new[] { x, y });
        return new Position { X = (float)pixel[0], Y = (float)pixel[1] };
    }

    private async Task<int[]> ColourAt(Position pixel)
    {
        await Drawn();
        return await Page.Locator("#map").EvaluateAsync<int[]>(
            "(map, [x, y]) => [...map.getContext('2d').getImageData(x, y, 1, 1).data].slice(0, 3)", new[] { (int)pixel.X, (int)pixel.Y });
    }
}
