using System.Diagnostics.CodeAnalysis;

namespace Fusim.Fusion.Sensing;

/// <summary>What makes a scan usable. Past this check the tracker trusts its input.</summary>
internal static class ScanRules
{
    /// <summary>No measured value is larger than this, in metres, pixels or metres a second.</summary>
    private const double Largest = 1e9;

    /// <summary>Returns the scan's sensor.</summary>
    public static SensorState Check(SensorState[] sensors, in Scan scan)
    {
        foreach (SensorState sensor in sensors)
        {
            if (sensor.Stated.Id != scan.Sensor)
                continue;
            bool single = sensor.Stated.Type is SensorType.Custom or SensorType.Camera or SensorType.Radar;
            foreach (ref readonly Detection detection in scan.Detections.Span)
            {
                bool placed = Math.Abs(detection[0]) <= Largest
                    && (Math.Abs(detection[1]) <= Largest || (single && double.IsNaN(detection[1])));
                if (!placed || Math.Abs(detection[2]) > Largest || Math.Abs(detection[3]) > Largest
                    || detection.Confidence is not (null or (>= 0 and <= 1)))
                    Refuse(scan);
            }

            return sensor;
        }

        string known = string.Join(", ", sensors.Select(sensor => sensor.Stated.Id));
        throw new ArgumentException($"The scan at {scan.Time} s is from '{scan.Sensor}', which is not in the rig; use one of: {known}.");
    }

    [DoesNotReturn]
    private static void Refuse(in Scan scan) => throw new ArgumentException(
        $"The scan of '{scan.Sensor}' at {scan.Time} s has a value that is missing, infinite or beyond 1e9, "
        + "or a confidence outside 0 to 1; leave that detection out.");
}
