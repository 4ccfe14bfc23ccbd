namespace Fusim.Fusion;

/// <summary>When tracks are confirmed and dropped. The times stretch to about two periods of a slow sensor.</summary>
public sealed record LifecycleOptions
{
    /// <summary>The rule.</summary>
    public LifecycleKind Kind { get; set; } = LifecycleKind.Existence;

    /// <summary>Seconds for which a track that is not yet confirmed may go unseen.</summary>
    public double TentativeSeconds { get; set; } = 0.45;

    /// <summary>Seconds for which a confirmed track is reported unseen. With the hits rule, 0 drops it at its first miss.</summary>
    public double CoastSeconds { get; set; } = 1;

    /// <summary>Further seconds for which it is kept unreported, so that it keeps its id if it is seen again.</summary>
    public double MemorySeconds { get; set; } = 1;

    /// <summary>Hits rule: the detections that confirm a track.</summary>
    public int ConfirmHits { get; set; } = 4;

    /// <summary>Existence rule: the probability that confirms a track.</summary>
    public double ConfirmAbove { get; set; } = 0.9;

    /// <summary>Existence rule: the probability below which a confirmed track is not reported.</summary>
    public double HideBelow { get; set; } = 0.4;

    /// <summary>Existence rule: seconds for which a track coasts behind another track without its misses counting.</summary>
    public double OccludedSeconds { get; set; } = 3;

    /// <summary>
    /// Existence rule: the confidence at which a detection with a class, size or box speaks neither for its track nor against it. Such a
    /// track is reported only while its detections speak for it; 0 switches that off.
    /// </summary>
    public double EvenConfidence { get; set; } = 0.5;

    /// <summary>Counter rule: a new track's counter.</summary>
    public int CounterStart { get; set; } = 5;

    /// <summary>Counter rule: what a match adds, unless its sensor has a gain of its own. A miss takes one off.</summary>
    public int CounterGain { get; set; } = 2;

    /// <summary>Counter rule: the counter's upper limit.</summary>
    public int CounterLimit { get; set; } = 25;

    internal void Check()
    {
        Require.Defined(Kind, "lifecycle.kind");
        Require.Within(TentativeSeconds, 0, 60, "lifecycle.tentativeSeconds");
        Require.Within(CoastSeconds, 0, 60, "lifecycle.coastSeconds");
        Require.Within(MemorySeconds, 0, 60, "lifecycle.memorySeconds");
        Require.Within(OccludedSeconds, 0, 60, "lifecycle.occludedSeconds");
        Require.Within(EvenConfidence, 0, 0.9999, "lifecycle.evenConfidence");
        Require.Within(ConfirmHits, 1, 1000, "lifecycle.confirmHits");
        Require.Within(ConfirmAbove, 0, 0.9999, "lifecycle.confirmAbove");
        Require.Within(HideBelow, 0, ConfirmAbove, "lifecycle.hideBelow");
        Require.Within(CounterStart, 1, 10_000, "lifecycle.counterStart");
        Require.Within(CounterGain, 0, 10_000, "lifecycle.counterGain");
        Require.Within(CounterLimit, 1, 10_000, "lifecycle.counterLimit");
    }
}
