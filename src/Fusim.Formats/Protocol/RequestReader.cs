using System.Text.Json;
using Fusim.Formats.Csv;
using Fusim.Formats.Recordings;
using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Formats.Protocol;

/// <summary>Reads the messages of one run that a tracker is sent. Ego states and detections go through their tables' own readers.</summary>
internal sealed class RequestReader
{
    private readonly Rig rig;
    private readonly JsonRowReader head = new(), egoRow = new(), detectionRow = new();
    private readonly EgoColumns ego;
    private readonly DetectionColumns detections;
    private readonly CsvColumn time, arrival, sensor;
    private EgoState? lastEgo;

    public RequestReader(Rig rig)
    {
        this.rig = rig;
        (ego, detections) = (new EgoColumns(egoRow), new DetectionColumns(detectionRow, rig));
        (time, arrival, sensor) = (head.Column("time"), head.Column("arrival"), head.Column("sensor"));
    }

    public Timestamp Time(JsonElement message)
    {
        head.Load(message);
        return head.Time(time);
    }

    public EgoState Ego(JsonElement message)
    {
        egoRow.Load(message);
        bool hasPose = message.Member("x") is not null;
        bool lacksSpeed = hasPose && egoRow.IsEmpty(ego.Speed), lacksYawRate = hasPose && egoRow.IsEmpty(ego.YawRate);
        if (lacksSpeed)
            egoRow.Set(ego.Speed, "0");
        if (lacksYawRate)
            egoRow.Set(ego.YawRate, "0");
        var state = ego.Read();

        // As in ego.csv, rates that are not given come from the poses; live, only the one before is known.
        if (lastEgo is { HasPose: true } last && state.Time.SecondsSince(last.Time) is > 0 and var dt)
        {
            double turn = Math.IEEERemainder(state.Yaw - last.Yaw, Math.Tau);
            var (sin, cos) = Math.SinCos(last.Yaw + (turn / 2));
            double speed = (((state.X - last.X) * cos) + ((state.Y - last.Y) * sin)) / dt;
            state = state with { Speed = lacksSpeed ? speed : state.Speed, YawRate = lacksYawRate ? turn / dt : state.YawRate };
        }

        lastEgo = state;
        return state;
    }

    public Scan Scan(JsonElement message)
    {
        var measured = Time(message);
        string name = head.Text(sensor);
        var ids = rig.Sensors.Select(known => known.Id);
        string id = Spelling.Find(name, ids)
            ?? throw Message.Refusal($"the sensor {PlainText.Quote(name)} is not in the rig. {Spelling.Suggest(name, ids)}");

        var found = new List<Detection>();
        foreach (var item in message.List("detections"))
        {
            try
            {
                found.Add(ReadDetection(item, id));
            }
            catch (InputException error)
            {
                throw Message.Refusal(FormattableString.Invariant($"in detections[{found.Count}], {error.Problem}"));
            }
        }

        return new Scan(id, measured, head.IsEmpty(arrival) ? measured : head.Time(arrival), found.ToArray());
    }

    private Detection ReadDetection(JsonElement item, string id)
    {
        detectionRow.Load(item);

        // The scan's own times count, so the row needs only some time.
        detectionRow.Set(detections.Time, "0");
        detectionRow.Set(detectionRow.Column("arrival"), null);
        detectionRow.Set(detectionRow.Column("sensor"), id);
        return detections.Read().Detection
            ?? throw Message.Refusal("there is no measured value. Use the keys of detections.csv, such as x and y, or range and bearing.");
    }
}
