using System.Diagnostics;

namespace Fusim.Experiments.Methods;

/// <summary>Times pieces of work side by side.</summary>
internal static class Timing
{
    private const int Passes = 15;
    private const double WarmingSeconds = 0.5;

    /// <summary>The median microseconds of each. They take turns, so that a busy moment slows them alike.</summary>
    public static double[] Micros(params Action[] works)
    {
        foreach (Action work in works)
        {
            for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < WarmingSeconds;)
                work();
        }

        double[][] passes = [.. Enumerable.Range(0, Passes).Select(_ => Array.ConvertAll(works, Once))];
        return [.. works.Select((_, i) => passes.Select(pass => pass[i]).Order().ElementAt(Passes / 2))];
    }

    private static double Once(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalMicroseconds;
    }
}
