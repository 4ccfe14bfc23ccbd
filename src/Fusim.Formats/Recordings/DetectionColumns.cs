using Fusim.Formats.Csv;
using Fusim.Formats.Text;
using Fusim.Fusion;
using Fusim.Fusion.Sensing;

namespace Fusim.Formats.Recordings;

/// <summary>A row of detections.csv. It has no detection if it stands for a scan that saw nothing.</summary>
internal readonly record struct DetectionRow(int Sensor, Timestamp Time, Timestamp Arrival, Detection? Detection);

/// <summary>Makes a <see cref="DetectionRow"/> of a table's current row.</summary>
internal sealed class DetectionColumns
{
    public static readonly string[] Required = ["time", "sensor"];

    /// <summary>All measured values, in the order in which they are written.</summary>
    public static readonly string[] Measured = ["x", "y", "vx", "vy", "range", "bearing", "range_rate", "u", "v"];

    /// <summary>Seconds between a time and its arrival, beyond which they are on different clocks.</summary>
    public const double LongestDelay = 3600;

    private readonly RowReader csv;
    private readonly Rig rig;
    private readonly int? owner;
    private readonly CsvColumn arrival, sensor, sensorTrack, confidence;
    private readonly CsvColumn[] measured;
    private readonly CovarianceColumns covariance;
    private readonly Dictionary<string, int> indices = [];

    /// <param name="csv">The table.</param>
    /// <param name="rig">Its rig.</param>
    /// <param name="owner">The place in the rig of the sensor of every row, where that has a table of its own.</param>
    public DetectionColumns(RowReader csv, Rig rig, int? owner = null)
    {
        (this.csv, this.rig) = (csv, rig);
        (Time, arrival) = (csv.Require("time", Quantity.Time), csv.Column("arrival", Quantity.Time));
        this.owner = owner ?? (rig.Sensors.Count == 1 && !csv.Column("sensor").Present ? 0 : null);
        sensor = this.owner is null ? csv.Require("sensor") : csv.Column("sensor");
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

    public CsvColumn Bearing => measured[ColumnsOf(SensorType.Radar).First + 1];

    /// <summary>Whether a radar's range rate has a column, its own or vx.</summary>
    public bool HasRangeRate => measured[ColumnsOf(SensorType.Radar).First + 2].Present || (!Bearing.Present && measured[2].Present);

    public ShapeColumns Shape { get; }

    /// <summary>Where a sensor type's values stand in <see cref="Measured"/>. The first two are needed, the rest optional.</summary>
    public static (int First, int Count) ColumnsOf(SensorType type) => type switch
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
        int index = owner ?? SensorIndex();
        return new DetectionRow(index, time, arrived, ReadDetection(rig.Sensors[index]));
    }

    private int SensorIndex()
    {
        string name = csv.Text(sensor);
        if (indices.TryGetValue(name, out int index))
            return index;
        var ids = rig.Sensors.Select(known => known.Id).ToList();
        if ((Spelling.Find(name, ids) ?? Spelling.Find(csv.Label(sensor), ids)) is { } id)
            return indices[name] = ids.IndexOf(id);
        string hint = Spelling.Nearest(name, ids) is { } near
            ? $"did you mean {PlainText.Quote(near)}?"
            : $"it has {string.Join(", ", ids)}";
        throw csv.BadRow($"the sensor {PlainText.Quote(name)} is not in {RigFile.Name} ({hint})");
    }

    private Detection? ReadDetection(Sensor source)
    {
        var (start, count) = ColumnsOf(source.Type);
        var own = measured.AsSpan(start, count);
        var shape = Shape.Read();
        Detection values;
        if (source.Type == SensorType.Camera && AreEmpty(own) && shape?.Box is { } box)
            values = Detection.Camera(box.MiddleU, source.Convention?.Scale?.GetValueOrDefault("v") < 0 ? box.Top : box.Bottom);
        else if (source.Type == SensorType.Radar && IsCartesianReturn(own))
            values = CartesianReturn(own[2]);
        else if (AreEmpty(measured) && shape is null && HasOtherColumnsFor(source.Type))
            return null;
        else if (!own[0].Present || !own[1].Present)
            throw csv.Lacks(own[own[0].Present ? 1 : 0].Name, Needs(source, own));
        else if (AreEmpty(own))
        {
            return AreEmpty(measured)
                ? null
                : throw csv.BadRow($"{Needs(source, own)}, but the row has other values; check its type in the rig");
        }
        else if (source.Type is SensorType.Camera or SensorType.Radar && csv.IsEmpty(own[1]))
            values = new Detection(csv.Number(own[0]), double.NaN, count > 2 ? csv.OptionalNumber(own[2]) ?? double.NaN : double.NaN);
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

    /// <summary>Whether the table gives a camera only its boxes, or a radar only x and y.</summary>
    private bool HasOtherColumnsFor(SensorType type) =>
        type == SensorType.Camera ? Shape.HasBox : type == SensorType.Radar && measured[0].Present && measured[1].Present;

    /// <summary>
    /// Whether a radar's row is given in x and y. If the table has polar columns too, the row needs a range rate, or it is taken for a row
    /// of another type of sensor.
    /// </summary>
    private bool IsCartesianReturn(ReadOnlySpan<CsvColumn> polar) =>
        !AreEmpty(measured.AsSpan(0, 2)) && (!polar[1].Present || (AreEmpty(polar[..2]) && !csv.IsEmpty(polar[2])));

    private Detection CartesianReturn(CsvColumn rate)
    {
        var (x, y) = (csv.Number(measured[0]), csv.Number(measured[1]));
        double bearing = Math.Atan2(y, x);
        return Detection.Radar(double.Hypot(x, y), bearing, csv.OptionalNumber(rate) ?? (AreEmpty(measured.AsSpan(2, 2))
            ? double.NaN
            : (csv.Number(measured[2]) * Math.Cos(bearing)) + (csv.Number(measured[3]) * Math.Sin(bearing))));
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
