using System.Diagnostics;

namespace Fusim.Formats.Programs;

/// <summary>A time limit that does not count the time for which fusim itself was suspended, as by Ctrl-Z or a scheduler.</summary>
internal sealed class Deadline(double seconds)
{
    /// <summary>How long to wait between checks of <see cref="IsOver"/>.</summary>
    public static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(50);

    private long last = Stopwatch.GetTimestamp();
    private double left = seconds;

    public bool IsOver()
    {
        long now = Stopwatch.GetTimestamp();
        left -= Math.Min(Stopwatch.GetElapsedTime(last, now).TotalSeconds, 10 * Slice.TotalSeconds);
        last = now;
        return left < 0;
    }
}
