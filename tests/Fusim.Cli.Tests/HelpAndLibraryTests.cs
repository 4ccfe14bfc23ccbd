using System.CommandLine;
using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats;

namespace Fusim.Cli.Tests;

public class HelpAndLibraryTests
{
    [Test]
    public void Every_command_has_examples_that_parse_and_stand_in_its_help()
    {
        foreach (var (words, command) in Leaves(App.CreateRoot(), []))
        {
            string help = Cli.Ok([.. words, "--help"]).Output;
            Assert.That(command.Examples, Is.Not.Empty, command.Name);
            foreach (string example in command.Examples)
            {
                Assert.That(help, Does.Contain(example));
                Assert.That(App.CreateRoot().Parse(example["fusim ".Length..]).Errors, Is.Empty, example);
            }
        }
    }

    [Test]
    public void Every_command_and_option_is_in_the_manual()
    {
        string manual = File.ReadAllText(Repository.PathTo("docs", "commands.md"));
        var missing = Leaves(App.CreateRoot(), []).Where(leaf => !leaf.Command.Hidden)
            .SelectMany(leaf => leaf.Command.Options.Where(option => !option.Hidden).Select(option => option.Name)
                .Append($"fusim {string.Join(' ', leaf.Words)}"))
            .Where(name => !manual.Contains(name, StringComparison.Ordinal));
        Assert.That(missing, Is.Empty);
    }

    [Test]
    public void No_arguments_give_the_help() => Assert.That(Cli.Ok().Output, Does.Contain("fusim run turn"));

    [Test]
    public void List_shows_every_file_of_the_library()
    {
        var files = Directory.GetFiles(Repository.PathTo("scenarios"), "*.json").Select(Path.GetFileNameWithoutExtension);
        Assert.That(Cli.Ok("list", "--json").Json["scenarios"]!.AsArray().Select(item => (string?)item!["name"]), Is.EquivalentTo(files));
    }

    [TestCaseSource(typeof(ScenarioFile), nameof(ScenarioFile.BuiltIn))]
    public void Init_copies_a_scenario_with_a_schema_line_that_works(string name)
    {
        using var folder = new TempFolder();
        string path = folder.PathTo("mine", "my.json");
        Cli.Ok("init", name, "--out", path);
        var copy =
            JsonNode.Parse(File.ReadAllText(path), documentOptions: new() { CommentHandling = System.Text.Json.JsonCommentHandling.Skip })!;

        Assert.That(
            File.ReadAllText(folder.PathTo("mine", (string)copy["$schema"]!)),
            Is.EqualTo(File.ReadAllText(Repository.PathTo("scenarios", "schemas", "scenario.schema.json"))));
        Assert.That(ScenarioFile.Open(path).Json.ToString(), Is.EqualTo(ScenarioFile.Open(name).Json.ToString()));
    }

    [Test]
    public void Bench_gives_its_figures()
    {
        string recording = Repository.PathTo("tests", "Fusim.Formats.Tests", "Fixtures", "v1", "recording");
        var json = Cli.Ok("bench", recording, "--passes", "3", "--json").Json;

        Assert.That(((int)json["scans"]!, (int)json["passes"]!), Is.EqualTo((9, 3)));
        Assert.That(
            json.Select(member => member.Key),
            Is.SupersetOf(new[] { "fusionSeconds", "p50Micros", "p99Micros", "maxMicros", "allocatedBytesPerScan" }));
        Assert.That(Cli.Refused("bench", recording, "--passes", "0"), Does.Contain("--passes: give a number from 1"));
    }

    private static IEnumerable<(string[] Words, FusimCommand Command)> Leaves(Command command, string[] words) =>
        command is FusimCommand leaf ? [(words, leaf)] : command.Subcommands.SelectMany(child => Leaves(child, [.. words, child.Name]));
}
