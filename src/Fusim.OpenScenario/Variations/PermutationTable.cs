using Fusim.Formats.Settings;
using Fusim.OpenScenario.Parameters;

namespace Fusim.OpenScenario.Variations;

/// <summary>Lays a variation out for a study: its axes, and the values of each permutation that the constraints allow.</summary>
internal static class PermutationTable
{
    public static ScriptVariation Of(OpenScenarioFile file, string path, PlayOptions options)
    {
        var variation = file.Variation!;
        var varied = variation.Axes.Index().Where(axis => axis.Item.Length > 1).ToList();
        if (varied.SelectMany(axis => Changing(axis.Item)).FirstOrDefault(options.Parameters.ContainsKey) is { } taken)
            throw new InputException(path, $"it varies {taken}, so the study cannot set it too. Change its values in this file.");

        var permutations = new List<Permutation>();
        InputException? firstBreach = null;
        for (int number = 0; number < variation.Count; number++)
        {
            var scope = file.ScopeOf(options with { Permutation = number });
            if (scope.BrokenConstraint() is { } breach)
            {
                firstBreach ??= breach;
                continue;
            }

            int[] choices = variation.ChoicesOf(number);
            permutations.Add(new(
                number, variation.IsStochastic ? [] : [.. varied.Select(axis => choices[axis.Index])],
                [.. variation.Parameters.Select(name => scope.Declared[name])]));
        }

        if (permutations.Count == 0)
            throw new InputException(path, $"every permutation breaks a constraint. The first: {firstBreach!.Message}");
        if (firstBreach is not null)
        {
            options.Warn?.Invoke(Invariant($"{path}: {variation.Count - permutations.Count:N0} of {variation.Count:N0} permutations ")
                + $"break a constraint, and are left out. The first: {firstBreach.Message}");
        }

        var axes = variation.IsStochastic ? [] : varied.ConvertAll(axis => Label(axis.Item));
        return new(variation.Parameters, axes, permutations, variation.IsStochastic);
    }

    /// <summary>The parameters that are not the same in all of a distribution's alternatives.</summary>
    private static IEnumerable<string> Changing(Assignment[][] alternatives) => alternatives.SelectMany(set => set).Select(one => one.Name)
        .Distinct().Where(name => alternatives.DistinctBy(set => ValueIn(set, name)).Skip(1).Any());

    private static string ValueIn(Assignment[] set, string name) => set.LastOrDefault(one => one.Name == name)?.Value ?? "default";

    /// <summary>Names an axis of value sets after the fewest leading parameters that tell its sets apart.</summary>
    private static (string Name, string[] Labels) Label(Assignment[][] alternatives)
    {
        var names = new List<string>();
        string[] labels = Array.ConvertAll(alternatives, _ => "");

        // A file's path makes a poor label.
        foreach (string name in Changing(alternatives).OrderBy(one => ValueIn(alternatives[0], one).AsSpan().ContainsAny('/', '\\')))
        {
            string[] finer =
                [.. labels.Zip(alternatives, (label, set) => names.Count == 0 ? ValueIn(set, name) : $"{label}/{ValueIn(set, name)}")];
            if (finer.Distinct().Count() > labels.Distinct().Count())
                (labels, names) = (finer, [.. names, name]);
        }

        // A value that is listed twice is run twice, and needs a label of its own.
        var seen = new Dictionary<string, int>();
        return (
            names.Count > 0 ? string.Join('/', names) : $"repeat of {alternatives[0].FirstOrDefault()?.Name}",
            Array.ConvertAll(
                labels, label => (seen[label] = seen.GetValueOrDefault(label) + 1) is var count and > 1 ? $"{label}#{count}" : label));
    }
}
