using System.Text.RegularExpressions;

namespace Fusim.Manual.Tests;

/// <summary>Holds each figure under the README's Limits and Figures to the page in <c>results/</c> that its paragraph cites.</summary>
[SetCulture("")]
public partial class ReadmeFigureTests
{
    private const string Figure = @"(\d+([.,]\d+)*|two|three|four|five|six|seven|eight|nine|ten)";

    private static readonly string[] Counts = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];

    /// <summary>The paragraphs and list items, each on one line.</summary>
    private static readonly string[] Paragraphs =
    [
        .. ParagraphBreak().Split(LimitsAndFigures().Match(File.ReadAllText(Repository.PathTo("README.md")).ReplaceLineEndings("\n")).Value)
            .Select(paragraph => Spaces().Replace(paragraph, " ")),
    ];

    /// <summary>For each page, the phrases that the README must have, with the page's figures filled in.</summary>
    private static readonly Dictionary<string, Func<ResultsPage, FormattableString[]>> Claims = new()
    {
        ["kitti"] = Kitti,
        ["nuscenes"] = NuScenes,
        ["default"] = TunedPeer,
        ["boxes"] = Boxes,
        ["faults"] = Faults,
        ["tracker-speed"] = TrackerSpeed,
        ["study-speed"] = StudySpeed,
    };

    private static IEnumerable<string> CitedPages => Claims.Keys;

    [TestCaseSource(nameof(CitedPages))]
    public void The_figures_are_those_of(string page)
    {
        string citing = string.Join('\n', Paragraphs.Where(paragraph => Cites(paragraph, page)));
        string[] changes =
        [
            .. from claim in Claims[page](new ResultsPage(page))
               let found = WithAnyFigures(claim).Match(citing)
               where found.Value != claim.ToString(null)
               select found.Success
                   ? $"In README.md, change \"{found.Value}\" to \"{claim}\", as results/{page}.md has it."
                   : $"README.md should say \"{claim}\" in a paragraph that links to results/{page}.md.",
        ];
        if (changes.Length > 0)
            Assert.Fail(string.Join('\n', changes));
    }

    [Test]
    public void Every_figure_belongs_to_a_claim()
    {
        var claims = Claims.SelectMany(page => page.Value(new ResultsPage(page.Key)), (page, claim) => (Page: page.Key, Phrase: claim));
        string[] unclaimed = [.. Paragraphs];
        foreach (var (page, phrase) in claims)
            unclaimed = [.. unclaimed.Select(text => Cites(text, page) ? WithAnyFigures(phrase).Replace(text, "...", 1) : text)];

        Assert.That(
            unclaimed.SelectMany(text => FigureInContext().Matches(text)).Select(figure => figure.Value),
            Is.Empty,
            $"Add a claim for each of these figures to {nameof(ReadmeFigureTests)}.");
    }

    private static FormattableString[] Kitti(ResultsPage page)
    {
        const string Both = "default, LiDAR and camera";
        var (trackers, sequences) = (page.TableWith("HOTA, held out"), page.TableWith("split"));
        return
        [
            $"on {Count(sequences.Column("HOTA"))} training sequences",
            $"a car HOTA of {trackers.Cell("HOTA", Both):F2}",
            $"its settings on {Count(sequences.Column("HOTA", "chosen on"))} of the sequences",
            $"its HOTA on the others is {trackers.Cell("HOTA, held out", Both):F2}",
            $"DeepFusionMOT has {ResultsPage.Number(page.Find(@"DeepFusionMOT .*? has HOTA (\S+),")):F2}",
            $"without them, ours is {trackers.Cell("HOTA", "default, without poses"):F2}",
        ];
    }

    private static FormattableString[] NuScenes(ResultsPage page)
    {
        // Each scene has columns headed "pedestrians" and "mean", so those are found by their place.
        var amota = page.TableWith("both: cars");
        int cars = Array.IndexOf(amota.Headings, "both: cars"), pedestrians = cars + 1;
        int meanWithCamera = Array.IndexOf(amota.Headings, "0103: cars") + 2;
        double Of(int column, string tracker, string sensors = "lidar") => amota.Column(column, tracker, sensors).Single();
        double[] gains = [.. page.TableWith("ratio").Column("ratio", "default").Select(ratio => 100 * (1 - ratio))];
        return
        [
            $"on {page.Find(@"on (\w+) validation scenes")} validation scenes",
            $"its AMOTA is {Of(cars, "default"):F2} for cars and {Of(pedestrians, "default"):F2} for pedestrians",
            $"score {Of(cars, "Poly-MOT"):F2} and {Of(pedestrians, "Poly-MOT"):F2}",
            $"AMOTA from {Of(meanWithCamera, "default"):F3} to {Of(meanWithCamera, "default", "lidar, camera, radar"):F3}",
            $"moving cars by {gains.Min():F0} to {gains.Max():F0}%",
        ];
    }

    private static FormattableString[] TunedPeer(ResultsPage page)
    {
        var scenes = page.TableWith("Stone Soup, tuned");
        double[] gains = [.. scenes.Column("default").Zip(scenes.Column("Stone Soup, tuned"), (ours, peer) => 100 * (1 - (ours / peer)))];
        return [$"On {Count(gains)} scenes", $"its GOSPA is {gains.Min():F0} to {gains.Max():F0}% below"];
    }

    private static FormattableString[] Boxes(ResultsPage page)
    {
        string[] scenarios = ["motorway", "town", "queue", "mast"];
        double[] independent = page.TableWith("recording").Column("MOTA", "default");
        double[] own = [.. scenarios.Select(scenario => page.TableWith("scenario").Cell("MOTA", scenario))];
        return
        [
            $"{independent.Min():F2} to {independent.Max():F2} on {Count(independent)} scenes",
            $"{own.Min():F2} to {own.Max():F2} on {Count(own)} scenarios",
        ];
    }

    private static FormattableString[] Faults(ResultsPage page)
    {
        double[] blamed = page.TableWith("blamed rightly").Column("blamed rightly");
        var healthy = page.TableWith("healthy driving");
        return
        [
            $"Each of {Count(blamed)} kinds",
            $"in {Math.Floor(blamed.Min())}% of {page.Find(@"(\d+) drives of \d+ s on `highway`")} drives",
            $"In {healthy.Cell("hours", "all"):0.#} hours of healthy driving",
            $"the number of false alarms was {healthy.Cell("alarms", "all")}",
        ];
    }

    private static FormattableString[] TrackerSpeed(ResultsPage page)
    {
        const string Ratio = "times the baseline's speed";
        const int Objects = 50;
        double Of(string tracker) => Roughly(page.TableWith(Ratio).Cell(Ratio, $"crowd{Objects}", tracker));
        return
        [
            $"a scene of {Objects} objects",
            $"`default` is about {Of("default")} times",
            $"`ukf-ctrv` is about {Of("ukf-ctrv")} times",
        ];
    }

    private static FormattableString[] StudySpeed(ResultsPage page)
    {
        const string Speed = "times real time";
        double oneCore = page.TableWith(Speed).Column(Speed, "today's")[0];
        return [$"about {Roughly(oneCore):N0} times faster than real time"];
    }

    /// <summary>Timings drift, so they are rounded to half a unit of their first digit: 2.7 to 2.5, and 3,117 to 3,000.</summary>
    private static double Roughly(double value)
    {
        double step = Math.Pow(10, Math.Floor(Math.Log10(value))) / 2;
        return Math.Round(value / step) * step;
    }

    private static string Count(double[] rows) => Counts.ElementAtOrDefault(rows.Length) ?? $"{rows.Length}";

    private static bool Cites(string paragraph, string page) => paragraph.Contains($"](results/{page}.md)", StringComparison.Ordinal);

    private static Regex WithAnyFigures(FormattableString claim) =>
        new(string.Join(Figure, Hole().Split(claim.Format).Select(Regex.Escape)));

    [GeneratedRegex(@"(?<=\n## Limits\n).*?\n## Figures\n.*?(?=\n## )", RegexOptions.Singleline)]
    private static partial Regex LimitsAndFigures();

    [GeneratedRegex(@"\n\n|\n(?=- )")]
    private static partial Regex ParagraphBreak();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    [GeneratedRegex(@"\{[^}]*\}")]
    private static partial Regex Hole();

    [GeneratedRegex(@".{0,30}\b" + Figure + @"\b.{0,30}", RegexOptions.IgnoreCase)]
    private static partial Regex FigureInContext();
}
