using Fusim.Fusion;

namespace Fusim.Formats.Recordings;

/// <summary>What one pass over a column of times shows, in fixed memory: their span, their usual step and how far they go back.</summary>
internal sealed class TimeSurvey
{
    private const int MostSteps = 1001;
    private readonly List<double> steps = [];
    private Timestamp previous, origin;
    private double sumSinceOrigin;
    private long firstLine, lastLine;

    public long Rows { get; private set; }

    public Timestamp First { get; private set; }

    public Timestamp Last { get; private set; }

    /// <summary>The most seconds by which a time was earlier than one above it; zero if they are in order.</summary>
    public double Disorder { get; private set; }

    public double Span => Last.SecondsSince(First);

    /// <summary>How many steps <see cref="Step"/> rests on.</summary>
    public int StepCount => steps.Count;

    /// <summary>The median seconds between different neighbours, near the start; NaN if all times are one.</summary>
    public double Step
    {
        get
        {
            steps.Sort();
            return steps.Count == 0 ? double.NaN : steps[(steps.Count - 1) / 2];
        }
    }

    /// <summary>The earliest or the latest time, whichever is farther from the mean, and its line.</summary>
    public (Timestamp Time, long Line) Outlier =>
        (sumSinceOrigin / Rows) - First.SecondsSince(origin) > Span / 2 ? (First, firstLine) : (Last, lastLine);

    public void Add(Timestamp time, long line = 0)
    {
        if (Rows++ == 0)
            First = Last = previous = origin = time;
        sumSinceOrigin += time.SecondsSince(origin);
        (firstLine, lastLine) = (time <= First ? line : firstLine, time >= Last ? line : lastLine);
        if (time != previous && steps.Count < MostSteps)
            steps.Add(Math.Abs(time.SecondsSince(previous)));
        Disorder = Math.Max(Disorder, Last.SecondsSince(time));
        (First, Last, previous) = (time < First ? time : First, time > Last ? time : Last, time);
    }
}
