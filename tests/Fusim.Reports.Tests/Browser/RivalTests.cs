using static Microsoft.Playwright.Assertions;

namespace Fusim.Reports.Tests.Browser;

[Category("Browser")]
public class RivalTests : BrowserFixture
{
    [Test]
    public async Task Two_trackers_share_the_map_and_can_be_swapped()
    {
        using var run = new HandMadeRun();
        Command.Ok("report", run.Folder, "--tracks", OutsideTracksTests.WriteRival(run));
        await Open(run.Folder);
        await Page.EvaluateAsync("replay.player.seek(1)");

        Assert.That(await Labels(), Is.SupersetOf(new[] { "1", "7" }));
        await Expect(Page.Locator("#comparison th")).ToHaveTextAsync(["Metric", "default", "theirs"]);
        await Page.Locator("#layers").GetByText("theirs").ClickAsync();
        Assert.That(await Labels(), Does.Contain("1").And.Not.Contain("7"));
        Assert.That(await Plotted("GOSPA of both", "theirs"), Is.Not.Empty.And.All.EqualTo(1).Within(1e-3));

        await Page.Locator("#swap").ClickAsync();
        await Expect(Page.Locator("#comparison th")).ToHaveTextAsync(["Metric", "theirs", "default"]);
        await Expect(Page.Locator("#clock")).ToHaveTextAsync("1.00 / 6.0 s");
        await Page.Locator("#swap").ClickAsync();
        await Expect(Page.Locator("#comparison th")).ToHaveTextAsync(["Metric", "default", "theirs"]);
    }

    private async Task<string[]> Labels()
    {
        await Drawn();
        return await Page.EvaluateAsync<string[]>("replay.labels.placed.map(label => label.text)");
    }
}
