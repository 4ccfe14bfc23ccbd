namespace Fusim.Fusion.Numerics;

/// <summary>A mean that starts from a guess worth some samples, and then remembers about so many.</summary>
internal struct RunningMean(double guess, double worth, double memory)
{
    private double weight = worth;

    public double Value { get; private set; } = guess;

    public long Samples { get; private set; }

    public void Add(double sample)
    {
        (weight, Samples) = (double.MinNative(weight + 1, memory), Samples + 1);
        Value += (sample - Value) / weight;
    }
}
