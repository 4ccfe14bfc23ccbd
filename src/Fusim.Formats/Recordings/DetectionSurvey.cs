using Fusim.Formats.Csv;
using Fusim.Formats.Text;
using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using static System.FormattableString;

namespace Fusim.Formats.Recordings;

/// <summary>
/// A first pass over a table of detections. It refuses a bad file before any work is done, and finds how the rows are ordered.
/// </summary>
internal sealed class DetectionSurvey
{
    /// <summary>
    /// Scans that are this many periods apart suggest a wrong unit of time. Milliseconds read as seconds give a thousand.
    /// </summary>
    private const double WrongUnitFactor = 300;

    /// <summary>A little over a full turn, to allow for noise and rounding.</summary>
    private const double LargestAngle = 7;

    private readonly string path;
    private readonly SensorRows[] sensors;

    public DetectionSurvey(DetectionTable table, Rig rig, ReadOptions options)
    {
        (Table, path) = (table, table.Path);
        sensors = [.. rig.Sensors.Select(sensor => new SensorRows(sensor))];
        using var csv = table.Open(rig, options);
        var columns = new DetectionColumns(csv, rig, table.Sensor);
        foreach (var row in csv.Rows(columns.Read))
            Add(row, csv, columns);

        if (!columns.Time.UnitStated)
            CheckTimeUnit(columns.Time);
        if (columns.Bearing is { Present: true, UnitStated: false })
            CheckBearingUnit();
        if (Arrivals.Span > FileLimits.RecordingDays * 86_400)
        {
            var (time, line) = Arrivals.Outlier;
            throw new InputException(path, line, $"its times run from {Arrivals.First} to {Arrivals.Last} s, past the limit of " +
                $"{FileLimits.RecordingDays} days, and this row's {time} s lies farthest out. " +
                "Mend the row, check the unit (--time-unit), or split the recording.");
        }

        bool rateExpected = sensors.Any(rows => rows.Bearings > 0 && rows.Sensor.Sigma.RangeRate is not null);
        if (rateExpected && !columns.HasRangeRate)
            options.Warn?.Invoke($"{path}: the rig has a sigma for the range rate, but no column is named range_rate.");
        foreach (string warning in Warnings())
            options.Warn?.Invoke($"{path}: {warning}");
        EgoColumns = [.. csv.Unread.Where(PoseHints.IsEgoColumn)];
    }

    public DetectionTable Table { get; }

    /// <summary>The columns that seem to hold the ego's motion, which is not read from here.</summary>
    public string[] EgoColumns { get; }

    public TimeSurvey Arrivals { get; } = new();

    /// <summary>Whether any detection has a class, size, heading or box.</summary>
    public bool HasShapes { get; private set; }

    /// <summary>The first and last arrivals of several tables, which must share a clock.</summary>
    public static TimeSurvey SpanOf(IEnumerable<DetectionSurvey> surveys)
    {
        var span = new TimeSurvey();
        foreach (var survey in surveys.Where(survey => survey.Arrivals.Rows > 0))
        {
            var (first, last) = (survey.Arrivals.First, survey.Arrivals.Last);
            if (span.Rows > 0 && Math.Max(first.SecondsSince(span.Last), span.First.SecondsSince(last)) > DetectionColumns.LongestDelay)
            {
                throw new InputException(survey.path, $"its times run from {first} to {last} s, and those of the other sensors from " +
                    $"{span.First} to {span.Last} s. Put all on one clock; a column may name its own unit, as in time_s or time_ms.");
            }

            span.Add(first);
            span.Add(last);
        }

        return span;
    }

    public TimeSurvey ArrivalsOf(int sensor) => sensors[sensor].Arrivals;

    private void Add(in DetectionRow row, CsvReader csv, DetectionColumns columns)
    {
        var rows = sensors[row.Sensor];
        Arrivals.Add(row.Arrival, csv.Line);
        rows.Arrivals.Add(row.Arrival);
        rows.Times.Add(row.Time);
        (rows.InScan, rows.ScanTime) = (row.Time == rows.ScanTime ? rows.InScan + 1 : 1, row.Time);
        if (rows.InScan > FileLimits.ObjectsInScan)
            throw csv.Error(ScanAssembler.TooManyObjects(row.Time));
        if (row.Detection is not { } detection)
            return;

        HasShapes |= detection.Shape is not null;
        if (detection.Shape?.Yaw is { } yaw)
            CheckAngle(yaw, columns.Shape.Yaw, csv);
        if (rows.Decoder is { } decoder)
        {
            // A place in the world's frame says nothing of the sensor's view without the ego's pose.
            if (rows.Sensor.Convention!.Frame == DetectionFrame.World)
                return;
            detection = decoder.Decode(detection);
        }

        if (rows.Sensor.Type == SensorType.Radar)
        {
            CheckAngle(detection[1], columns.Bearing, csv);
            rows.AddBearing(detection[1]);
            rows.AddPlace(detection[0], detection[1]);
        }
        else if (rows.Sensor.Type is SensorType.Lidar or SensorType.Objects)
        {
            rows.AddPlace(double.Hypot(detection[0], detection[1]), Math.Atan2(detection[1], detection[0]));
        }
    }

    private static void CheckAngle(double angle, CsvColumn column, CsvReader csv)
    {
        if (!column.UnitStated && Math.Abs(angle) > LargestAngle)
            throw csv.Error(Units.LooksLikeDegrees($"{column.Name} is {PlainText.Quote(csv[column])}, more than a full turn", column.Name));
    }

    private void CheckTimeUnit(CsvColumn time)
    {
        if (sensors.FirstOrDefault(rows => rows.Times.StepCount >= 2 && rows.Periods * Units.Day is > 0.7 and < 1.4) is { } daily)
        {
            string evidence = Invariant($"scans of '{daily.Sensor.Id}' are {daily.Times.Step:0.##e0} apart");
            throw new InputException(path, $"{evidence}, so the times look like days, as MATLAB's datenum gives. " +
                $"Pass --column time_days={time.Written} (--time-unit s if they really are seconds).");
        }

        if (sensors.Where(rows => rows.Times.StepCount >= 2).MinBy(rows => rows.Periods) is { Periods: >= WrongUnitFactor } least)
        {
            string evidence = Invariant($"scans of '{least.Sensor.Id}' are {least.Times.Step:0.###} apart, at {least.Sensor.RateHz} Hz");
            throw new InputException(path, $"{TimeText.WrongUnit(evidence, least.Periods)} (--time-unit s if they really are seconds).");
        }
    }

    private void CheckBearingUnit()
    {
        if (sensors.FirstOrDefault(rows => rows.BearingsLookLikeDegrees) is { } radar)
        {
            string evidence =
                $"read as radians, {100 * radar.OutOfView / radar.Bearings}% of the bearings of '{radar.Sensor.Id}' are out of its view";
            throw new InputException(path, Units.LooksLikeDegrees(evidence, "bearing"));
        }
    }

    private IEnumerable<string> Warnings()
    {
        if (Arrivals.Rows == 0)
            yield return "there are no detections.";
        foreach (var rows in sensors.Where(rows => rows.IsOftenOutside))
        {
            string key = rows.TooFar >= rows.TooWide ? "range" : "azimuthDeg";
            yield return $"{100 * Math.Max(rows.TooFar, rows.TooWide) / rows.Places}% of the detections of '{rows.Sensor.Id}' lie beyond " +
                $"its fov.{key}, where tracks may go unreported. Widen it in {RigFile.Name}, or check the units and the sensor's frame.";
        }

        foreach (var rows in sensors.Where(rows => rows.Times.StepCount >= 10 && rows.Periods is < 0.25 or > 4))
        {
            string rates = Invariant(
                $"scans of '{rows.Sensor.Id}' come at {1 / rows.Times.Step:0.###} Hz, but the rig says {rows.Sensor.RateHz}");
            yield return rows.Periods < 1
                ? $"{rates}. The rows of one scan need one time; check also rateHz and the unit of time."
                : $"{rates}. A scan that saw nothing needs a row with no measurement; check also rateHz and the unit of time.";
        }
    }

    private sealed class SensorRows(Sensor sensor)
    {
        public Sensor Sensor => sensor;

        public TimeSurvey Times { get; } = new();

        public TimeSurvey Arrivals { get; } = new();

        public Timestamp ScanTime { get; set; }

        public int InScan { get; set; }

        public long Bearings { get; private set; }

        public long OutOfView { get; private set; }

        /// <summary>Null without a convention, and for a camera, whose pixels are not checked.</summary>
        public Decoder? Decoder { get; } =
            sensor is { Convention: not null, Type: not SensorType.Camera } ? new(sensor, Convention.Of(sensor), default) : null;

        /// <summary>The usual step between scans, in the periods that the rig states.</summary>
        public double Periods => Times.Step * sensor.RateHz;

        /// <summary>
        /// Small bearings in degrees are valid as radians too, but read as radians they lie far outside the field of view.
        /// </summary>
        public bool BearingsLookLikeDegrees => OutOfView >= 3 && OutOfView > 0.2 * Bearings;

        public long Places { get; private set; }

        public long TooFar { get; private set; }

        public long TooWide { get; private set; }

        public bool IsOftenOutside => Math.Max(TooFar, TooWide) is >= 10 and var outside && outside > 0.2 * Places;

        /// <summary>The margins allow for noise at the edge of the view.</summary>
        public void AddPlace(double range, double bearing)
        {
            Places++;
            if (range > (1.02 * sensor.Fov.Range) + 1)
                TooFar++;
            if (double.RadiansToDegrees(Math.Abs(Math.IEEERemainder(bearing, Math.Tau))) > (sensor.Fov.AzimuthDeg / 2) + 5)
                TooWide++;
        }

        public void AddBearing(double bearing)
        {
            double edge = double.DegreesToRadians(sensor.Fov.AzimuthDeg ?? 360) / 2;
            Bearings++;
            if (Math.Abs(Math.IEEERemainder(bearing, Math.Tau)) > (1.5 * edge) + 0.1 + (4 * (sensor.Sigma.Bearing ?? 0)))
                OutOfView++;
        }
    }
}
