using Fusim.Fusion;

namespace Fusim.Formats.Recordings;

/// <summary>Gathers rows into scans and puts those in order, holding only the scans that a later row could still join or precede.</summary>
internal static class ScanAssembler
{
    /// <summary>Seconds over which the rows of one scan may arrive, as they do on a CAN bus.</summary>
    private const double ArrivalWindow = 0.5;

    /// <summary>Arrival, time, place in the rig: an order that does not depend on the order of the rows.</summary>
    public static (long, long, int) Key(in Scan scan, int sensor) => (scan.Arrival.Nanoseconds, scan.Time.Nanoseconds, sensor);

    public static string TooManyObjects(Timestamp time) =>
        $"the scan at {time} s has more than the limit of {FileLimits.ObjectsInScan} objects. " +
        "Give each scan its own time, and objects, not points.";

    /// <param name="rows">The rows.</param>
    /// <param name="rig">Their rig.</param>
    /// <param name="disorder">The most seconds by which a row arrives earlier than one before it.</param>
    /// <param name="path">The name that error messages give.</param>
    public static IEnumerable<Scan> Assemble(IEnumerable<DetectionRow> rows, Rig rig, double disorder, string path)
    {
        var open = new Dictionary<(int, Timestamp), OpenScan>();
        var queue = new PriorityQueue<OpenScan, (long, long, int)>();
        var spare = new Stack<OpenScan>();
        foreach (var row in rows)
        {
            while (TakeBefore(row.Arrival.AddSeconds(-disorder - ArrivalWindow)) is { } done)
                yield return done;
            if (!open.TryGetValue((row.Sensor, row.Time), out var scan))
            {
                open[(row.Sensor, row.Time)] = scan = spare.Count > 0 ? spare.Pop() : new OpenScan();
                scan.Start(row);
                queue.Enqueue(scan, scan.Key);
            }

            if (scan.Add(row) > FileLimits.ObjectsInScan)
                throw new InputException(path, TooManyObjects(row.Time));
        }

        while (TakeBefore(new Timestamp(long.MaxValue)) is { } done)
            yield return done;

        Scan? TakeBefore(Timestamp limit)
        {
            while (queue.TryPeek(out var scan, out var key) && key.Item1 < limit.Nanoseconds)
            {
                if (key != scan.Key)
                {
                    queue.DequeueEnqueue(scan, scan.Key);
                    continue;
                }

                spare.Push(queue.Dequeue());
                open.Remove((scan.Sensor, scan.Time));
                return scan.Close(rig);
            }

            return null;
        }
    }

    /// <summary>Merges the ordered scans of each sensor, given with its place in the rig.</summary>
    public static IEnumerable<Scan> Merge(IEnumerable<(int Sensor, IEnumerable<Scan> Scans)> sources) => TimeOrder
        .Merge(sources.Select(source => source.Scans.Select(scan => (Scan: scan, source.Sensor))), read => Key(read.Scan, read.Sensor))
        .Select(read => read.Scan);

    private sealed class OpenScan
    {
        private readonly List<Detection> detections = [];
        private readonly HashSet<Detection> seen = [];
        private Timestamp arrival;

        public int Sensor { get; private set; }

        public Timestamp Time { get; private set; }

        public (long, long, int) Key => (arrival.Nanoseconds, Time.Nanoseconds, Sensor);

        public void Start(in DetectionRow row)
        {
            (Sensor, Time, arrival) = (row.Sensor, row.Time, row.Arrival);
            detections.Clear();
            seen.Clear();
        }

        /// <summary>
        /// The scan arrives with its last row. A row that repeats another in every value was logged twice, and counts once.
        /// </summary>
        public int Add(in DetectionRow row)
        {
            if (row.Detection is { } detection && seen.Add(detection))
            {
                detections.Add(detection);
                arrival = row.Arrival > arrival ? row.Arrival : arrival;
            }

            return detections.Count;
        }

        public Scan Close(Rig rig) => new(rig.Sensors[Sensor].Id, Time, arrival, detections.ToArray());
    }
}
