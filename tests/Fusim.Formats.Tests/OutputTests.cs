using Fusim.Formats.Csv;
using Fusim.Formats.Output;
using Fusim.Formats.Text;

namespace Fusim.Formats.Tests;

public class OutputTests
{
    [Test]
    public void A_failure_leaves_the_earlier_file_and_nothing_else()
    {
        using var folder = new TempFolder();
        string path = folder.Write("a.csv", "earlier");

        Assert.Throws<IOException>(() => OutputFile.Write(path, stream =>
        {
            stream.Write("half"u8);
            throw new IOException("The disk is full.");
        }));
        Assert.That(File.ReadAllText(path), Is.EqualTo("earlier"));
        Assert.That(Directory.GetFileSystemEntries(folder.Path), Is.EqualTo(new[] { path }));
    }

    [Test]
    public void A_folder_that_is_never_committed_is_never_made()
    {
        using var folder = new TempFolder();
        using (var output = new OutputFolder(folder.PathTo("a", "b")))
            File.WriteAllText(output.PathTo("c.csv"), "whole");
        Assert.That(Directory.GetFileSystemEntries(folder.Path), Is.Empty);
    }

    [Test]
    public void A_commit_replaces_its_files_and_removes_only_the_outdated_ones()
    {
        using var folder = new TempFolder();
        Array.ForEach(["tracks.csv", "ego.csv", "notes.txt"], name => OutputFile.WriteText(folder.PathTo(name), "earlier"));
        using (var output = new OutputFolder(folder.Path))
        {
            File.WriteAllText(output.PathTo("tracks.csv"), "new");
            output.Commit("tracks.csv", "ego.csv");
        }

        Assert.That(
            Directory.GetFileSystemEntries(folder.Path).Where(file => Path.GetFileName(file) != WrittenFiles.FileName)
                .Select(file => $"{Path.GetFileName(file)} {File.ReadAllText(file)}"),
            Is.EquivalentTo(new[] { "tracks.csv new", "notes.txt earlier" }));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void An_input_is_not_replaced_under_any_of_its_names()
    {
        using var folder = new TempFolder();
        string input = folder.Write("data/in.csv", "input");
        Directory.CreateSymbolicLink(folder.PathTo("link"), "data");
        File.CreateSymbolicLink(folder.PathTo("alias.csv"), "link/in.csv");

        foreach (string name in new[] { "data/../data/in.csv", "link/in.csv", "alias.csv" })
        {
            Assert.That(() => OutputFile.WriteText(folder.PathTo(name), "output", input), Throws.TypeOf<InputException>());
            Assert.That(
                () => OutputFile.WriteText(input, "output", folder.PathTo(name)), Throws.Exception.Message.Contains("this is an input"));
        }

        Assert.That(File.ReadAllText(input), Is.EqualTo("input"));
    }

    [TestCase("=1+1", "'=1+1")]
    [TestCase("@SUM(A1)", "'@SUM(A1)")]
    [TestCase("-2+3", "'-2+3")]
    [TestCase("+x", "'+x")]
    [TestCase("'=x", "''=x")]
    [TestCase("a;=1+1", "\"a;=1+1\"")]
    [TestCase("-7", "-7")]
    [TestCase("say \"hi\", twice", "\"say \"\"hi\"\", twice\"")]
    public void A_name_stays_text_in_a_cell_and_reads_back(string name, string cell)
    {
        using var folder = new TempFolder();
        string path = folder.PathTo("a.csv");
        using (var writer = new CsvWriter(File.Create(path), ["name"]))
            writer.Add(name).EndRow();
        using var csv = CsvReader.Open(path, ["name"]);

        Assert.That(File.ReadAllText(path), Is.EqualTo($"name\n{cell}\n"));
        Assert.That(csv.Rows(() => csv.Text(csv.Column("name"))).Single(), Is.EqualTo(name));
    }

    [TestCase("../../x", "_.._x")]
    [TestCase("--out $(x)", "out___x_")]
    [TestCase("..", "_")]
    [TestCase("Straße-2.b", "Straße-2.b")]
    public void A_name_stays_one_plain_part_of_a_path(string name, string part) => Assert.That(PlainText.FileName(name), Is.EqualTo(part));
}
