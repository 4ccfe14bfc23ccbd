namespace Fusim.Fusion.Numerics;

/// <summary>
/// Lets each of a study's many trackers start with the cleared arrays of the one before it, which must no longer be in use. A new tracker's
/// arrays are most of what a short run allocates, and they outlive a collection, which makes them dear.
/// </summary>
internal sealed class ReusedArrays
{
    [ThreadStatic]
    private static ReusedArrays? active;

    // In the order in which a constructor asks for them.
    private readonly List<Array> arrays = [];
    private int next;

    /// <summary>An array of defaults. It is a new one unless <see cref="Build"/> is under way.</summary>
    public static T[] Of<T>(int length) => active?.Next<T>(length) ?? new T[length];

    public T Build<T>(Func<T> construct)
    {
        (active, next) = (this, 0);
        try
        {
            return construct();
        }
        finally
        {
            active = null;
        }
    }

    private T[] Next<T>(int length)
    {
        if (next == arrays.Count)
            arrays.Add(new T[length]);
        else if (arrays[next].GetType() == typeof(T[]) && arrays[next].Length == length)
            Array.Clear(arrays[next]);
        else
            arrays[next] = new T[length];
        return (T[])arrays[next++];
    }
}
