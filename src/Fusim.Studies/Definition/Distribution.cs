using System.Text.Json.Nodes;
using Fusim.Fusion;

namespace Fusim.Studies;

/// <summary>What a parameter is drawn from. Exactly one kind is given.</summary>
internal sealed record Distribution
{
    /// <summary>[low, high]</summary>
    public double[]? Uniform { get; set; }

    /// <summary>[low, high], both positive; even in the logarithm.</summary>
    public double[]? LogUniform { get; set; }

    /// <summary>[mean, standard deviation]</summary>
    public double[]? Normal { get; set; }

    /// <summary>Values that are equally likely.</summary>
    public JsonNode?[]? Choice { get; set; }

    /// <summary>
    /// The value below which this share of the draws lies. Six digits keep commands short; the rounded value is the one run.
    /// </summary>
    public string ValueAt(double probability) =>
        Choice is not null ? ValueText.Of(Choice[(int)NumberAt(probability)]) : Figure.Exact(NumberAt(probability));

    /// <summary>The same as a number; for a choice, its place in the list.</summary>
    public double NumberAt(double probability) => this switch
    {
        { Uniform: [var low, var high] } => Rounded(low + (probability * (high - low)), high - low),
        { LogUniform: [var low, var high] } => Figure.Round(low * Math.Pow(high / low, probability), 6),
        { Normal: [var mean, var sigma] } => Rounded(MathNet.Numerics.Distributions.Normal.InvCDF(mean, sigma, probability), sigma),
        _ => Math.Floor(probability * Choice!.Length),
    };

    /// <summary>Values to try before the study starts. A normal's tails are left out: a run that draws a bad value fails alone.</summary>
    public IEnumerable<string> TrialValues() =>
        Choice?.Select(ValueText.Of) ?? (Normal is null ? [ValueAt(0.001), ValueAt(0.999)] : [ValueAt(0.5)]);

    public void Validate(string path)
    {
        string? problem = (Uniform, LogUniform, Normal, Choice) switch
        {
            ([var low, var high], null, null, null) when low < high && double.IsFinite(high - low) => null,
            (not null, null, null, null) => "\"uniform\" takes [low, high], with low below high.",
            (null, [> 0 and var low, var high], null, null) when low < high && double.IsFinite(high / low) => null,
            (null, not null, null, null) => "\"logUniform\" takes [low, high], both positive and low below high.",
            (null, null, [var mean, > 0 and var sigma], null) when double.IsFinite(Math.Abs(mean) + (10 * sigma)) => null,
            (null, null, not null, null) => "\"normal\" takes [mean, standard deviation], the latter positive.",
            (null, null, null, { Length: > 0 and <= 1000 }) => null,
            (null, null, null, not null) => "\"choice\" takes a list of 1 to 1,000 values.",
            _ => "give one of \"uniform\", \"logUniform\", \"normal\" and \"choice\", such as { \"uniform\": [0, 1] }.",
        };
        if (problem is not null)
            throw new SettingException(path, problem);
    }

    // A narrow spread about a large value, as of a map coordinate, needs more digits.
    private static double Rounded(double value, double spread) =>
        Figure.Round(value, 6 + (int)Math.Clamp(Math.Log10(Math.Abs(value) / spread), 0, 11));
}
