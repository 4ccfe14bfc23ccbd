using System.Text.Json;
using Fusim.Formats.Json;
using Fusim.Fusion;
using Fusim.Reports.Html;
using Fusim.Simulation.Sensing;
using Fusim.Studies.Runs;

namespace Fusim.Reports.Runs;

/// <summary>Writes each sensor's place, view and diagnostics, and the faults.</summary>
internal sealed class SensorRows(Utf8JsonWriter json, RunFiles run, Replay replay)
{
    // Of all sensors together, at about 40 bytes each.
    private const int MostSamples = 16_000;

    public void Write()
    {
        json.Key("sensors").Objects(run.Recording.Rig.Sensors, sensor =>
        {
            json.WriteString("id", sensor.Id);
            json.WriteString("type", JsonFormat.Name(sensor.Type));
            json.WriteNumber("rateHz", sensor.RateHz);
            var health = run.Health.Sensors.GetValueOrDefault(sensor.Id);
            json.Key("clockOffset").Fixed(health?.ClockOffset, 4);
            json.Key("clockOffsetSigma").Fixed(health?.ClockOffsetSigma, 4);
            WriteView(sensor);
            WriteDiagnostics(run.Diagnostics.Sensors.GetValueOrDefault(sensor.Id) ?? new SensorDiagnostics());
        });
        json.Key("faults").Objects(run.Health.Faults.Take(EventLog.MostOfAKind), fault =>
        {
            WriteFault(fault.Sensor, fault.Kind, fault.Time);
            replay.Clock.Write(json.Key("cleared"), fault.Cleared);
            json.WriteString("evidence", fault.Evidence);
            json.WriteString("action", fault.Action);
            json.WriteString("ambiguousWith", fault.AmbiguousWith);
        });
        json.Key("injectedFaults").Objects(replay.Scores?.Faults?.Injected ?? [], fault =>
        {
            WriteFault(fault.Sensor, fault.Kind, fault.Start);
            json.Key("timeToDetect").Fixed(fault.TimeToDetect);
            json.WriteBoolean("rightBlame", fault.RightBlame);
        });
    }

    private void WriteView(Sensor sensor)
    {
        var (left, right) = new Viewpoint(sensor).Edges;
        json.Key("x").Fixed(sensor.Mount.X);
        json.Key("y").Fixed(sensor.Mount.Y);
        json.Key("yaw").Fixed(double.DegreesToRadians(sensor.Mount.YawDeg), 5);
        json.Key("range").Fixed(sensor.Fov.Range);
        json.Key("left").Fixed(left, 5);
        json.Key("right").Fixed(right, 5);
        if (sensor is not { Type: SensorType.Camera, Intrinsics: { } image })
            return;
        (string Key, double Value)[] keys =
        [
            ("fx", image.Fx), ("fy", image.Fy), ("cx", image.Cx), ("cy", image.Cy), ("width", image.Width), ("height", image.Height),
            ("z", sensor.Mount.Z), ("pitch", double.DegreesToRadians(sensor.Mount.PitchDeg)),
            ("roll", double.DegreesToRadians(sensor.Mount.RollDeg)),
        ];
        json.WriteStartObject("lens");
        foreach (var (key, value) in keys)
            json.Key(key).Fixed(value, 5);
        if (image.Distortion is { } lens)
        {
            json.WriteStartObject("distortion");
            json.WriteBoolean("fisheye", lens.Fisheye);
            json.Key("radial").Array([lens.K1, lens.K2, lens.K3, lens.K4], value => json.Significant(value, 7));
            json.Key("tangential").Array([lens.P1, lens.P2], value => json.Significant(value, 7));
            json.Key("widest").Fixed(new LensProjection(lens).Widest);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private void WriteDiagnostics(SensorDiagnostics diagnostics)
    {
        json.WriteNumber("scanCount", diagnostics.Scans);
        json.WriteNumber("detectionCount", diagnostics.Detections);
        if (run.Diagnostics.WithoutMatches != true)
            json.WriteNumber("matchCount", diagnostics.Matched);
        json.Key("meanNis").Significant(diagnostics.Nis);
        var series = Thinning.Evenly(diagnostics.Series ?? [], MostSamples / run.Recording.Rig.Sensors.Count);
        json.WriteStartObject("series");
        json.Key("time").Array(series, sample => replay.Clock.Write(json, sample.Time));
        json.Key("nis").Array(series, sample => json.Significant(sample.Nis, 4));
        json.Key("x").Array(series, sample => json.Fixed(sample.MountError.X));
        json.Key("y").Array(series, sample => json.Fixed(sample.MountError.Y));
        json.Key("yawDeg").Array(series, sample => json.Fixed(sample.MountError.YawDeg));
        json.WriteEndObject();
    }

    private void WriteFault(string sensor, FaultKind kind, Timestamp time)
    {
        json.WriteString("sensor", sensor);
        json.WriteString("kind", JsonFormat.Name(kind));
        replay.Clock.Write(json.Key("time"), time);
    }
}
