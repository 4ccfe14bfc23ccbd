namespace Fusim.Studies;

/// <summary>A drawn path. A run has the same value in every cell.</summary>
internal sealed record Draw(string Path, Distribution Distribution, Func<int, double> Strata)
{
    public string ValueOf(int run) => Distribution.ValueAt(Strata(run));

    public double NumberOf(int run) => Distribution.NumberAt(Strata(run));
}
