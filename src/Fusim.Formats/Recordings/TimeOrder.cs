using Fusim.Fusion;

namespace Fusim.Formats.Recordings;

/// <summary>Puts streams in order of time.</summary>
internal static class TimeOrder
{
    /// <summary>A stable sort that holds only the rows that a later one could still precede.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="timeOf">A row's time.</param>
    /// <param name="disorder">The most seconds by which a row is earlier than one before it.</param>
    public static IEnumerable<T> Sort<T>(IEnumerable<T> rows, Func<T, Timestamp> timeOf, double disorder) =>
        disorder > 0 ? Held(rows, timeOf, disorder) : rows;

    /// <summary>Sorts a stream whose disorder is not known, which takes a pass over it now.</summary>
    public static IEnumerable<T> Sort<T>(IEnumerable<T> rows, Func<T, Timestamp> timeOf)
    {
        var times = new TimeSurvey();
        foreach (var row in rows)
            times.Add(timeOf(row));
        return Sort(rows, timeOf, times.Disorder);
    }

    /// <summary>Merges streams that are each in order of a key.</summary>
    public static IEnumerable<T> Merge<T, TKey>(IEnumerable<IEnumerable<T>> streams, Func<T, TKey> keyOf)
    {
        var readers = streams.Select(stream => stream.GetEnumerator()).ToList();
        try
        {
            var queue = new PriorityQueue<IEnumerator<T>, TKey>();
            foreach (var reader in readers.Where(reader => reader.MoveNext()))
                queue.Enqueue(reader, keyOf(reader.Current));
            while (queue.TryDequeue(out var reader, out _))
            {
                yield return reader.Current;
                if (reader.MoveNext())
                    queue.Enqueue(reader, keyOf(reader.Current));
            }
        }
        finally
        {
            readers.ForEach(reader => reader.Dispose());
        }
    }

    private static IEnumerable<T> Held<T>(IEnumerable<T> rows, Func<T, Timestamp> timeOf, double disorder)
    {
        var held = new PriorityQueue<T, (long Time, long Row)>();
        long count = 0;
        foreach (var row in rows)
        {
            held.Enqueue(row, (timeOf(row).Nanoseconds, count++));
            while (timeOf(row).SecondsSince(timeOf(held.Peek())) > disorder)
                yield return held.Dequeue();
        }

        while (held.Count > 0)
            yield return held.Dequeue();
    }
}
