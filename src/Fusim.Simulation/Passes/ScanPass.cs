using Fusim.Fusion;
using Fusim.Simulation.Sensing;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation.Passes;

/// <summary>
/// All sensors' scans: made in order of true time, and given out by arrival, then time, then place in the rig, as files are read.
/// </summary>
internal static class ScanPass
{
    public static IEnumerable<Scan> Of(Stage stage, DetectionPool? pool = null)
    {
        var world = new World(stage);
        Scanner[] scanners = [.. Enumerable.Range(0, stage.Scenario.Sensors.Count).Select(index => new Scanner(stage, index, pool))];
        var end = Ticks.Round(stage.Scenario.Duration);
        var underWay = new PriorityQueue<Scan, (long Arrival, long Time, int Sensor)>();
        for (int sensor = Earliest(scanners); scanners[sensor].NextTime <= end; sensor = Earliest(scanners))
        {
            // No scan that is still to be made can arrive before this one is.
            while (underWay.TryPeek(out _, out var due) && due.Arrival < scanners[sensor].NextTime.Nanoseconds)
                yield return underWay.Dequeue();
            if (scanners[sensor].Next(world) is { } scan)
                underWay.Enqueue(scan, (scan.Arrival.Nanoseconds, scan.Time.Nanoseconds, sensor));
        }

        while (underWay.Count > 0)
            yield return underWay.Dequeue();
    }

    private static int Earliest(Scanner[] scanners)
    {
        int earliest = 0;
        for (int i = 1; i < scanners.Length; i++)
            earliest = scanners[i].NextTime < scanners[earliest].NextTime ? i : earliest;
        return earliest;
    }
}
