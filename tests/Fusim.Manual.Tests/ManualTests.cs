namespace Fusim.Manual.Tests;

/// <summary>
/// Follows pages of the manual from top to bottom: saves the files that they name, runs their commands and programs, and holds a
/// <c>text</c> block against what the program before it printed.
/// </summary>
[Parallelizable(ParallelScope.All)]
public class ManualTests
{
    [TestCase("README.md", "out/turn/report.html")]
    [TestCase("docs/tutorial.md", "out/dropout/report.html", Category = "Long")]
    [TestCase("docs/own-data.md", "out/my-log/report.html")]
    [TestCase("docs/reports.md", "out/turn/report.html")]
    [TestCase("docs/rigs.md", "out/rigs/report.html", Category = "Long")]
    [TestCase("docs/openscenario.md", "out/in-time/report.html", Category = "Long")]
    [TestCase("docs/embedding.md", "out/api/report.html", Category = "Long")]
    [TestCase("docs/adding-a-sensor.md", null)]
    [TestCase("docs/own-tracker-csharp.md", null)]
    public async Task A_reader_can_follow(string page, string? result)
    {
        using var reader = new Reader();
        await Follow(reader, page, result);
    }

    [Test]
    [Category("Reference")]
    public async Task A_reader_runs_the_NCAP_suite()
    {
        using var reader = new Reader();
        reader.Copy(Repository.Reference("data", "openscenario", "ncap"), "ncap");
        await Follow(reader, "docs/ncap.md", "out/in-time.xml");
    }

    [Test]
    [Category("Starters")]
    [Explicit("It runs Python for some time. CI runs it, with --filter Category=Starters.")]
    public Task A_reader_gets_a_Python_tracker_into_a_study()
    {
        Toolchain.Need("python3");
        return A_reader_can_follow("docs/own-tracker.md", "out/study/report.html");
    }

    [Test]
    public async Task The_range_only_example_tracks_well_and_fails_with_a_wrong_model()
    {
        string program = await File.ReadAllTextAsync(Repository.PathTo("docs", "examples", "range-only.cs"));
        using var reader = new Reader();
        Assert.That(await reader.Compile(program), Does.StartWith("Position RMSE"));

        const string Model = "double.Hypot(relative.X, relative.Y)";
        Assert.That(program, Does.Contain(Model));
        await reader.Compile(program.Replace(Model, Model + " + 0.5", StringComparison.Ordinal), expectedStatus: 1);
    }

    private static async Task Follow(Reader reader, string page, string? result)
    {
        var outputs = new List<string?>();
        string? printed = null;
        foreach (var block in ManualPage.Blocks(page))
        {
            if (block.SaveAs is { } name)
            {
                reader.Folder.Write(name, block.Text);
            }
            else if (block.Language == "sh")
            {
                foreach (string line in block.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries))
                    outputs.Add(await reader.Type(line));
            }
            else if (block.Language == "text" && printed is not null)
            {
                Assert.That(printed.TrimEnd(), Is.EqualTo(block.Text), $"{page}, line {block.Line}");
            }

            printed = block.Language == "csharp" ? await reader.Compile(block.Text) : null;
            outputs.Add(printed);
        }

        Assert.That(outputs, Has.Some.Not.Null, "Nothing on the page was run.");
        if (result is not null)
            Assert.That(reader.Folder.PathTo(result), Does.Exist);
    }
}
