namespace Fusim.Simulation.Sensing;

/// <summary>Lists of indices in one array, filled by a counting sort: reserve a place for each, allot, then put them in.</summary>
internal sealed class Buckets
{
    private int[] starts = [0], items = [];

    public int Count { get; private set; }

    public ReadOnlySpan<int> All => items.AsSpan(0, starts[Count]);

    public ReadOnlySpan<int> this[int bucket] => items.AsSpan(starts[bucket]..starts[bucket + 1]);

    public void Reset(int count)
    {
        Count = count;
        if (starts.Length <= count)
            starts = new int[count + 1];
        Array.Clear(starts, 0, count + 1);
    }

    public void Reserve(int bucket) => starts[bucket]++;

    public void Allot()
    {
        for (int bucket = 1; bucket <= Count; bucket++)
            starts[bucket] += starts[bucket - 1];
        if (items.Length < starts[Count])
            items = new int[2 * starts[Count]];
    }

    public void Prepend(int bucket, int item) => items[--starts[bucket]] = item;
}
