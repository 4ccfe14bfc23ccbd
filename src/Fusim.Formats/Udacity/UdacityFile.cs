using Fusim.Formats.Csv;
using Fusim.Formats.Text;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Formats.Udacity;

/// <summary>The LiDAR and radar logs of Udacity's self-driving car course: one object, seen from the origin.</summary>
internal static class UdacityFile
{
    private const string Target = "target";

    private static readonly CsvColumn Kind = new("the sensor letter", 0);
    private static readonly Layout Lidar = new("lidar", "x", "y"), Radar = new("radar", "range", "bearing", "range_rate");

    /// <summary>Time counts from the first row. The truth is empty if the rows carry none.</summary>
    public static (Recording Recording, IReadOnlyList<TruthFrame> Truth) Read(string path, ReadOptions? options = null)
    {
        using var csv = CsvReader.OpenHeaderless(path, options);
        var rows = csv.Rows(() => ReadRow(csv)).OrderBy(row => row.Time).ToList();
        if (rows.Count == 0)
            throw new InputException(path, "there are no rows. Each is 'L x y time' or 'R range bearing range_rate time', then the truth.");
        CheckTimes(path, rows);

        Timestamp Since(Row row) => new(row.Time.Nanoseconds - rows[0].Time.Nanoseconds);
        Scan[] scans =
        [
            .. rows.GroupBy(row => (Time: Since(row), row.Sensor))
                .Select(scan => new Scan(scan.Key.Sensor, scan.Key.Time, scan.Select(row => row.Detection).ToArray())),
        ];
        TruthFrame[] truth =
        [
            .. rows.Where(row => row.Truth is not null).DistinctBy(row => row.Time)
                .Select(row => new TruthFrame(Since(row), [row.Truth!.Value])),
        ];
        return (new Recording(new Rig { Sensors = [.. Sensors().Where(s => rows.Exists(row => row.Sensor == s.Id))] }, [], scans), truth);
    }

    // The sigmas that the course states. Its sensors report the object in every scan, and nothing else.
    private static IEnumerable<Sensor> Sensors() => new Sensor[]
    {
        new() { Id = Lidar.Sensor, Type = SensorType.Lidar, RateHz = 10, Sigma = new() { X = 0.15, Y = 0.15 } },
        new() { Id = Radar.Sensor, Type = SensorType.Radar, RateHz = 10, Sigma = new() { Range = 0.3, Bearing = 0.03, RangeRate = 0.3 } },
    }.Select(sensor => sensor with { Fov = new() { AzimuthDeg = 360 }, DetectionProbability = 1, ClutterPerScan = 0 });

    private static Row ReadRow(CsvReader csv)
    {
        var layout = csv[Kind] switch
        {
            "L" or "l" => Lidar,
            "R" or "r" => Radar,
            var other => throw csv.BadRow($"the row starts with {PlainText.Quote(other)}, not L for LiDAR or R for radar"),
        };
        double first = csv.Number(layout.Values[0]), second = csv.Number(layout.Values[1]);
        if (layout == Radar && first < 0)
            throw csv.BadRow("range is negative");
        if (layout == Radar && Math.Abs(second) > Math.Tau + 0.5)
            throw csv.BadRow("bearing is more than a full turn; it looks like degrees, and this format has radians");
        var detection = layout == Lidar ? Detection.Lidar(first, second) : Detection.Radar(first, second, csv.Number(layout.Values[2]));
        var time = csv.Time(layout.Time);
        var columns = layout.Truth;
        return new Row(csv.Line, layout.Sensor, time, detection, csv.IsEmpty(columns[0])
            ? null
            : new TruthObject(Target, csv.Number(columns[0]), csv.Number(columns[1]), csv.Number(columns[2]), csv.Number(columns[3])));
    }

    private static void CheckTimes(string path, List<Row> rows)
    {
        double span = rows[^1].Time.SecondsSince(rows[0].Time);
        if (span > FileLimits.RecordingDays * 86_400.0)
        {
            var odd = rows[rows.Count / 2].Time.SecondsSince(rows[0].Time) > span / 2 ? rows[0] : rows[^1];
            throw new InputException(path, odd.Line, $"time is over {FileLimits.RecordingDays} days from the others. Is the row cut off?");
        }

        if (rows.Count > 2 && span / rows.Count < 2e-4)
            throw new InputException(path, "the rows are under 0.2 ms apart. This format has time in microseconds; convert it to those.");
    }

    private readonly record struct Row(long Line, string Sensor, Timestamp Time, Detection Detection, TruthObject? Truth);

    private sealed class Layout(string sensor, params string[] values)
    {
        private static readonly string[] TruthNames = ["true x", "true y", "true vx", "true vy"];

        public string Sensor => sensor;

        public CsvColumn[] Values { get; } = [.. values.Select((name, i) => new CsvColumn(name, 1 + i))];

        public CsvColumn Time { get; } = new("time", 1 + values.Length) { Scale = 1e-6, UnitStated = true };

        public CsvColumn[] Truth { get; } = [.. TruthNames.Select((name, i) => new CsvColumn(name, 2 + values.Length + i))];
    }
}
