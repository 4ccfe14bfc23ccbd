namespace Fusim.Cli.Tests;

/// <summary>The fixtures were written by the release that recorded only a recording's files. The pages' middles are cut out.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class LastReleaseTests : IDisposable
{
    private const string Run = "run turn --set duration=1 --out @run", Study = "study @study.json --runs 3 --out @study";
    private readonly TempFolder folder = new();

    public LastReleaseTests()
    {
        string fixtures = Repository.PathTo("tests", "Fusim.Cli.Tests", "Fixtures", "last-release");
        foreach (string file in Directory.GetFiles(fixtures, "*", SearchOption.AllDirectories))
            File.WriteAllBytes(folder.Write(Path.GetRelativePath(fixtures, file), ""), File.ReadAllBytes(file));
    }

    public void Dispose() => folder.Dispose();

    [TestCase(Run, "run/tracks.csv")]
    [TestCase("track @run --rate 20 --out @track", "track/tracks.csv")]
    [TestCase("report @track", "track/report.html")]
    [TestCase("report @run --tracks @track", "run/report.html")]
    [TestCase(Study + " --parquet", "study/runs.parquet")]
    [TestCase("check turn --set duration=1 --accept --snapshots @snapshots --junit @junit.xml", "junit.xml")]
    [TestCase("score @run/truth.csv @run/tracks.csv --cutoff 1 --out @score.json", "score.json")]
    [TestCase("export osi @run/tracks.csv --out @tracks.osi", "tracks.osi")]
    public void Its_results_are_replaced(string line, string file)
    {
        byte[] before = File.ReadAllBytes(folder.PathTo(file));
        Cli.Ok(Words(line));
        Assert.That(File.ReadAllBytes(folder.PathTo(file)), Is.Not.EqualTo(before));
    }

    [TestCase("track @run --out @run", "run/metrics.json")]
    [TestCase("track @run --out @track", "track/report.html")]
    [TestCase(Study, "study/runs.parquet")]
    public void Its_outdated_results_are_cleared_away(string line, string file)
    {
        Cli.Ok(Words(line));
        Assert.That(folder.PathTo(file), Does.Not.Exist);
    }

    [TestCase(Run, "run/tracks.csv", "\n", "\r\n")]
    [TestCase(Run, "run/tracks.csv", "sensors\n", "sensors\n# checked\n")]
    [TestCase(Run, "run/metrics.json", "\"gospa\": ", "\"note\":1,\"gospa\": ")]
    [TestCase(Run, "run/report.html", "</body>", "<p>My notes</p></body>")]
    [TestCase(Study, "study/runs.csv", "\n", ",mine\n")]
    [TestCase(Study, "study/summary.csv", ",", ";")]
    public void An_edited_result_is_kept(string line, string file, string old, string edit)
    {
        string text = File.ReadAllText(folder.PathTo(file)).Replace(old, edit, StringComparison.Ordinal);
        folder.Write(file, text);

        Assert.That(Cli.Refused(Words(line)), Does.Contain(Path.GetFileName(file)));
        Assert.That(File.ReadAllText(folder.PathTo(file)), Is.EqualTo(text));
    }

    [Test]
    public void A_table_that_was_saved_long_after_its_run_is_kept()
    {
        File.SetLastWriteTimeUtc(folder.PathTo("run", "tracks.csv"), DateTime.UtcNow.AddHours(1));
        Assert.That(Cli.Refused(Words(Run)), Does.Contain("tracks.csv"));
    }

    private string[] Words(string line) => Array.ConvertAll(line.Split(' '), word => word[0] == '@' ? folder.PathTo(word[1..]) : word);
}
