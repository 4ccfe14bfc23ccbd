using System.IO.Compression;
using System.Text;

namespace Fusim.Formats.Tests;

/// <summary>One table, saved in many ways, must give the same values.</summary>
public class CsvVariantTests
{
    private const string Rig = """{ "sensors": [{ "id": "Lidar–vorn ü", "type": "lidar", "rateHz": 10 }] }""";
    private const string Plain = "time,sensor,x,y\n0.1,Lidar–vorn ü,1234.5,-2\n0.1,Lidar–vorn ü,3,0.25\n0.2,Lidar–vorn ü,,\n";
    private static readonly string[] Expected = ["0.1 0.1 Lidar–vorn ü (1234.5 -2) (3 0.25)", "0.2 0.2 Lidar–vorn ü"];
    private static readonly string European = Plain.Replace(',', ';').Replace('.', ',');

    private static IEnumerable<TestCaseData> Spellings() => new (string Name, string Text)[]
    {
        ("CR LF", Plain.Replace("\n", "\r\n")),
        ("CR", Plain.Replace('\n', '\r')),
        ("mixed line ends", Plain.Replace("y\n", "y\r").Replace("-2\n", "-2\r\r\n")),
        ("no last line end", Plain.TrimEnd()),
        ("Ctrl-Z", Plain + "\u001a"),
        ("semicolons and decimal commas", European),
        ("thousands points", European.Replace("1234", "1.234")),
        ("thousands spaces", European.Replace("1234", "1\u202f234")),
        ("thousands commas", Plain.Replace("1234.5", "\"1,234.5\"")),
        ("tabs", Plain.Replace(',', '\t')),
        ("tabs and decimal commas", European.Replace(';', '\t')),
        ("spaces", "time sensor   x y\n0.1 \"Lidar–vorn ü\" 1234.5 -2\n 0.1 \"Lidar–vorn ü\"  3 0.25\n0.2 \"Lidar–vorn ü\"\n"),
        ("upper case", Plain.ToUpperInvariant()),
        ("padded", Plain.Replace(",", " , ").Replace("\n", "\u00a0\n ")),
        ("quoted", $"\"{Plain.TrimEnd().Replace(",", "\", \"").Replace("\n", "\"\n\"")}\""),
        ("blank rows", "\n" + Plain.Replace("\n", "\n\n,,,\n  \n")),
        ("title", "Drive 7: time and sensor of each object\nExported, \"today\n\n" + Plain),
        ("separator line", "sep=;\n" + European),
        ("comments", "# " + Plain.Replace("-2\n", "-2\n# a remark, with a comma\n")),
        ("joined files", Plain.Replace("0.2,", "\ufefftime,sensor,x,y\n0.2,")),
        ("trailing separators", Plain.Replace("\n", ",\n")),
        ("empty cells left out", Plain.Replace(",,\n", "\n")),
        ("exponents and a minus sign", Plain.Replace("1234.5", "1.2345E+03").Replace("-2", "\u22122").Replace("0.1,", "1e-1,")),
        ("units", "Time [ms],sensor,x (mm),y_cm\n100,Lidar–vorn ü,1234500,-200\n100,Lidar–vorn ü,3000,25\n200,Lidar–vorn ü,,\n"),
        ("a row of units", "time,sensor,x,y\n[s],-,[m],[cm]\n0.1,Lidar–vorn ü,1234.5,-200\n0.1,Lidar–vorn ü,3,25\n0.2,Lidar–vorn ü,,\n"),
        ("a column that kept its points", European.Replace("0,25", "0.25")),
        ("zeros after a name", Plain.Replace("ü", "ü\0\0")),
        ("other columns",
            ",y,note,sensor,x,time\n0,-2,\"a,\n\"\"b\",Lidar–vorn ü,1234.5,0.1\n1,0.25,,Lidar–vorn ü,3,0.1\n2,,,Lidar–vorn ü,,0.2\n"),
    }.Select(variant => new TestCaseData(variant.Text).SetArgDisplayNames(variant.Name));

    [TestCaseSource(nameof(Spellings))]
    public void Any_spelling_gives_the_same_scans(string text)
    {
        using var sample = new Sample(text, rig: Rig);
        Assert.That(sample.Scans(), Is.EqualTo(Expected));
        Assert.That(sample.Warnings, Is.Empty);
    }

    [TestCase("utf-8", true)]
    [TestCase("utf-16", true)]
    [TestCase("utf-16", false)]
    [TestCase("utf-16BE", true)]
    [TestCase("utf-16BE", false)]
    [TestCase("utf-32", true)]
    [TestCase("windows-1252", false)]
    public void Any_encoding_gives_the_same_scans(string name, bool marked)
    {
        using var sample = new Sample();
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        foreach (var (file, text) in new[] { ("detections.csv", Plain), ("rig.json", Rig) })
            File.WriteAllBytes(sample.Folder.PathTo(file), [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);
        Assert.That(sample.Scans(), Is.EqualTo(Expected));
    }

    [Test]
    public void Line_ends_and_characters_may_straddle_the_reading_blocks()
    {
        using var sample = new Sample(rig: Rig);
        for (int padding = 8100; padding < 8200; padding++)
        {
            sample.Folder.Write("detections.csv", $"{new string('=', padding)}\n{Plain}0.3,Lidar–vorn ü,?,1\n".Replace("\n", "\r\n"));
            Assert.That(sample.Refusal(), Does.Contain("line 6: x is '?'"));
        }
    }

    [Test]
    public void A_packed_file_reads_as_a_plain_one_unless_it_is_cut_off()
    {
        using var sample = new Sample(rig: Rig);
        string packed = sample.Folder.PathTo("Detections.CSV.gz");
        using (var stream = new GZipStream(File.Create(packed), CompressionLevel.Fastest))
            stream.Write(Encoding.UTF8.GetBytes(Plain));
        Assert.That(sample.Refusal(), Does.Contain("there is both detections.csv and Detections.CSV.gz"));

        File.Delete(sample.Folder.PathTo("detections.csv"));
        Assert.That(sample.Scans(), Is.EqualTo(Expected));

        File.WriteAllBytes(packed, File.ReadAllBytes(packed)[..^12]);
        Assert.That(sample.Refusal(), Does.Contain("damaged or cut off"));
    }

    [Test]
    [SetCulture("de-DE")]
    public void A_German_system_reads_and_writes_the_same() => ReadAndWrite();

    [Test]
    [SetCulture("tr-TR")]
    public void A_Turkish_system_reads_and_writes_the_same() => ReadAndWrite();

    [Test]
    [SetCulture("sv-SE")]
    public void A_Swedish_system_reads_and_writes_the_same() => ReadAndWrite();

    [TestCase("0.1;lidar;1.234;2,5\n", "line 2: y is '2,5', but earlier numbers have the other decimal mark")]
    [TestCase("0,1;lidar;1.234;2\n", "line 2: x is '1.234', but earlier numbers have the other decimal mark")]
    public void A_number_that_could_be_a_thousand_is_not_guessed(string row, string message)
    {
        using var sample = new Sample("time;sensor;x;y\n" + row);
        Assert.That(sample.Refusal(), Does.Contain(message));
    }

    private static void ReadAndWrite()
    {
        using var sample = new Sample(Plain.ToUpperInvariant(), rig: Rig);
        RecordingFolder.Write(sample.Folder.PathTo("copy"), sample.Read());
        Assert.That(
            File.ReadAllText(sample.Folder.PathTo("copy", "detections.csv")),
            Is.EqualTo("time,arrival,sensor,x,y\n0.1,0.1,Lidar–vorn ü,1234.5,-2\n0.1,0.1,Lidar–vorn ü,3,0.25\n0.2,0.2,Lidar–vorn ü,,\n"));
    }
}
