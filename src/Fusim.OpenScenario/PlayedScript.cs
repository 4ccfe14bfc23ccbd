using System.Collections.Concurrent;
using System.Globalization;
using Fusim.Formats.Json;
using Fusim.Formats.Settings;
using Fusim.OpenScenario.Variations;
using Fusim.Simulation;

namespace Fusim.OpenScenario;

/// <summary>An OpenSCENARIO file as the commands see it: changes go in, and a scenario comes out.</summary>
internal sealed class PlayedScript(string path, FileCache files) : ScenarioScript
{
    /// <summary>The seeds and rigs of one permutation come soon after each other, so a few plays are worth keeping.</summary>
    private const int PlaysKept = 8;
    private const int MostWarnings = 50;

    private readonly OpenScenarioFile file = new(path, files);
    private readonly ConcurrentDictionary<string, Scenario> plays = new();
    private readonly List<string> warnings = [];

    public override IEnumerable<string> Inputs => files.Paths;

    public override IEnumerable<string> Warnings
    {
        get
        {
            lock (warnings)
                return [.. warnings];
        }
    }

    public override ScriptVariation? VariationUnder(IEnumerable<Override> changes) =>
        file.Variation is null ? null : PermutationTable.Of(file, path, OptionsOf(changes));

    protected override Scenario Play(Override[] changes)
    {
        string key = string.Join('\n', changes.AsEnumerable());
        if (plays.TryGetValue(key, out var known))
            return known;
        if (plays.Count >= PlaysKept)
            plays.Clear();
        try
        {
            return plays[key] = file.Play(OptionsOf(changes));
        }
        catch (InputException error) when (error.Line is { } line && file.Permutations > 1 && OptionsOf(changes).Permutation is { } number)
        {
            throw new InputException(error.File, line, $"{error.Problem} (This is permutation {number} of {Path.GetFileName(path)}.)");
        }
    }

    private PlayOptions OptionsOf(IEnumerable<Override> changes)
    {
        var parameters = new Dictionary<string, string>();
        var options = new PlayOptions { Parameters = parameters, Warn = Warn };
        foreach (var change in changes)
        {
            if (Is(change, PermutationKey))
                options = options with { Permutation = Parse<int>(change, "a whole number") };
            else if (Is(change, "duration"))
                options = options with { Duration = Parse<double>(change, "a number of seconds") };
            else if (Is(change, EgoKey))
                options = options with { Ego = change.Value };
            else if (IsNamedBy(change))
                parameters[change.Path[ParameterPrefix.Length..]] = change.Value;
        }

        return options;
    }

    private static T Parse<T>(Override change, string what)
        where T : System.Numerics.INumber<T> => T.TryParse(change.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        ? number
        : throw new InputException(change.Origin, $"give {what}.");

    private void Warn(string warning)
    {
        lock (warnings)
        {
            if (warnings.Count < MostWarnings && !warnings.Contains(warning))
                warnings.Add(warning);
        }
    }
}
