using Fusim.Fusion;
using Fusim.Simulation.Sensing;

namespace Fusim.Reports.Runs;

/// <summary>Where a sensor's detections, in plain convention, lie on flat ground in its frame.</summary>
internal sealed class GroundPlace(Sensor sensor)
{
    private readonly Viewpoint view = new(sensor);

    /// <summary>NaN if the detection has no place on the ground, such as a pixel above the horizon.</summary>
    public (double X, double Y) Of(in Detection detection) => sensor.Type switch
    {
        SensorType.Lidar or SensorType.Objects => (detection[0], detection[1]),
        SensorType.Radar => (detection[0] * Math.Cos(detection[1]), detection[0] * Math.Sin(detection[1])),
        SensorType.Camera when view.GroundAt(detection[0], detection[1]) is { } place => (place.X, place.Y),
        _ => (double.NaN, double.NaN),
    };
}
