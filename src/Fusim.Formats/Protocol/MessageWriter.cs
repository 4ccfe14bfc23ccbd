using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fusim.Formats.Csv;
using Fusim.Formats.Recordings;
using Fusim.Formats.Results;
using Fusim.Fusion;

namespace Fusim.Formats.Protocol;

/// <summary>Writes the lines of the protocol into memory. Ego states, detections and tracks go through their tables' own writers.</summary>
internal sealed class MessageWriter : IDisposable
{
    private readonly ArrayBufferWriter<byte> lines = new(1 << 14);
    private readonly Utf8JsonWriter json;
    private readonly Rig rig;
    private readonly TableOpener egoRows, detectionRows, trackRows;

    public MessageWriter(Rig rig)
    {
        this.rig = rig;

        // The default encoder writes only ASCII, which a program reads rightly in any locale.
        json = new Utf8JsonWriter(lines);
        egoRows = header => new JsonRowWriter(json, [.. header], Message.Ego);
        (detectionRows, trackRows) = (JsonRowWriter.Items(json, "time", "arrival", "sensor"), JsonRowWriter.Items(json, "time"));
    }

    /// <summary>The lines since the last <see cref="Clear"/>.</summary>
    public ReadOnlyMemory<byte> Written => lines.WrittenMemory;

    public void Clear() => lines.ResetWrittenCount();

    public void Start(JsonObject settings, bool wantsTentative)
    {
        Open(Message.Start);
        json.WriteNumber("protocol", Message.Protocol);
        json.WritePropertyName("rig");
        RigFile.ToDocument(rig).WriteTo(json);
        json.WritePropertyName("settings");
        settings.WriteTo(json);
        if (wantsTentative)
            json.WriteBoolean("tentative", true);
        Close();
    }

    public void Ego(EgoState state)
    {
        EgoCsv.Write(egoRows, [state]);
        EndLine();
    }

    public void Scan(Scan scan, SensorPose pose)
    {
        Open(Message.Scan);
        json.WriteString("sensor", scan.Sensor);
        json.WriteNumber("time", JsonRowWriter.Seconds(scan.Time));
        json.WriteNumber("arrival", JsonRowWriter.Seconds(scan.Arrival));
        json.WriteStartObject("pose");
        json.WriteNumber("x", pose.X);
        json.WriteNumber("y", pose.Y);
        json.WriteNumber("yaw", pose.Yaw);
        json.WriteNumber("vx", pose.Vx);
        json.WriteNumber("vy", pose.Vy);
        json.WriteEndObject();
        json.WriteStartArray("detections");
        DetectionsCsv.Write(detectionRows, rig, [scan]);
        json.WriteEndArray();
        Close();
    }

    /// <param name="time">The moment for which tracks are wanted.</param>
    /// <param name="hasEnded">Whether the recording's last scan has been sent.</param>
    public void TracksRequest(Timestamp time, bool hasEnded)
    {
        Open(Message.Tracks);
        json.WriteNumber("time", JsonRowWriter.Seconds(time));
        if (hasEnded)
            json.WriteBoolean("ended", true);
        Close();
    }

    public void Answer(TrackFrame frame, HealthReport? health)
    {
        json.WriteStartObject();
        json.WriteNumber("time", JsonRowWriter.Seconds(frame.Time));
        json.WriteStartArray(Message.Tracks);
        TracksCsv.Write(trackRows, [frame], rig, withShapes: true, TrackExtras.Motion | TrackExtras.Confirmed);
        json.WriteEndArray();
        if (health is not null)
        {
            json.WritePropertyName("health");
            ResultFiles.ToDocument(health).WriteTo(json);
        }

        Close();
    }

    public void Dispose() => json.Dispose();

    private void Open(string type)
    {
        json.WriteStartObject();
        json.WriteString("type", type);
    }

    private void Close()
    {
        json.WriteEndObject();
        EndLine();
    }

    private void EndLine()
    {
        json.Flush();
        json.Reset();
        lines.Write("\n"u8);
    }
}
