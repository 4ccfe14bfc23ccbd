namespace Fusim.Reports.Html;

/// <summary>Shortens a list for display.</summary>
internal static class Thinning
{
    /// <summary>At most <paramref name="most"/> items, evenly spread, with the first and the last.</summary>
    public static IReadOnlyList<T> Evenly<T>(IReadOnlyList<T> items, int most)
    {
        if (items.Count <= most)
            return items;
        var kept = new T[most];
        for (int i = 0; i < most; i++)
            kept[i] = items[(int)((long)i * (items.Count - 1) / (most - 1))];
        return kept;
    }
}
