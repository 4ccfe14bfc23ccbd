using System.Text.Json.Nodes;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Settings;

namespace Fusim.Studies;

/// <summary>
/// The permutations of a study's OpenSCENARIO variation files. Each permutation is usually a cell of its own, labelled by its parameters if
/// the study has one scenario and by its number otherwise. Random or very many permutations are pooled instead: the file is one cell, and
/// its permutations are that cell's runs.
/// </summary>
internal sealed class Permutations
{
    /// <summary>With more permutations than this, the dry run would be too slow and the grid too large to read.</summary>
    private const int MostInAGrid = 2500;

    private readonly ScriptVariation?[] variations;
    private readonly Permutation[]?[]? pools;

    /// <param name="scenarios">The study's.</param>
    /// <param name="fixedChanges">What every run changes.</param>
    /// <param name="varied">A change for each path that the study itself varies.</param>
    public Permutations(IEnumerable<DriveSource> scenarios, IEnumerable<Override> fixedChanges, IReadOnlyList<Override> varied)
    {
        Override[] changes = [.. fixedChanges, .. varied];
        bool isChosen = changes.Any(change => change.Path.Equals(ScenarioScript.PermutationKey, StringComparison.OrdinalIgnoreCase));
        variations = [.. scenarios.Select(file => isChosen ? null : file.Script?.VariationUnder(changes))];
        var all = variations.OfType<ScriptVariation>().ToList();
        if (variations is [{ IsRandom: true }] or [{ Permutations.Count: > MostInAGrid }]
            || all.Sum(variation => (long)variation.Permutations.Count) > StudyFile.MostGroups)
        {
            pools = Array.ConvertAll(variations, Pool);
            if (variations is [{ } only])
                Draws = [.. only.Parameters.Select(DrawOf).Where(draw => draw.Distribution.Choice!.Length > 1)];
        }
        else if (variations is [{ } grid])
        {
            Axes = [.. grid.Axes.Select(axis => Labels(axis.Name, axis.Labels))];
        }
        else if (all.Count > 0)
        {
            int last = all.Max(variation => variation.Permutations[^1].Number);
            Axes = [Labels(ScenarioScript.PermutationKey, [.. Enumerable.Range(0, last + 1).Select(number => Figure.Exact(number))])];
        }

        Columns =
        [
            .. all.SelectMany(variation => variation.Parameters.Prepend(ScenarioScript.PermutationKey))
                .Except(Axes.Select(axis => axis.Name))
                .Where(name => varied.All(change => change.Path != ScenarioScript.ParameterPrefix + name)),
        ];
    }

    /// <summary>
    /// The axes that follow the study's own. They only label the cells: it is a cell's permutation that changes the scenario.
    /// </summary>
    public IReadOnlyList<Axis> Axes { get; } = [];

    /// <summary>The pooled parameters, to rank by their influence.</summary>
    public IReadOnlyList<Draw> Draws { get; } = [];

    /// <summary>The parameters that need a column of runs.csv because they are no axis.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The runs that the largest pool needs to have each of its permutations once.</summary>
    public int? PoolSize => pools?.Max(pool => pool?.Length);

    /// <summary>A scenario's cells: for each its indices into <see cref="Axes"/>, and its permutation.</summary>
    public IEnumerable<(int[] Point, Permutation? Permutation)> Of(int scenario) => variations[scenario] is { } variation && pools is null
        ? variation.Permutations.Select(one => (variations.Length == 1 ? one.Point : [one.Number], (Permutation?)one))
        : [(new int[Axes.Count], null)];

    public bool IsFirst(Cell cell) => cell.Permutation is null || cell.Permutation == variations[cell.Scenario]!.Permutations[0];

    public IEnumerable<Override> ChangesOf(Cell cell, int run) =>
        At(cell, run) is { } one ? [new Override(ScenarioScript.PermutationKey, Figure.Exact(one.Number))] : [];

    /// <summary>A run's cells under <see cref="Columns"/>. That of a parameter which its file does not set is empty.</summary>
    public IEnumerable<string> ValuesOf(Cell cell, int run) => Columns.Select(column => ValueOf(cell.Scenario, At(cell, run), column));

    /// <summary>Every value that one of the <see cref="Columns"/> can have.</summary>
    public IEnumerable<string> ValuesIn(string column) => variations
        .SelectMany((variation, i) => (variation?.Permutations ?? []).Select(one => ValueOf(i, one, column))).Where(value => value != "");

    public void CheckSize(int otherCombinations, string file)
    {
        long count = variations.Select((_, scenario) => (long)Of(scenario).Count()).Sum() * otherCombinations;
        if (count > StudyFile.MostGroups)
        {
            throw new InputException(file, $"its permutations make {Figure.Count(count)} combinations, more than the limit of "
                + $"{Figure.Count(StudyFile.MostGroups)}. Vary less beside them, or split the study.");
        }
    }

    private static Axis Labels(string name, string[] labels) => new(name, labels, Array.ConvertAll(labels, _ => Array.Empty<Override>()));

    /// <summary>The pool is shuffled, so that a study with fewer runs than permutations takes a random sample of them.</summary>
    private static Permutation[]? Pool(ScriptVariation? variation)
    {
        var pool = variation?.Permutations.ToArray();
        if (variation is { IsRandom: false })
            new Random(1).Shuffle(pool!);
        return pool;
    }

    private Permutation? At(Cell cell, int run) => pools?[cell.Scenario] is { } pool ? pool[run % pool.Length] : cell.Permutation;

    private string ValueOf(int scenario, Permutation? one, string column) =>
        one is null ? ""
        : column == ScenarioScript.PermutationKey ? Figure.Exact(one.Number)
        : variations[scenario]!.Parameters.Zip(one.Values).FirstOrDefault(pair => pair.First == column).Second ?? "";

    private Draw DrawOf(string name, int parameter)
    {
        var pool = pools![0]!;
        string[] values = [.. pool.Select(one => one.Values[parameter]).Distinct().OrderBy(ValueText.AsNumber)];
        var ranks = values.Index().ToDictionary(value => value.Item, value => value.Index);
        return new(
            name, new Distribution { Choice = Array.ConvertAll(values, value => (JsonNode?)value) },
            run => (ranks[pool[run % pool.Length].Values[parameter]] + 0.5) / values.Length);
    }
}
