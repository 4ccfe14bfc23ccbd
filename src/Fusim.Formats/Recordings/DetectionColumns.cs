using Fusim.Formats.Csv;
using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Formats.Recordings;

/// <summary>A row of detections.csv. It has no detection if it stands for a scan that saw nothing.</summary>
internal readonly record struct DetectionRow(int Sensor, Timestamp Time, Timestamp Arrival, Detection? Detection);

/// <summary>Makes a <see cref="DetectionRow"/> of a table's current row.</summary>
internal sealed class DetectionColumns
{
    public static readonly string[] Required = ["time", "sensor"];

    /// <summary>All measured values, in the order in which they are written.</summary>
    public static readonly string[] Measured = ["x", "y", "vx", "vy", "range", "bearing", "range_rate", "u", "v"];

    private const double LongestDelay = 3600;
    private readonly RowReader csv;
    private readonly Rig rig;
    private readonly CsvColumn arrival, sensor, sensorTrack, confidence;
    private readonly CsvColumn[] measured;
    private readonly CovarianceColumns covariance;
    private readonly Dictionary<string, int> indices = [];

    public DetectionColumns(RowReader csv, Rig rig)
    {
        (this.csv, this.rig) = (csv, rig);
        (Time, sensor, arrival) = (csv.Require("time", Quantity.Time), csv.Require("sensor"), csv.Column("arrival", Quantity.Time));
        (sensorTrack, confidence) = (csv.Column("sensor_track"), csv.Column("confidence"));
        measured = Array.ConvertAll(Measured, name => csv.Column(name, name switch
        {
            "x" or "y" or "range" => Quantity.Length,
            "vx" or "vy" or "range_rate" => Quantity.Speed,
            "bearing" => Quantity.Angle,
            _ => Quantity.Plain,
        }));
        Shape = new ShapeColumns(csv, "yaw");
        covariance = new CovarianceColumns(csv);
    }

    public CsvColumn Time { get; }

    public CsvColumn Bearing => measured[PlaceOf(SensorType.Radar).First + 1];

    public ShapeColumns Shape { get; }

    /// <summary>Where a sensor type's values stand in <see cref="Measured"/>. The first two are needed, the rest optional.</summary>
    public static (int First, int Count) PlaceOf(SensorType type) => type switch
    {
        SensorType.Lidar => (0, 2),
        SensorType.Objects => (0, 4),
        SensorType.Radar => (4, 3),
        SensorType.Camera => (7, 2),
        _ => throw new SettingException("sensors", "a custom sensor's scans cannot be stored; give them to the tracker in code."),
    };

    public DetectionRow Read()
    {
        var time = csv.Time(Time);
        var arrived = csv.IsEmpty(arrival) ? time : csv.Time(arrival);
        if (Math.Abs(arrived.SecondsSince(time)) > LongestDelay)
            throw csv.BadRow($"arrival ({arrived} s) is over an hour from time ({time} s); both need one clock and one unit");
        int index = SensorIndex();
        return new DetectionRow(index, time, arrived, ReadDetection(rig.Sensors[index]));
    }

    private int SensorIndex()
    {
        string name = csv.Text(sensor);
        if (indices.TryGetValue(name, out int index))
            return index;
        var ids = rig.Sensors.Select(known => known.Id).ToList();
        if (Spelling.Find(name, ids) is { } id)
            return indices[name] = ids.IndexOf(id);
        string hint = Spelling.Nearest(name, ids) is { } near
            ? $"did you mean {PlainText.Quote(near)}?"
            : $"it has {string.Join(", ", ids)}";
        throw csv.BadRow($"the sensor {PlainText.Quote(name)} is not in {RigFile.Name} ({hint})");
    }

    private Detection? ReadDetection(Sensor source)
    {
        var (start, count) = PlaceOf(source.Type);
        var own = measured.AsSpan(start, count);
        var shape = Shape.Read();
        Detection values;
        if (source.Type == SensorType.Camera && AreEmpty(own) && shape?.Box is { } box)
            values = Detection.Camera((box.Left + box.Right) / 2, box.Bottom);
        else if (!own[0].Present || !own[1].Present)
            throw csv.Lacks(own[own[0].Present ? 1 : 0].Name, Needs(source, own));
        else if (AreEmpty(own))
        {
            return AreEmpty(measured)
                ? null
                : throw csv.BadRow($"{Needs(source, own)}, but the row has other values; check its type in the rig");
        }
        else if (AreEmpty(own[2..]))
            values = new Detection(csv.Number(own[0]), csv.Number(own[1]));
        else
            values = new Detection(csv.Number(own[0]), csv.Number(own[1]), csv.Number(own[2]), count > 3 ? csv.Number(own[3]) : double.NaN);

        if (source.Type == SensorType.Radar && values[0] < 0)
            throw csv.BadRow($"range is {PlainText.Quote(csv[own[0]])}, but a range cannot be negative");

        // Sensors write -1 for an object that has no id yet.
        long track = csv.IsEmpty(sensorTrack) ? -1 : csv.Id(sensorTrack);
        return values with
        {
            SensorTrack = track is < 0 or long.MaxValue ? null : track,
            Confidence = Confidence(),
            Shape = shape,
            Covariance = covariance.Read(),
        };
    }

    private static string Needs(Sensor source, ReadOnlySpan<CsvColumn> own) =>
        $"Sensor {PlainText.Quote(source.Id)} of type {Json.JsonFormat.Name(source.Type)} needs {own[0].Name} and {own[1].Name}";

    private double? Confidence() => csv.OptionalNumber(confidence) is var value && value is < 0 or > 1
        ? throw csv.BadRow(
            $"confidence is {PlainText.Quote(csv[confidence])}, not from 0 to 1; scale the column, or rename it to leave it out")
        : value;

    private bool AreEmpty(ReadOnlySpan<CsvColumn> columns)
    {
        foreach (var column in columns)
        {
            if (!csv.IsEmpty(column))
                return false;
        }

        return true;
    }
}
