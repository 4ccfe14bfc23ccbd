namespace Fusim.Fusion;

public sealed partial record LifecycleOptions
{
    /// <summary>Counter rule: a new track's counter.</summary>
    public int CounterStart { get; set; } = 5;

    /// <summary>Counter rule: what a match adds, unless its sensor has a gain of its own. A miss takes one off.</summary>
    public int CounterGain { get; set; } = 2;

    /// <summary>Counter rule: the counter's upper limit.</summary>
    public int CounterLimit { get; set; } = 25;

    internal void CheckCounter()
    {
        Require.Within(CounterStart, 1, 10_000, "lifecycle.counterStart");
        Require.Within(CounterGain, 0, 10_000, "lifecycle.counterGain");
        Require.Within(CounterLimit, 1, 10_000, "lifecycle.counterLimit");
    }
}
