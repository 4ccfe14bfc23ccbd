using Fusim.Formats.Output;

namespace Fusim.Formats.Tests;

/// <summary>A result of the files a, b and c gives way to one of a, b and d. With the record, that takes eight renames.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class ExchangeTests : IDisposable
{
    private const string Old = "a=old b=old c=old", New = "a=new b=new d=new";
    private readonly TempFolder folder = new();

    public ExchangeTests() => Write(folder.Path, "old", ["a", "b", "c"], File.Move);

    public void Dispose() => folder.Dispose();

    [Test]
    public void A_rename_that_fails_leaves_the_old_result_whole([Range(1, 8)] int failing)
    {
        int count = 0;
        var error = Assert.Throws<InputException>(() => Write(folder.Path, "new", ["a", "b", "d"], (from, to) =>
            File.Move(++count == failing ? throw new IOException("It is in use.") : from, to)));

        Assert.That(error!.Message, Does.Contain("nothing was changed"));
        Assert.That(Contents(folder.Path), Is.EqualTo(Old));
        Write(folder.Path, "new", ["a", "b", "d"], File.Move);
        Assert.That(Contents(folder.Path), Is.EqualTo(New));
    }

    [Test]
    public void After_a_kill_before_any_rename_the_next_command_finds_one_whole_result([Range(1, 8)] int killed)
    {
        // A copy of the folder at that moment is what the kill would leave.
        using var left = new TempFolder();
        int count = 0;
        Write(folder.Path, "new", ["a", "b", "d"], (from, to) =>
        {
            if (++count == killed)
                Copy(new DirectoryInfo(folder.Path), left.Path);
            File.Move(from, to);
        });

        new OutputFolder(left.Path).Dispose();
        Assert.That(Contents(left.Path), Is.EqualTo(killed <= 4 ? Old : New));
        Write(left.Path, "next", ["a", "b", "d"], File.Move);
        Assert.That(Contents(left.Path), Is.EqualTo("a=next b=next d=next"));
    }

    [Test]
    public void Commands_that_write_to_one_folder_at_once_all_stay_on_record()
    {
        foreach (string text in (string[])["first", "second"])
            Parallel.For(0, 16, i => OutputFile.WriteText(folder.PathTo($"{i}.txt"), text));
        Assert.That(Directory.GetFiles(folder.Path, "*.txt").Select(File.ReadAllText), Is.EqualTo(Enumerable.Repeat("second", 16)));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void A_link_is_the_users_even_if_it_leads_nowhere()
    {
        File.CreateSymbolicLink(folder.PathTo("link"), "nowhere");
        Assert.That(() => OutputFile.WriteText(folder.PathTo("link"), "new"), Throws.Exception.Message.Contains("no ordinary file"));
    }

    private static void Write(string path, string text, string[] names, Action<string, string> move)
    {
        using var output = new OutputFolder(path);
        output.Stage.Move = move;
        Array.ForEach(names, name => File.WriteAllText(output.PathTo(name), text));
        output.Commit("c");
    }

    private static string Contents(string path) => string.Join(' ', Directory.GetFileSystemEntries(path).Order(StringComparer.Ordinal)
        .Where(file => Path.GetFileName(file) != WrittenFiles.FileName)
        .Select(file => $"{Path.GetFileName(file)}={File.ReadAllText(file)}"));

    // The locks are empty files, which cannot be read while they are held.
    private static void Copy(DirectoryInfo from, string to)
    {
        Directory.CreateDirectory(to);
        foreach (var file in from.GetFiles())
            File.WriteAllBytes(Path.Combine(to, file.Name), file.Length == 0 ? [] : File.ReadAllBytes(file.FullName));
        foreach (var inner in from.GetDirectories())
            Copy(inner, Path.Combine(to, inner.Name));
    }
}
