namespace Fusim.Studies;

/// <summary>A loop over several threads that hands out one index at a time, in order, since runs differ much in length.</summary>
internal static class Workers
{
    public const int Most = 4096;

    /// <summary>Stops at the first exception and throws it. Work that has begun is finished first.</summary>
    /// <param name="count">The number of indices.</param>
    /// <param name="jobs">The number of threads.</param>
    /// <param name="createWorker">Called on each thread for its loop body, which may keep state of its own.</param>
    /// <param name="cancellation">Stops the loop between indices.</param>
    public static void For(long count, int jobs, Func<Action<long>> createWorker, CancellationToken cancellation)
    {
        long next = -1;
        void Work()
        {
            try
            {
                var body = createWorker();
                for (long index; !cancellation.IsCancellationRequested && (index = Interlocked.Increment(ref next)) < count;)
                    body(index);
            }
            finally
            {
                Interlocked.Exchange(ref next, count);
            }
        }

        var threads = Enumerable.Range(0, (int)Math.Min(jobs, count))
            .Select(_ => Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        Task.WhenAll(threads).GetAwaiter().GetResult();
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>A function's value for each item, in the items' order.</summary>
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, int jobs, Func<T, TResult> function, CancellationToken cancellation)
    {
        var results = new TResult[items.Count];
        For(items.Count, jobs, () => index => results[index] = function(items[(int)index]), cancellation);
        return results;
    }
}
