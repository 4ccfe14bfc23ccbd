using System.Globalization;
using Fusim.OpenScenario.Parameters;

namespace Fusim.OpenScenario.Variations;

/// <summary>The permutations of a ParameterValueDistribution.</summary>
internal sealed class ParameterVariation
{
    /// <summary>Each distribution's alternatives. An alternative assigns one parameter, or several that go together.</summary>
    private readonly List<Assignment[][]> axes = [];

    /// <param name="node">The distribution.</param>
    /// <param name="isWhole">Whether the scenario declares a parameter as a whole number, so that its draws are rounded.</param>
    public ParameterVariation(Node node, Func<string, bool> isWhole)
    {
        IsStochastic = node.Child("Stochastic") is not null;
        if (IsStochastic == node.Child("Deterministic") is not null)
            throw node.Error("give it either <Deterministic> or <Stochastic>.");
        double count = 1;
        foreach (var source in IsStochastic ? [node.Need("Stochastic")] : node.Need("Deterministic").Children)
        {
            axes.Add(IsStochastic ? RandomDraws.Read(source, isWhole) : [.. Alternatives(source)]);
            if (axes[^1].Length == 0)
                throw source.Error("it has no values. Give at least one.");
            CheckCount(count *= axes[^1].Length, source);
        }

        Count = (int)count;
        Parameters = [.. axes.SelectMany(axis => axis).SelectMany(set => set).Select(one => one.Name).Distinct()];
    }

    public int Count { get; }

    public bool IsStochastic { get; }

    /// <summary>The names of all that it sets, in the file's order.</summary>
    public IReadOnlyList<string> Parameters { get; }

    public IReadOnlyList<Assignment[][]> Axes => axes;

    public IEnumerable<Assignment> this[int permutation] => ChoicesOf(permutation).SelectMany((choice, axis) => axes[axis][choice]);

    /// <summary>Which alternative of each distribution a permutation takes. The last distribution varies fastest.</summary>
    public int[] ChoicesOf(int permutation)
    {
        int[] choices = new int[axes.Count];
        for (int axis = axes.Count - 1; axis >= 0; axis--)
            (permutation, choices[axis]) = Math.DivRem(permutation, axes[axis].Length);
        return choices;
    }

    public static void CheckCount(double count, Node at)
    {
        if (count > Limits.Permutations)
            throw at.Error(Invariant($"it makes {count:N0} permutations, over the limit of {Limits.Permutations:N0}. Vary fewer values."));
    }

    private static IEnumerable<Assignment[]> Alternatives(Node distribution)
    {
        var kind = distribution.Choice;
        if (kind.Name == "ValueSetDistribution")
            return kind.Children.Select(set => set.Children.Select(one => Assign(one.Element.Text("parameterRef"), one)).ToArray());
        string name = distribution.Element.Text("parameterName");
        return kind.Name == "DistributionSet"
            ? kind.Children.Select(one => new[] { Assign(name, one) })
            : Steps(kind).Select(value => new[] { new Assignment(Scope.Bare(name), value, distribution.Error) });
    }

    /// <summary>The value stays as it is written, since an expression in it refers to the scenario's parameters.</summary>
    private static Assignment Assign(string name, Node source) => new(Scope.Bare(name), source.Element.Text("value"), source.Error);

    /// <summary>In decimal arithmetic, so that 1.1 + 2 x 0.2 is 1.5, and the upper limit is not lost to rounding.</summary>
    private static IEnumerable<string> Steps(Node range)
    {
        var limits = range.Need("Range");
        var (low, high, step) =
            ((decimal)limits.Number("lowerLimit"), (decimal)limits.Number("upperLimit"), (decimal)range.Size("stepWidth"));
        if (high < low || (step < 1e-12m && high > low))
            throw range.Error("give a positive stepWidth, and a lowerLimit that is not above the upperLimit.");
        double count = high == low ? 1 : (double)Math.Floor(((high - low) / step) + 1e-9m) + 1;
        CheckCount(count, range);
        return Enumerable.Range(0, (int)count).Select(i => (low + (i * step)).ToString("0.############", CultureInfo.InvariantCulture));
    }
}
