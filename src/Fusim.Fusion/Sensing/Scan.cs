namespace Fusim.Fusion;

/// <summary>All that one sensor reported at one moment. A scan with no detections says that the sensor saw nothing.</summary>
/// <param name="Sensor">The sensor's id in the rig.</param>
/// <param name="Time">When it was measured.</param>
/// <param name="Arrival">When it reached the tracker.</param>
/// <param name="Detections">The tracker copies what it keeps, so the memory may be reused.</param>
public readonly record struct Scan(string Sensor, Timestamp Time, Timestamp Arrival, ReadOnlyMemory<Detection> Detections)
{
    /// <summary>A scan that arrived as soon as it was measured.</summary>
    public Scan(string sensor, Timestamp time, ReadOnlyMemory<Detection> detections)
        : this(sensor, time, time, detections)
    {
    }

    /// <summary>Nanoseconds by which the tracker has moved <see cref="Time"/> on, to fuse the scan at a tick of its clock.</summary>
    internal long Shift { get; init; }
}
