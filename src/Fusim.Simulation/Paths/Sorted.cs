namespace Fusim.Simulation.Paths;

internal static class Sorted
{
    /// <summary>The index of the last value at or below the key; -1 if all are above it.</summary>
    public static int Floor(ReadOnlySpan<double> values, double key)
    {
        int low = 0, high = values.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (values[middle] <= key)
                low = middle + 1;
            else
                high = middle;
        }

        return low - 1;
    }
}
