using System.Text.Json;
using Fusim.Formats.Text;

namespace Fusim.Cli.Tests;

public class PrintedCommandTests
{
    [TestCase("a, b ,,c", "a|b|c")]
    [TestCase(@"front\,left,rear radar", "front,left|rear radar")]
    [TestCase(@"a\b,c\\,\ d\ ", @"a\b|c\| d ")]
    public void A_list_of_ids_is_split_at_its_bare_commas(string list, string ids)
    {
        Assert.That(IdList.Split(list), Is.EqualTo(ids.Split('|')));
        Assert.That(IdList.Split(IdList.Join(ids.Split('|'))), Is.EqualTo(ids.Split('|')));
    }

    [TestCase("front,left")]
    [TestCase(@"it's \, $HOME")]
    [TestCase("-x")]
    [Platform("Linux")]
    public void The_command_that_a_study_prints_repeats_its_run_whatever_a_sensor_is_called(string id)
    {
        using var folder = new TempFolder();
        string name = JsonSerializer.Serialize(id), study = SmallStudy.Write(folder, $""" "runs": 1, "sensors": [[{name}]] """);
        folder.Write("scene.json", SmallStudy.Scenario.Replace("\"id\": \"lidar\"", $"\"id\": {name}", StringComparison.Ordinal));
        var summary = Cli.Ok("study", study, "--out", folder.PathTo("out"), "--json").Json;
        var group = summary["groups"]![0]!;

        // A real shell takes the line apart.
        string line = (string)summary["worstRuns"]![0]!["command"]!;
        string[] words = Executable.Run("sh", "-c", $"printf '%s\\n' {line}").Output.TrimEnd('\n').Split('\n');
        Assert.That((double)Cli.Ok([.. words[1..], "--json"]).Json["gospa"]!, Is.EqualTo((double)group["metrics"]!["gospa"]!["mean"]!));
    }
}
