using System.CommandLine;
using System.Text.RegularExpressions;
using Fusim.Cli.Frame;

namespace Fusim.Cli.Tests;

/// <summary>The one rule for outputs, on every command. The names of the outputs are found by running the commands.</summary>
public sealed partial class EveryWritingCommandTests : IDisposable
{
    private static readonly string[] Lines = WritingCommands.Lines, WithoutFiles = ["bench", "list", "serve"];
    private readonly Dictionary<string, string[]> outputs = [];
    private readonly WritingCommands commands = new();

    [OneTimeSetUp]
    public void FindTheOutputs()
    {
        foreach (string line in Lines)
        {
            using var folder = new TempFolder();
            commands.Prepare(line, folder.Path);
            string[] before = FolderContents.Names(folder.Path);
            Cli.Ok(commands.Words(line, folder.Path));
            outputs[line] = [.. FolderContents.Names(folder.Path).Except(before)];
            Assert.That(outputs[line], Is.Not.Empty, line);
        }
    }

    public void Dispose() => commands.Dispose();

    [Test]
    public void Every_command_is_covered_with_each_of_its_outputs()
    {
        static IEnumerable<Command> Leaves(Command command) =>
            command.Subcommands.Count == 0 ? [command] : command.Subcommands.SelectMany(Leaves);

        foreach (var command in Leaves(App.CreateRoot()).Cast<FusimCommand>().Where(command => !WithoutFiles.Contains(command.FullName)))
        {
            string[] words = [.. Lines.Where(line => line.StartsWith(command.FullName + " ", StringComparison.Ordinal))
                .SelectMany(line => line.Split(' '))];
            string[] options = [.. command.Options.Select(option => option.Name)];
            Assert.That(words, Is.Not.Empty, $"Add a line for '{command.FullName}' to {nameof(WritingCommands)}.");
            Assert.That(words, Is.SupersetOf(options.Intersect(["--out", "--junit", "--parquet"])), command.FullName);
            Assert.That(options, Does.Contain("--force"), command.FullName);
        }
    }

    [Test]
    public void Nothing_outside_the_output_folders_code_deletes_or_moves_a_file()
    {
        // The journal deletes its own files for --restart, and knows them by their first line. The other two delete temporary files.
        var offenders = Directory.GetFiles(Repository.PathTo("src"), "*.cs", SearchOption.AllDirectories)
            .Where(file => !file.Contains(Path.Combine("Fusim.Formats", "Output"), StringComparison.Ordinal))
            .Where(file => Destroying().IsMatch(File.ReadAllText(file))).Select(Path.GetFileName);
        Assert.That(offenders, Is.SubsetOf(new[] { "Journal.cs", "BagFile.cs", "Spool.cs" }));
    }

    [TestCaseSource(nameof(Lines))]
    public void A_folder_full_of_a_users_files_of_every_output_name_is_left_as_it_was(string line)
    {
        using var folder = new TempFolder();
        commands.Prepare(line, folder.Path);
        foreach (string name in outputs.Values.SelectMany(names => names).Except(FolderContents.Names(folder.Path)))
            folder.Write(name, Lookalike(name));
        if (line.StartsWith("report OUT", StringComparison.Ordinal))
            File.SetLastWriteTimeUtc(folder.PathTo("summary.json"), DateTime.UnixEpoch);
        var before = FolderContents.Of(folder.Path);

        Assert.That(Cli.Refused(commands.Words(line, folder.Path)), Does.Contain("--force"));
        Assert.That(FolderContents.Of(folder.Path), Is.EqualTo(before));
        Assert.That(Directory.GetDirectories(folder.Path), Is.Empty);
    }

    [TestCaseSource(nameof(Lines))]
    public void One_file_of_the_users_or_one_edit_stops_the_command_until_it_is_forced(string line)
    {
        using var folder = new TempFolder();
        string[] words = commands.Words(line, folder.Path);
        void IsRefusedFor(string name)
        {
            var before = FolderContents.Of(folder.Path);
            Assert.That(Cli.Refused(words), Does.Contain("--force"), name);
            Assert.That(FolderContents.Of(folder.Path), Is.EqualTo(before), name);
        }

        commands.Prepare(line, folder.Path);
        foreach (string name in outputs[line])
        {
            folder.Write(name, Lookalike(name));
            IsRefusedFor(name);
            File.Delete(folder.PathTo(name));
        }

        Cli.Ok(words);
        var written = FolderContents.Of(folder.Path);
        foreach (string name in outputs[line])
        {
            byte[] bytes = File.ReadAllBytes(folder.PathTo(name));
            File.WriteAllBytes(folder.PathTo(name), [.. bytes[..^1], (byte)(bytes[^1] ^ 42)]);
            IsRefusedFor(name);
            File.WriteAllBytes(folder.PathTo(name), bytes);
        }

        Array.ForEach(outputs[line], name => folder.Write(name, Lookalike(name)));
        Cli.Ok([.. words, "--force"]);
        Assert.That(FolderContents.Of(folder.Path), Is.EqualTo(written));
    }

    [TestCaseSource(nameof(Lines))]
    public void A_command_replaces_its_own_output_and_spares_the_files_beside_it(string line)
    {
        using var folder = new TempFolder();
        string[] words = commands.Words(line, folder.Path);
        commands.Prepare(line, folder.Path);
        Cli.Ok(words);

        // A recording's files would be read together with the new ones, and run.json and summary.json say what a folder is.
        string[] others = ["metrics.json", "report.html", "runs.parquet", "tracks.csv", "health.json", "diagnostics.json", "summary.csv"];
        others = [.. others.Except(FolderContents.Names(folder.Path))];
        Array.ForEach(others, name => folder.Write(name, Lookalike(name)));
        Cli.Ok(words[0] == "init" ? [.. words, "--force"] : [.. words.Where(word => word != "--parquet")]);

        Assert.That(others.Select(name => File.ReadAllText(folder.PathTo(name))), Is.EqualTo(others.Select(Lookalike)));
    }

    /// <summary>A user's file that is of the same sort as fusim's of that name.</summary>
    private static string Lookalike(string name) => Path.GetExtension(name) switch
    {
        ".csv" => "time,id,x,y\n0,1,2,3\n",
        ".json" => """{ "version": 1, "base": "default", "gospa": 1, "faults": [], "duration": 1, "sensors": [] }""",
        ".html" => "<!doctype html><title>fusim</title>My notes",
        ".xml" => """<?xml version="1.0" encoding="utf-8"?><testsuites tests="0"/>""",
        _ => "0 1 Car 0 0 0 1 2 3 4 1.5 1.6 4 3 1.6 20 0 0.9\n",
    };

    [GeneratedRegex(@"\b(File|Directory)\.(Delete|Move|Replace)\(")]
    private static partial Regex Destroying();
}
