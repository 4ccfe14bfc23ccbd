using Fusim.Formats.Csv;
using Fusim.Fusion;

namespace Fusim.Formats.Recordings;

/// <summary>detections.csv.</summary>
internal static class DetectionsCsv
{
    public const string Name = "detections.csv";

    /// <summary>Seconds of scans that are held in memory to put them in order, before reading each sensor apart is better.</summary>
    private const double LongestHold = 30;

    /// <summary>The scans of all the surveyed tables in order of arrival, read anew at each enumeration.</summary>
    public static IEnumerable<Scan> Read(IReadOnlyList<DetectionSurvey> surveys, Rig rig, ReadOptions options) => surveys is [var only]
        ? Read(only, rig, options)
        : ScanAssembler.Merge(surveys.Select(survey => (survey.Table.Sensor!.Value, Read(survey, rig, options))));

    public static IEnumerable<DetectionRow> Rows(DetectionTable table, Rig rig, ReadOptions options)
    {
        using var csv = table.Open(rig, options);
        foreach (var row in csv.Rows(new DetectionColumns(csv, rig, table.Sensor).Read))
            yield return row;
    }

    /// <summary>Writes the columns that the scans need, which takes two passes over them. True if any detection has a shape.</summary>
    public static bool Write(Stream stream, Rig rig, IEnumerable<Scan> scans) => Write(header => new CsvWriter(stream, header), rig, scans);

    /// <summary>The same rows in any form.</summary>
    public static bool Write(TableOpener open, Rig rig, IEnumerable<Scan> scans)
    {
        var places = rig.Sensors.ToDictionary(sensor => sensor.Id, sensor => DetectionColumns.ColumnsOf(sensor.Type));
        int[] measured = [.. places.Values.SelectMany(place => Enumerable.Range(place.First, place.Count)).Distinct().Order()];
        var (tracked, confident, covariance, parts) = Extras(scans);
        List<string> header = ["time", "arrival", "sensor", .. measured.Select(i => DetectionColumns.Measured[i])];
        if (covariance)
            header.AddRange(CovarianceColumns.Names);
        if (tracked)
            header.Add("sensor_track");
        if (confident)
            header.Add("confidence");
        header.AddRange(ShapeColumns.Names(parts, "yaw"));

        using var csv = open(header);
        foreach (var scan in scans)
        {
            if (!places.TryGetValue(scan.Sensor, out var place))
                throw new SettingException("scans", $"the sensor '{scan.Sensor}' is not in the rig; add it.");
            if (scan.Detections.IsEmpty)
                csv.Add(scan.Time).Add(scan.Arrival).Add(scan.Sensor).AddEmpty(header.Count - 3).EndRow();
            foreach (var detection in scan.Detections.Span)
            {
                csv.Add(scan.Time).Add(scan.Arrival).Add(scan.Sensor);
                foreach (int column in measured)
                    csv.Add(column >= place.First && column < place.First + place.Count ? detection[column - place.First] : double.NaN);
                if (covariance)
                    CovarianceColumns.Write(csv, detection.Covariance);
                if (tracked)
                    csv.Add(detection.SensorTrack);
                if (confident)
                    csv.Add(detection.Confidence);
                ShapeColumns.Write(csv, parts, detection.Shape);
                csv.EndRow();
            }
        }

        return parts != ShapeParts.None;
    }

    private static (bool Tracked, bool Confident, bool Covariance, ShapeParts Parts) Extras(IEnumerable<Scan> scans)
    {
        var (tracked, confident, covariance, parts) = (false, false, false, ShapeParts.None);
        foreach (var scan in scans)
        {
            foreach (var detection in scan.Detections.Span)
            {
                tracked |= detection.SensorTrack is not null;
                confident |= detection.Confidence is not null;
                covariance |= detection.Covariance is not null;
                parts |= ShapeColumns.PartsOf(detection.Shape);
            }
        }

        return (tracked, confident, covariance, parts);
    }

    private static IEnumerable<Scan> Read(DetectionSurvey survey, Rig rig, ReadOptions options)
    {
        // The survey has given the warnings.
        var (rows, path) = (Rows(survey.Table, rig, options with { Warn = null }), survey.Table.Path);
        int[] used = [.. Enumerable.Range(0, rig.Sensors.Count).Where(sensor => survey.ArrivalsOf(sensor).Rows > 0)];
        if (survey.Arrivals.Disorder <= LongestHold || used.Any(sensor => survey.ArrivalsOf(sensor).Disorder > LongestHold))
            return ScanAssembler.Assemble(rows, rig, survey.Arrivals.Disorder, path);

        // Rows grouped by sensor: one reader for each keeps the memory flat.
        return ScanAssembler.Merge(used.Select(sensor =>
            (sensor, ScanAssembler.Assemble(rows.Where(row => row.Sensor == sensor), rig, survey.ArrivalsOf(sensor).Disorder, path))));
    }
}
