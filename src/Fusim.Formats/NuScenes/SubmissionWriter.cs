using System.Text.Json;
using Fusim.Fusion;

namespace Fusim.Formats.NuScenes;

/// <summary>Writes a tracking submission, a sample at a time.</summary>
internal sealed class SubmissionWriter : IDisposable
{
    private readonly Utf8JsonWriter json;
    private readonly HashSet<string> tokens = [];
    private bool usesCamera, usesLidar, usesRadar;

    public SubmissionWriter(Stream stream)
    {
        json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WriteStartObject("results");
    }

    public int Samples => tokens.Count;

    public long Boxes { get; private set; }

    /// <summary>
    /// Records for <c>meta</c> which sensors contributed to these tracks. If the tracks do not say, all of the rig's count.
    /// </summary>
    public void RecordSensorsUsed(Rig rig, IEnumerable<TrackFrame> frames)
    {
        ulong contributing = frames.SelectMany(frame => frame.Tracks).Aggregate(0UL, (mask, track) => mask | track.Sensors);
        foreach (var sensor in rig.Sensors.Where((_, index) => contributing == 0 || (contributing >> index & 1) != 0))
        {
            bool isCamera = sensor.Type == SensorType.Camera || sensor.Id == NuScenesRig.CameraId;
            (isCamera ? ref usesCamera : ref sensor.Type == SensorType.Radar ? ref usesRadar : ref usesLidar) = true;
        }
    }

    /// <summary>False, with nothing written, if the sample has been added before.</summary>
    public bool TryAdd(string token, SubmittedBox[] boxes)
    {
        if (!tokens.Add(token))
            return false;
        json.WriteStartArray(token);
        foreach (var (box, name, score, vx, vy, id) in boxes)
        {
            json.WriteStartObject();
            json.WriteString("sample_token", token);
            WriteList("translation", box.Pose.X, box.Pose.Y, box.Pose.Z);
            WriteList("size", box.Width, box.Length, box.Height);
            WriteList("rotation", box.Pose.W, box.Pose.I, box.Pose.J, box.Pose.K);
            WriteList("velocity", vx, vy);
            json.WriteString("tracking_id", id);
            json.WriteString("tracking_name", name);

            // Scores that differ only in their last digits still rank the tracks.
            json.WriteNumber("tracking_score", score);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.Flush();
        Boxes += boxes.Length;
        return true;
    }

    public void Finish()
    {
        json.WriteEndObject();
        json.WriteStartObject("meta");
        json.WriteBoolean("use_camera", usesCamera);
        json.WriteBoolean("use_lidar", usesLidar);
        json.WriteBoolean("use_radar", usesRadar);
        json.WriteBoolean("use_map", false);
        json.WriteBoolean("use_external", false);
        json.WriteEndObject();
        json.WriteEndObject();
        json.Flush();
    }

    public void Dispose() => json.Dispose();

    private void WriteList(string key, params ReadOnlySpan<double> values)
    {
        json.WriteStartArray(key);
        foreach (double value in values)
            json.WriteNumberValue(Math.Round(value, 6));
        json.WriteEndArray();
    }
}
