using Fusim.Formats.Csv;
using Fusim.Fusion;

namespace Fusim.Formats.Recordings;

/// <summary>Drafts a rig from tables of detections. The columns that a sensor's rows fill show its type.</summary>
internal static class RigDraft
{
    /// <summary>The rate in hertz that is assumed during the survey, so that times in milliseconds are noticed.</summary>
    private const double NominalRate = 10;

    /// <summary>The columns that show each type, the most telling first.</summary>
    private static readonly (SensorType Type, string Column, Quantity Quantity)[] Signs =
    [
        (SensorType.Radar, "bearing", Quantity.Angle), (SensorType.Radar, "range_rate", Quantity.Speed),
        (SensorType.Objects, "vx", Quantity.Speed), (SensorType.Lidar, "x", Quantity.Length),
        (SensorType.Camera, "u", Quantity.Plain), (SensorType.Camera, "box_left", Quantity.Plain),
    ];

    /// <summary>The table that is named, or a folder's detections.csv, or else all its tables that are not the ego's.</summary>
    public static List<string> TablesAt(string path)
    {
        if (!Directory.Exists(path))
            return [path];
        string? ego = RecordingTables.FindEgo(path);
        List<string> tables = RecordingFolder.Find(path, DetectionsCsv.Name) is { } shared
            ? [shared]
            : [.. RecordingTables.In(path).Where(table => table != ego && !table.EndsWith(".txt", StringComparison.OrdinalIgnoreCase))];
        return tables.Count > 0
            ? tables
            : throw new InputException(path, "the folder holds no table of detections. Name the table itself.");
    }

    public static Rig Of(IEnumerable<string> tables, ReadOptions options)
    {
        var rig = new Rig { Sensors = [.. tables.SelectMany(table => SensorsOf(table, options))] };
        InputException.Guard(tables.First(), () => RigRules.Check(rig));
        return rig;
    }

    private static IEnumerable<Sensor> SensorsOf(string path, ReadOptions options)
    {
        // Until the rig is drafted, its rates and views would only draw false warnings.
        var (rig, table, quiet) = (new Rig { Sensors = Kinds(path, options) }, new DetectionTable(path), options with { Warn = null });
        _ = new DetectionSurvey(table, rig, quiet);
        var drafts = rig.Sensors.Select(_ => (Draft: new SensorDraft(), Corner: new double[2])).ToArray();
        foreach (var row in DetectionsCsv.Rows(table, rig, quiet))
        {
            var (draft, corner) = drafts[row.Sensor];
            draft.AddScan(row.Time);
            if (row.Detection is not { } detection)
                continue;
            draft.Add(rig.Sensors[row.Sensor].Type, detection);
            corner[0] = Math.Max(corner[0], detection.Shape?.Box?.Right ?? detection[0]);
            corner[1] = double.MaxNumber(corner[1], detection[1]);
        }

        return rig.Sensors.Zip(drafts, (sensor, seen) =>
            seen.Draft.Complete(sensor.Type == SensorType.Camera ? WithUsualLens(sensor, seen.Corner[0], seen.Corner[1]) : sensor));
    }

    private static List<Sensor> Kinds(string path, ReadOptions options)
    {
        using var csv = CsvReader.Open(path, ["time"], options);
        var (sensor, columns) = (csv.Column("sensor"), Array.ConvertAll(Signs, sign => csv.Column(sign.Column, sign.Quantity)));
        if (!columns.Any(column => column.Present))
            throw csv.Lacks("x", "Detections need x and y, range and bearing, u and v, or an image box");
        var signs = new OrderedDictionary<string, int>();
        foreach (string id in csv.Rows(() => sensor.Present ? csv.Label(sensor) : RecordingTables.SensorOf(path)))
        {
            int sign = Array.FindIndex(columns, column => csv[column] is not ("" or "NaN" or "nan"));
            signs[id] = Math.Min(sign < 0 ? Signs.Length : sign, signs.GetValueOrDefault(id, Signs.Length));
            if (signs.Count > Rig.MaxSensors)
                throw csv.Error($"the table names over {Rig.MaxSensors} sensors, the limit. Check which column is the sensor's.");
        }

        if (signs.Count == 0)
            throw new InputException(path, "there are no rows, so there is nothing to draft a rig from. Check that it is the right file.");
        int usual = Array.FindIndex(columns, column => column.Present);
        return
        [
            .. signs.Select(found => new Sensor
            {
                Id = found.Key,
                Type = Signs[found.Value < Signs.Length ? found.Value : usual].Type,
                RateHz = NominalRate,
                Guessed = ["mount"],
            }),
        ];
    }

    /// <summary>
    /// Guesses a camera behind a windscreen with a view 65 degrees wide. Its image is Full HD, or the smallest multiple of that which holds
    /// every reported pixel.
    /// </summary>
    private static Sensor WithUsualLens(Sensor camera, double right, double bottom)
    {
        double scale = Math.Clamp(Math.Ceiling(Math.Max(right / 1920, bottom / 1080) - 0.02), 1, 100);
        var (focal, width, height) = (1500 * scale, 1920 * scale, 1080 * scale);
        return camera with
        {
            Mount = new() { Z = SensorDraft.UsualCameraHeight },
            Intrinsics = new() { Fx = focal, Fy = focal, Cx = width / 2, Cy = height / 2, Width = width, Height = height },
            Guessed = ["mount", "intrinsics"],
        };
    }
}
