using Fusim.Formats.Csv;
using Fusim.Formats.Recordings.Geo;
using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Formats.Recordings;

/// <summary>
/// What truth.csv and tracks.csv share: objects with an id at a time, in any order. A row with only a time is an empty frame.
/// </summary>
internal sealed class FrameTable(CsvReader csv, Func<GeoPoint?>? origin = null)
{
    public static readonly string[] Required = ["time", "id", "x", "y"];

    /// <summary>Frames that are this many seconds apart are more likely 100 Hz data with times in milliseconds.</summary>
    private const double DoubtfulStep = 10;

    private readonly CsvColumn time = csv.Require("time", Quantity.Time);
    private readonly MotionColumns motions = new(csv, origin);

    public PlaceColumns Place => motions.Place;

    public CsvColumn Id { get; } = csv.Column("id");

    /// <inheritdoc cref="MotionColumns.Read"/>
    public Kinematics Motion() => motions.Read();

    /// <summary>All frames, in order of time.</summary>
    public List<(Timestamp Time, List<T> Objects)> Read<T, TId>(Func<T> parse, Func<T, TId> idOf)
        where T : struct
    {
        var frames = new Dictionary<Timestamp, List<T>>();
        var seen = new HashSet<(Timestamp, TId)>();
        var times = new TimeSurvey();
        foreach (var (moment, found) in csv.Rows(ReadRow))
        {
            if (!frames.TryGetValue(moment, out var objects))
                frames[moment] = objects = [];
            if (found is { } one)
                objects.Add(one);
            if (objects.Count > FileLimits.ObjectsInScan)
                throw csv.Error($"the frame at {moment} s has more than the limit of {FileLimits.ObjectsInScan} objects. Check the times.");
        }

        List<(Timestamp Time, List<T> Objects)> ordered = [.. frames.Select(frame => (frame.Key, frame.Value))];
        ordered.Sort((a, b) => a.Time.CompareTo(b.Time));
        CheckTimeUnit(ordered.Select(frame => frame.Time));
        return ordered;

        (Timestamp, T?) ReadRow()
        {
            var moment = csv.Time(time);
            if (csv.IsEmpty(Id) && motions.IsEmpty)
                return (moment, null);
            var found = parse();

            // While the rows are in order of time, only the current frame's ids need remembering.
            if (times.Disorder == 0 && moment > times.Last)
                seen.Clear();
            else if (times.Disorder == 0 && moment < times.Last)
                seen.UnionWith(frames.SelectMany(frame => frame.Value.Select(other => (frame.Key, idOf(other)))));
            times.Add(moment);
            return seen.Add((moment, idOf(found)))
                ? (moment, found)
                : throw csv.BadRow($"the id {PlainText.Quote(csv[Id])} is there twice at time {moment}");
        }
    }

    private void CheckTimeUnit(IEnumerable<Timestamp> ordered)
    {
        var times = new TimeSurvey();
        foreach (var moment in ordered)
            times.Add(moment);
        if (!time.UnitStated && times.StepCount >= 3 && times.Step >= DoubtfulStep)
        {
            string evidence = FormattableString.Invariant($"the frames are {times.Step:0.###} apart");
            throw new InputException(
                csv.Path, $"{TimeText.WrongUnit(evidence, times.Step * 10)} (--time-unit s if they really are seconds).");
        }
    }
}
