using System.Text.Json.Nodes;
using Fusim.Formats.Json;

namespace Fusim.Studies;

/// <summary>A dimension of the sweep: its column's name, and for each point a label and the changes that make it.</summary>
internal sealed record Axis(string Name, IReadOnlyList<string> Labels, IReadOnlyList<Override[]> Changes)
{
    public static List<Axis> Of(StudyFile study, string file)
    {
        var axes = new List<Axis>();
        if (study.Cases.Count > 0)
            axes.Add(
                new Axis("case", [.. study.Cases.Keys], [.. study.Cases.Select(one => ChangesOf(one.Value, file, $"cases.{one.Key}"))]));
        foreach (var (path, values) in study.Sweep)
        {
            string[] labels = [.. values.Select(ValueText.Of)];
            axes.Add(new Axis(path, labels, [.. labels.Select(label => new[] { Change(path, label, file, "sweep") })]));
        }

        return axes;
    }

    public static Override[] ChangesOf(Dictionary<string, JsonNode?> values, string file, string section) =>
        [.. values.Select(pair => Change(pair.Key, ValueText.Of(pair.Value), file, section))];

    /// <summary>A change whose errors name the study and its section.</summary>
    public static Override Change(string path, string value, string file, string section)
    {
        var change = new Override(path.Trim(), value) { Source = $"{file}, {section}" };
        Fusion.Require.That(
            !change.Path.Equals("seed", StringComparison.OrdinalIgnoreCase), $"{section}.seed",
            "the study chooses each run's seed. Use its own keys \"seed\" and \"runs\".");
        return change;
    }
}
