using System.Text.Json.Nodes;
using Fusim.Formats.Json;
using Fusim.Formats.Settings;

namespace Fusim.Studies;

/// <summary>A dimension of the sweep: its column's name, and for each point a label and the changes that make it.</summary>
internal sealed record Axis(string Name, IReadOnlyList<string> Labels, IReadOnlyList<Override[]> Changes)
{
    /// <summary>Whether its points are alternatives, between which paired differences are given.</summary>
    public bool IsCompared => Name is "case" or SharedRig.Key;

    public static List<Axis> Of(StudyFile study, string file)
    {
        var axes = new List<Axis>();
        if (study.Rigs.Count > 0)
        {
            var rigs = Subjects.OpenRigs(study.Rigs, Path.GetDirectoryName(file) ?? "");
            Override[] Choose(Subject<SharedRig> rig) => [new(SharedRig.Key, rig.Location) { Source = $"the rig {rig.Label}" }];
            axes.Add(new Axis(SharedRig.Key, [.. rigs.Select(rig => rig.Label)], [.. rigs.Select(Choose)]));
        }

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
        return SharedRig.IsNamedBy(change) || change.Path.Equals(SharedRig.TruthKey, StringComparison.OrdinalIgnoreCase)
            ? change with { Value = Subjects.LocateRig(value, Path.GetDirectoryName(file) ?? "") }
            : change;
    }
}
