using Fusim.Formats.Settings;

namespace Fusim.Cli.Tests;

/// <summary>A paper's literal method runs by name, with no file at hand.</summary>
public class LiteralTrackerTests
{
    [Test]
    public void List_shows_one_for_each_published_method() => Assert.That(
        Cli.Ok("list", "--json").Json["trackers"]!.AsArray().Select(name => (string?)name),
        Is.SupersetOf(Fusion.TrackerOptions.Names.Skip(1).Select(method => $"{method}-paper")));

    [TestCaseSource(typeof(TrackerLibrary), nameof(TrackerLibrary.Papers))]
    public void Its_name_its_file_and_a_file_based_on_it_give_the_same_tracks(string name)
    {
        using var folder = new TempFolder();
        folder.Write("mine.json", $$"""{ "version": 1, "base": "{{name}}" }""");
        string Tracks(string tracker)
        {
            string output = folder.PathTo("out");
            Cli.Ok("run", "turn-point-error", "--set", "duration=2", "--tracker", tracker, "--out", output);
            return File.ReadAllText(Path.Combine(output, "tracks.csv"));
        }

        string byName = Tracks(name);
        Assert.That(Tracks(Repository.PathTo("scenarios", "trackers", $"{name}.json")), Is.EqualTo(byName));
        Assert.That(Tracks(folder.PathTo("mine.json")), Is.EqualTo(byName));
        Assert.That(Tracks(name.Replace("-paper", "", StringComparison.Ordinal)), Is.Not.EqualTo(byName));
    }
}
