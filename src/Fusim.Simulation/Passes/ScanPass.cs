using Fusim.Fusion;
using Fusim.Simulation.Sensing;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation.Passes;

/// <summary>
/// All sensors' scans: made in order of true time, and given out by arrival, then time, then place in the rig, as files are read.
/// </summary>
internal static class ScanPass
{
    public static IEnumerable<Scan> Of(RunSetup setup, DetectionPool? pool = null)
    {
        var world = new World(setup);
        Scanner[] scanners = [.. Enumerable.Range(0, setup.Scenario.Sensors.Count).Select(index => new Scanner(setup, index, pool))];
        var end = Ticks.Round(setup.Scenario.Duration);
        var underWay = new PriorityQueue<Scan, (long Arrival, long Time, int Sensor)>();
        for (int sensor = Earliest(scanners); scanners[sensor].NextTime <= end; sensor = Earliest(scanners))
        {
            // Scans that arrive before the next one is made cannot be overtaken any more.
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
