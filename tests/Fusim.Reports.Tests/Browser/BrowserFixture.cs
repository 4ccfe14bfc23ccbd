using System.Text.Json;
using Microsoft.Playwright;

namespace Fusim.Reports.Tests.Browser;

/// <summary>Opens pages in Chromium, and fails any test whose page asks the network for something or logs an error.</summary>
[NonParallelizable]
public abstract class BrowserFixture
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private readonly List<string> complaints = [];
    private IPlaywright? playwright;
    private IBrowser? browser;

    protected IPage Page { get; private set; } = null!;

    [OneTimeSetUp]
    public async Task StartBrowser()
    {
        string? path = Environment.GetEnvironmentVariable("FUSIM_CHROMIUM") is { Length: > 0 } named ? named : FindOnPath();
        if (path is null)
        {
            const string Reason = "Needs Chromium: install it, or set FUSIM_CHROMIUM to the path of Chrome or Edge.";
            if (Environment.GetEnvironmentVariable("FUSIM_REQUIRE_BROWSER") == "1")
                Assert.Fail(Reason);

            // A plain `dotnet test` names the skipped tests, but not their reason.
            await TestContext.Error.WriteLineAsync($"Skipping the browser tests. {Reason}");
            Assert.Ignore(Reason);
        }

        Assertions.SetDefaultExpectTimeout(30_000);
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = path,
            Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
        });
    }

    [OneTimeTearDown]
    public async Task StopBrowser()
    {
        if (browser is not null)
            await browser.DisposeAsync();
        playwright?.Dispose();
    }

    [TearDown]
    public async Task ClosePage()
    {
        if (Page is { IsClosed: false })
            await Page.CloseAsync();
        string[] found = [.. complaints];
        complaints.Clear();
        Assert.That(found, Is.Empty);
    }

    /// <summary>Opens a folder's report.html, on a small laptop's screen unless told otherwise.</summary>
    protected async Task Open(string folder, int width = 1366, int height = 768, float density = 1)
    {
        string address = new Uri(Path.Combine(folder, "report.html")).AbsoluteUri;
        Page = await browser!.NewPageAsync(
            new() { ViewportSize = new() { Width = width, Height = height }, DeviceScaleFactor = density, Offline = true });
        Page.PageError += (_, error) => complaints.Add(error);
        Page.Console += (_, message) => complaints.AddRange(message.Type == "error" ? [message.Text] : []);
        Page.Request += (_, request) =>
            complaints.AddRange(request.Url == address || request.Url.Split(':')[0] is "data" or "blob" ? [] : [request.Url]);
        await Page.GotoAsync(address);
        await Drawn();
    }

    /// <summary>Waits until what was last asked for is on the screen.</summary>
    protected Task Drawn() => Page.EvaluateAsync("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");

    /// <summary>Scrolls to each chart, since a chart is drawn only when it is seen, and returns their titles.</summary>
    protected async Task<IReadOnlyList<string>> DrawCharts()
    {
        foreach (var plot in await Page.Locator(".chart").AllAsync())
        {
            await plot.EvaluateAsync("plot => plot.scrollIntoView()");
            await plot.Locator(".g-xtitle text").WaitForAsync();
        }

        return await Page.Locator("figure h3").AllTextContentsAsync();
    }

    protected ILocator Chart(string title) =>
        Page.Locator("figure", new() { Has = Page.GetByRole(AriaRole.Heading, new() { Name = title, Exact = true }) });

    /// <summary>The y values of the named series, as the chart was given them.</summary>
    protected async Task<double?[]> Plotted(string title, string series, string axis = "y")
    {
        var plot = Chart(title).Locator(".chart");
        await plot.ScrollIntoViewIfNeededAsync();
        await plot.Locator(".g-xtitle text").WaitForAsync();
        var values = await plot.EvaluateAsync<JsonElement>(
            "(plot, [series, axis]) => plot.data.find(trace => (trace.name ?? '') === series)[axis].flat()", new[] { series, axis });
        return [.. values.EnumerateArray().Select(value => value.ValueKind == JsonValueKind.Number ? value.GetDouble() : (double?)null)];
    }

    private static string? FindOnPath() => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .SelectMany(folder => Names.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
}
