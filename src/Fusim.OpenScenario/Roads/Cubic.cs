using Fusim.Simulation.Paths;

namespace Fusim.OpenScenario.Roads;

/// <summary>a + b x + c x² + d x³</summary>
internal readonly record struct Cubic(double A, double B, double C, double D)
{
    /// <summary>From the attributes a, b, c and d, each followed by the suffix.</summary>
    public static Cubic Read(Element element, string suffix = "") =>
        new(element.Number($"a{suffix}"), element.Number($"b{suffix}"), element.Number($"c{suffix}"), element.Number($"d{suffix}"));

    public double Value(double x) => A + (x * (B + (x * (C + (x * D)))));

    public double Slope(double x) => B + (x * ((2 * C) + (3 * x * D)));

    public double SecondDerivative(double x) => (2 * C) + (6 * x * D);
}

/// <summary>Cubics of which each holds from its start to the next one's. It is zero before the first.</summary>
internal sealed class PiecewiseCubic
{
    private readonly double[] starts;
    private readonly Cubic[] pieces;

    public PiecewiseCubic(IEnumerable<Element>? elements, string startAttribute)
    {
        Element[] sorted = [.. (elements ?? []).OrderBy(element => element.Number(startAttribute))];
        starts = [.. sorted.Select(element => element.Number(startAttribute))];
        pieces = [.. sorted.Select(element => Cubic.Read(element))];
    }

    public bool IsEmpty => pieces.Length == 0;

    public (double Value, double Slope) At(double x) => Sorted.Floor(starts, x + 1e-9) is var i and >= 0
        ? (pieces[i].Value(x - starts[i]), pieces[i].Slope(x - starts[i]))
        : default;
}
