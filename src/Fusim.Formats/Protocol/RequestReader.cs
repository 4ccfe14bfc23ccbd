using System.Text.Json;
using Fusim.Formats.Csv;
using Fusim.Formats.Recordings;
using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Formats.Protocol;

/// <summary>Reads the messages of one run that a tracker is sent. Ego states and detections go through their tables' own readers.</summary>
internal sealed class RequestReader(Rig rig)
{
    /// <summary>A detection's row needs a time to be parsed. Any will do, since the scan's own times are used.</summary>
    private static readonly JsonElement AnyTime = JsonElement.Parse("0");

    private readonly JsonRows<(Timestamp Time, Timestamp Arrival)> times = new(TimesOf);
    private readonly JsonRows<EgoState> ego = new(EgoOf);
    private readonly Dictionary<string, JsonRows<Detection>> detections = rig.Sensors.Index().ToDictionary(
        sensor => sensor.Item.Id,
        sensor => new JsonRows<Detection>(row => DetectionOf(row, rig, sensor.Index), ("time", AnyTime), ("arrival", AnyTime)));

    private readonly PoseDifferentiator rates = new();

    public Timestamp Time(JsonElement message) => times.Read(message).Time;

    /// <summary>As in ego.csv, rates that are not given come from the poses.</summary>
    public EgoState Ego(JsonElement message) => rates.Complete(ego.Read(message));

    public Scan Scan(JsonElement message)
    {
        var (time, arrival) = times.Read(message);
        string name = message.Member("sensor")?.ToString() ?? throw Message.Refusal("it needs the \"sensor\" that made the scan.");
        string id = Spelling.Find(name, detections.Keys)
            ?? throw Message.Refusal($"the sensor {PlainText.Quote(name)} is not in the rig. {Spelling.Suggest(name, detections.Keys)}");
        if (Math.Abs(arrival.SecondsSince(time)) > DetectionColumns.LongestDelay)
            throw Message.Refusal("the arrival is over an hour from the time. Both need one clock, in seconds.");
        var found = new List<Detection>();
        detections[id].ReadAll(message, "detections", found);
        return new Scan(id, time, arrival, found.ToArray());
    }

    private static Func<(Timestamp, Timestamp)> TimesOf(RowReader row)
    {
        var (time, arrival) = (row.Require("time"), row.Column("arrival"));
        return () => (row.Time(time), row.Time(arrival.Present ? arrival : time));
    }

    private static Func<EgoState> EgoOf(RowReader row) => new EgoColumns(row) is { Place.IsGeodetic: false } columns
        ? columns.Read
        : throw Message.Refusal("a live ego needs x and y in metres, not latitude and longitude.");

    private static Func<Detection> DetectionOf(RowReader row, Rig rig, int sensor)
    {
        var columns = new DetectionColumns(row, rig, sensor);
        return () => columns.Read().Detection
            ?? throw Message.Refusal("there is no measured value. For a scan that saw nothing, send an empty list.");
    }
}
