using Fusim.Fusion;
using Fusim.Simulation.Sensing;

namespace Fusim.Studies.Fitting;

/// <summary>A scan beside what a perfect sensor would have reported. Its detections are in order of their first value.</summary>
internal sealed record ComparedScan(Timestamp Time, Detection[] Detections, IdealDetection[] Expected);

/// <summary>An object that was in a scan's field of view, and whether it was reported.</summary>
/// <param name="Id">The object's.</param>
/// <param name="Scan">The scan's number.</param>
/// <param name="Range">Metres.</param>
/// <param name="IsHidden">Whether another true box stood before it.</param>
/// <param name="Detected">Whether any detection was of it.</param>
internal readonly record struct Opportunity(string Id, int Scan, double Range, bool IsHidden, bool Detected);

/// <summary>The result of associating a sensor's detections with the true objects: its hits, misses and clutter.</summary>
internal abstract class Matching
{
    public List<Opportunity> Chances { get; } = [];

    /// <summary>For each scan, its detections of no object.</summary>
    public List<Detection[]> Clutter { get; } = [];

    /// <summary>How many detections were of an object.</summary>
    public int Matches { get; private set; }

    /// <summary>Takes in the next scan.</summary>
    protected void Record(ComparedScan scan, Func<int, bool> isDetected, Func<int, bool> isMatched)
    {
        foreach (var (i, expected) in scan.Expected.Index())
        {
            if (expected.Visibility != Visibility.OutOfView)
                Chances.Add(new(expected.Id, Clutter.Count, expected.Range, expected.Visibility == Visibility.Hidden, isDetected(i)));
        }

        Clutter.Add([.. scan.Detections.Where((_, j) => !isMatched(j))]);
        Matches += scan.Detections.Length - Clutter[^1].Length;
    }
}
