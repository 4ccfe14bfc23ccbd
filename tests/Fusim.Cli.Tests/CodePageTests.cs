using System.Text;

namespace Fusim.Cli.Tests;

/// <summary>Each kind of file, saved in a code page with a word on its second line.</summary>
public sealed class CodePageTests
{
    private const string Lidar = """{ "id": "lidar", "type": "lidar", "rateHz": 10 }""";
    private const string Scenario = $$"""{ "duration": 1, "targets": [], "sensors": [{{Lidar}}],""";
    private static readonly string[] Kinds = ["scenario", "rig", "rig.json", "study", "tracker", "table"];

    [Test]
    public void Western_text_is_read_and_shown_once([ValueSource(nameof(Kinds))] string kind)
    {
        var result = Use(kind, Encode(1252, "Größe – 5 €"));
        Assert.That(result.Status, Is.Zero, result.Error);
        Assert.That(result.Error.Split('\n'), Has.One.Contain("line 2: 'Größe – 5 €' was read as Windows-1252"));
    }

    [Test]
    public void Another_script_is_refused([ValueSource(nameof(Kinds))] string kind) => AssertRefused(Use(kind, Encode(1251, "автобус")));

    [TestCase(936, "前方雷达")]
    [TestCase(1253, "λεωφορείο")]
    [TestCase(932, "レーダー")]
    [TestCase(932, "検出性能", Description = "The last byte is a backslash.")]
    public void Other_code_pages_are_refused(int page, string word) => AssertRefused(Use("scenario", Encode(page, word)));

    [Test]
    public void A_code_page_that_passes_for_Western_is_shown_as_it_was_read([Values("scenario", "table")] string kind) =>
        Assert.That(Use(kind, Encode(1250, "přední")).Error, Does.Contain("line 2: 'pøední' was read as Windows-1252"));

    [Test]
    public void A_comment_may_be_in_any_code_page_beside_values_in_UTF8()
    {
        var result = Use("scenario", [.. "автобус\" /* "u8, .. Encode(1251, "автобус"), .. " */, \"$schema\": \""u8]);
        Assert.That(result.Status, Is.Zero, result.Error);
        Assert.That(result.Error, Does.Not.Contain("1252"));
    }

    private static byte[] Encode(int page, string word) => CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes(word);

    private static void AssertRefused(Cli result)
    {
        Assert.That(result.Status, Is.EqualTo(2), result.Error);
        Assert.That(result.Error, Does.Contain("line 2: the text is not UTF-8").And.Contain("Save the file as UTF-8."));
    }

    private static Cli Use(string kind, byte[] word)
    {
        using var folder = new TempFolder();
        string drive = folder.PathTo("drive"), file = folder.PathTo("file.json");
        string rig = folder.Write("drive/rig.json", $$"""{ "sensors": [{{Lidar}}] }""");
        string table = folder.Write("drive/detections.csv", "time,sensor,x,y\n0,lidar,1,2\n");
        folder.Write("small.json", Scenario + "}");
        (string Path, string Text, string[] Command) use = kind switch
        {
            "scenario" => (file, Scenario + "\n\"description\": \"@\" }", ["simulate", file]),
            "rig" => (file, $"{{ \"sensors\": [{Lidar}],\n\"description\": \"@\" }}", ["track", drive, "--rig", file]),
            "rig.json" => (rig, $"{{ \"sensors\": [{Lidar},\n{Lidar.Replace("\"id\": \"lidar", "\"id\": \"@")}] }}", ["track", drive]),
            "study" => (file, "{ \"scenarios\": [\"small.json\"], \"runs\": 1,\n\"name\": \"@\" }", ["study", file]),
            "tracker" => (file, "{\n\"$schema\": \"@\" }", ["track", drive, "--tracker", file]),
            _ => (table, "time,sensor,x,y,class\n0,lidar,1,2,@\n", ["track", drive]),
        };
        string[] around = use.Text.Split('@');
        File.WriteAllBytes(use.Path, [.. Encoding.UTF8.GetBytes(around[0]), .. word, .. Encoding.UTF8.GetBytes(around[1])]);
        return Cli.Run([.. use.Command, "--out", folder.PathTo("out")]);
    }
}
