using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Fusim.Reports.Tests.Browser;

/// <summary>The replay's dashboard, labels and panes.</summary>
[Category("Browser")]
public class ConflictViewTests : BrowserFixture
{
    [Test]
    public async Task Five_sensors_watch_a_child_with_its_time_to_collision_and_labels_that_keep_apart()
    {
        using var folder = new TempFolder();
        string scenario = Repository.PathTo("scenarios", "conflicts", "child-crossing.json");
        Command.Ok("run", scenario, "--rig", "five-sensors", "--set", "duration=5", "--out", folder.Path);
        await Open(folder.Path);

        // The front has 50 - 0.175 - 3.7 m to go, which takes 4.151 s.
        await Do("replay.player.seek(3.4)");
        await Expect(Page.Locator("#dashboard span")).ToHaveTextAsync(["Ego 40 km/h 11.1 m/s", "Time to collision 0.75 s with child"]);
        await Expect(Page.Locator("#safety tbody tr").First.Locator("td").First).ToHaveTextAsync("child");
        foreach (double scale in new[] { 20, 6, 3 })
        {
            await Do(FormattableString.Invariant($"replay.view.zoom({scale} / replay.view.scale)"));
            var labels = await Page.EvaluateAsync<Label[]>("replay.labels.placed");
            Assert.That(labels.Select(label => label.Text.Split(':')[0]), Is.SupersetOf(new[] { "child", "parked-1", "parked-2" }));
            Assert.That(labels.Where(a => labels.Any(b => a != b && a.Overlaps(b))).Select(label => label.Text), Is.Empty);
        }

        await Page.GetByLabel("Names").UncheckAsync();
        await Drawn();
        Assert.That((await Page.EvaluateAsync<Label[]>("replay.labels.placed")).Select(label => label.Text), Has.None.Contains("child"));
    }

    [Test]
    public async Task Eight_sensors_have_eight_colours_and_light_the_map_no_more_than_one()
    {
        using var folder = new TempFolder();
        var sensors = Enumerable.Range(0, 8).Select(i => $$"""
            { "id": "s{{i}}", "type": "lidar", "rateHz": 1, "fov": { "range": 500, "azimuthDeg": {{360 - 10 * i}} },
              "sigma": { "x": 1, "y": 1 } }
            """);
        string scene = folder.Write("scene.json", $$"""
            { "duration": 2, "targets": [{ "id": "a", "start": { "x": -20 } }], "sensors": [{{string.Join(',', sensors)}}] }
            """);
        Command.Ok("run", scene, "--out", folder.PathTo("out"));
        await Open(folder.PathTo("out"));

        string[] swatches = await Page.Locator("#layers canvas").EvaluateAllAsync<string[]>(
            "all => all.slice(-8).map(swatch => swatch.getContext('2d').getImageData(9, 8, 1, 1).data.join())");
        Assert.That(swatches, Is.Unique);

        const string Ground = """
            () => {
              const { x, y } = replay.view.toScreen({ x: 7.3, y: 2.6 });
              return byId('map').getContext('2d').getImageData(x, y, 1, 1).data.join();
            }
            """;
        string underEight = await Page.EvaluateAsync<string>(Ground);
        await Do("[1, 2, 3, 4, 5, 6, 7].forEach(i => replay.player.hidden.add(`sensor-${i}`)), replay.player.redraw()");
        Assert.That(underEight, Is.EqualTo(await Page.EvaluateAsync<string>(Ground)).And.Not.EqualTo("0,0,0,0"));
    }

    [Test]
    public async Task The_chart_beside_the_map_shares_its_cursor()
    {
        using var run = new HandMadeRun();
        Report.Write(run.Folder);
        await Open(run.Folder);
        await Page.Keyboard.PressAsync("c");
        await Page.Locator("#chart-pane select").SelectOptionAsync(new SelectOptionValue { Label = "Position error (m)" });

        var chart = Page.Locator("#side-chart");
        float width = (await chart.BoundingBoxAsync())!.Width - 58;
        await chart.ClickAsync(new() { Position = new() { X = 44 + (width * 1.5f / 6), Y = 60 } });
        await Expect(Page.Locator("#clock")).ToHaveTextAsync("1.50 / 6.0 s");
        await Expect(Page.Locator("#chart-values")).ToHaveTextAsync("Error of lead 0.316");

        await Do("replay.player.seek(2.2)");
        await Expect(Page.Locator("#chart-values")).ToHaveTextAsync("Error of lead –");
        Assert.That(await ColourAt("#side-chart", 44 + (width * 2.2 / 6), 60), Has.All.GreaterThan(180), "The cursor is white.");
    }

    [Test]
    public async Task The_cameras_view_has_its_boxes_and_the_truth_where_a_pinhole_puts_it()
    {
        using var run = new HandMadeRun();
        string detections = run.Temp.PathTo("drive", "detections.csv");
        File.WriteAllLines(detections, File.ReadAllLines(detections).Select((row, i) =>
            i == 0 ? $"{row},box_left,box_top,box_right,box_bottom"
            : row.EndsWith(",850,600", StringComparison.Ordinal) ? $"{row},600,300,1100,600" : $"{row},,,,"));
        Report.Write(run.Folder);
        await Open(run.Folder);
        await Page.GetByRole(AriaRole.Button, new() { Name = "Camera", Exact = true }).ClickAsync();
        await Do("replay.player.seek(1)");
        await Expect(Page.Locator("#camera-caption")).ToHaveTextAsync("2 detections at 1.00 s");

        double scale = await Page.EvaluateAsync<double>("byId('camera-view').clientWidth / 2000");
        Assert.That(await ColourAt("#camera-view", 600 * scale, 450 * scale), Is.EqualTo(new[] { 0xcc, 0x79, 0xa7 }).Within(30));

        // The car is 20 m ahead and 3 m left, so at u = 1000 - 1000 * 3 / 20.
        var name = (await Page.EvaluateAsync<Label[]>("replay.cameraLabels.placed")).Single(label => label.Text == "lead");
        Assert.That(name.X + (name.Width / 2), Is.EqualTo(850 * scale).Within(1));

        await Page.Locator("#camera-view").ClickAsync();
        await Expect(Page.Locator("#camera-caption")).ToContainTextAsync("2×");
        Assert.That(await ColourAt("#camera-view", 200 * scale, 450 * scale), Is.EqualTo(new[] { 0xcc, 0x79, 0xa7 }).Within(30));
    }

    [Test]
    public async Task Without_contact_the_time_to_collision_is_that_at_present_speeds()
    {
        using var folder = new TempFolder();
        string scene = folder.Write("scene.json", """
            {
              "duration": 2, "rig": "camera-radar", "region": 60, "ego": { "start": { "speed": 20 } },
              "targets": [{ "id": "lead", "start": { "x": 45.95, "speed": 10 } }, { "id": "beyond", "start": { "x": 110, "y": 9 } }]
            }
            """);
        Command.Ok("run", scene, "--out", folder.PathTo("out"));
        await Open(folder.PathTo("out"));
        await Do("replay.player.seek(1)");
        await Expect(Page.Locator("#ttc")).ToHaveTextAsync("Time to collision 3.00 s with lead, at present speeds");
        Assert.That(await Page.EvaluateAsync<bool>("replay.player.frame.tracks.some(track => track.unscored && track.x > 100)"));
    }

    private async Task Do(string script)
    {
        await Page.EvaluateAsync(script);
        await Drawn();
    }

    private Task<int[]> ColourAt(string canvas, double x, double y) => Page.Locator(canvas).EvaluateAsync<int[]>(
        "(canvas, [x, y]) => [...canvas.getContext('2d').getImageData(x, y, 1, 1).data].slice(0, 3)", new[] { (int)x, (int)y });

    private sealed class Label
    {
        public string Text { get; set; } = "";

        public double X { get; set; }

        public double Y { get; set; }

        public double Width { get; set; }

        public double Height { get; set; }

        public bool Overlaps(Label other) =>
            X < other.X + other.Width && other.X < X + Width && Y < other.Y + other.Height && other.Y < Y + Height;
    }
}
