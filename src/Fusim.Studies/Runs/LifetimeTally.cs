namespace Fusim.Studies.Runs;

/// <summary>Sums up lifetimes in fixed memory. The median comes from bins one per cent wide.</summary>
internal sealed class LifetimeTally
{
    private const double Shortest = 0.001;
    private const double BinsInEFold = 100;
    private readonly SortedDictionary<int, (long Count, double Sum)> bins = [];
    private long count;
    private double sum, longest;

    public void Add(double seconds)
    {
        (count, sum, longest) = (count + 1, sum + seconds, Math.Max(longest, seconds));
        int bin = (int)(BinsInEFold * Math.Log(Math.Max(seconds, Shortest) / Shortest));
        var old = bins.GetValueOrDefault(bin);
        bins[bin] = (old.Count + 1, old.Sum + seconds);
    }

    public Lifetimes ToLifetimes() => count == 0
        ? new Lifetimes()
        : new Lifetimes
        {
            Count = count,
            MedianLifetime = (AtRank((count - 1) / 2) + AtRank(count / 2)) / 2,
            MeanLifetime = sum / count,
            LongestLifetime = longest,
        };

    private double AtRank(long rank)
    {
        var bin = bins.Values.First(bin => (rank -= bin.Count) < 0);
        return bin.Sum / bin.Count;
    }
}
