namespace Fusim.OpenScenario;

/// <summary>What to choose when an OpenSCENARIO file is played.</summary>
public sealed record PlayOptions
{
    /// <summary>Which of a variation file's permutations, from 0. The last distribution varies fastest.</summary>
    public int? Permutation { get; init; }

    /// <summary>Values for the scenario's parameters. They take the place of the declared ones, and of the permutation's.</summary>
    public IReadOnlyDictionary<string, string> Parameters { get; init; } = new Dictionary<string, string>();

    /// <summary>The entity that carries the sensors. If absent, it is the one called Ego or the like, or else the first vehicle.</summary>
    public string? Ego { get; init; }

    /// <summary>Seconds to play, in place of the storyboard's own end.</summary>
    public double? Duration { get; init; }

    /// <summary>Receives warnings, one line each.</summary>
    public Action<string>? Warn { get; init; }
}
