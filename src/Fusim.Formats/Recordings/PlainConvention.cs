using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Simulation;

namespace Fusim.Formats.Recordings;

/// <summary>Undoes the conventions that a rig states, for all but the built-in tracker, which does that itself.</summary>
internal static class PlainConvention
{
    /// <summary>
    /// The recording in fusim's units, axes, frames and clock, without the values to ignore. What is left stays in its rig: a range rate
    /// is still folded, and pixels are still those of the camera's own lens and roll. Arrivals, and so the order, do not change.
    /// </summary>
    public static Recording InPlainConvention(this Recording recording)
    {
        if (recording.Rig.Sensors.All(sensor => sensor.Convention is null))
            return recording;
        var sensors = recording.Rig.Sensors.Select(sensor =>
            sensor with { Convention = sensor.Convention?.FoldAt is { } fastest ? new() { FoldAt = fastest } : null });
        return recording with { Rig = recording.Rig with { Sensors = [.. sensors] }, Scans = Scans(recording) };
    }

    private static IEnumerable<Scan> Scans(Recording recording)
    {
        // Each sensor has its own cursor, since their clock offsets may differ by more than a cursor's memory.
        var stated = recording.Rig.Sensors.Where(sensor => sensor.Convention is not null).ToDictionary(
            sensor => sensor.Id,
            sensor => (Sensor: sensor, Rule: Convention.Of(sensor) with { Lens = default, Roll = 0 }, Ego: new EgoCursor(recording.Ego)));
        try
        {
            foreach (var scan in recording.Scans)
                yield return stated.TryGetValue(scan.Sensor, out var own) ? Decode(scan, own.Sensor, own.Rule, own.Ego) : scan;
        }
        finally
        {
            foreach (var own in stated.Values)
                own.Ego.Dispose();
        }
    }

    private static Scan Decode(in Scan scan, Sensor sensor, Convention convention, EgoCursor ego)
    {
        var time = scan.Time.AddSeconds(-convention.ClockOffset);
        if (convention.KeepsValues)
            return scan with { Time = time };

        // A table cannot hold x without y, or vx without vy, so values are dropped in pairs.
        if (sensor.Type is SensorType.Lidar or SensorType.Objects)
            convention = convention with { Trusted = convention.Trusted / 2 * 2 };
        var decoder = new Decoder(sensor, convention, ego.At(time));
        Detection[] plain = convention.Trusted == 0 ? [] : new Detection[scan.Detections.Length];
        for (int i = 0; i < plain.Length; i++)
            plain[i] = decoder.Decode(scan.Detections.Span[i]);
        return scan with { Time = time, Detections = plain };
    }
}
