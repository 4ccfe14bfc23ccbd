using Fusim.Formats.Text;

namespace Fusim.Formats;

/// <summary>A user's own tracker failed in a run: it crashed, hung, or gave something that is no list of tracks.</summary>
/// <param name="tracker">Its name.</param>
/// <param name="problem">What happened, and the cure.</param>
public sealed class TrackerException(string tracker, string problem) : Exception
{
    /// <summary>The tracker's name.</summary>
    public string Tracker => tracker;

    /// <summary>The run's seed, where the drive was simulated.</summary>
    public long? Seed { get; internal set; }

    /// <summary>One line with the tracker, the seed and the problem; for a program also what it printed last.</summary>
    public override string Message =>
        PlainText.OneLine(Seed is null ? $"{tracker}: {problem}" : FormattableString.Invariant($"{tracker}, seed {Seed}: {problem}"));

    /// <summary>Does a run, and adds its seed to a failure of the tracker.</summary>
    internal static T WithSeed<T>(long? seed, Func<T> run)
    {
        try
        {
            return run();
        }
        catch (TrackerException failure)
        {
            failure.Seed ??= seed;
            throw;
        }
    }
}
