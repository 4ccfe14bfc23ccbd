namespace Fusim.Studies;

/// <summary>What one tracker made of one drive: a value for each of the study's metrics (NaN for none), or an error.</summary>
internal readonly record struct Outcome(double[]? Values, string? Error)
{
    private const int LongestError = 2000;

    public double this[int metric] => Values?[metric] ?? double.NaN;

    /// <summary>The message becomes one line of bounded length.</summary>
    public static Outcome Failed(string message) =>
        new(null, string.Concat(message.Take(LongestError).Select(letter => char.IsControl(letter) ? ' ' : letter)));
}
