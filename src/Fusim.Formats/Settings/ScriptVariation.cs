namespace Fusim.Formats.Settings;

/// <summary>The permutations that a script's file asks for.</summary>
/// <param name="Parameters">The names of all that it sets.</param>
/// <param name="Axes">Of the grid that the permutations lie in. A random variation has none.</param>
/// <param name="Permutations">Those that keep to the script's constraints, in order.</param>
/// <param name="IsRandom">Whether they are draws from distributions.</param>
internal sealed record ScriptVariation(
    IReadOnlyList<string> Parameters, IReadOnlyList<(string Name, string[] Labels)> Axes, IReadOnlyList<Permutation> Permutations,
    bool IsRandom);

/// <param name="Number">As <c>--permutation</c> takes it.</param>
/// <param name="Point">An index into each axis.</param>
/// <param name="Values">One for each parameter.</param>
internal sealed record Permutation(int Number, int[] Point, string[] Values);
