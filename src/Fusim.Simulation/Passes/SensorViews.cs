using Fusim.Fusion;

namespace Fusim.Simulation;

/// <summary>Compares sensors by what they have in view, which is all that the truth takes from them.</summary>
internal static class SensorViews
{
    /// <summary>The sensors, less each whose view lies wholly within another's.</summary>
    public static List<ScenarioSensor> Widest(IEnumerable<ScenarioSensor> sensors)
    {
        var kept = new List<ScenarioSensor>();
        foreach (var sensor in sensors)
        {
            if (kept.Exists(other => Covers(other, sensor)))
                continue;
            kept.RemoveAll(other => Covers(sensor, other));
            kept.Add(sensor);
        }

        return kept;
    }

    public static bool Covers(ScenarioSensor wide, ScenarioSensor narrow) =>
        wide.Mount == narrow.Mount && Image(wide) == Image(narrow) && (narrow.Occlusion || !wide.Occlusion)
        && (wide.Point, wide.LeastVisible, wide.GivesImageBoxes) == (narrow.Point, narrow.LeastVisible, narrow.GivesImageBoxes)
        && (wide.Fov.Range ?? double.PositiveInfinity) >= (narrow.Fov.Range ?? double.PositiveInfinity)
        && (wide.Fov.AzimuthDeg ?? 360) >= (narrow.Fov.AzimuthDeg ?? 360);

    /// <summary>A sensor with the same view, but none of the noise or other effects.</summary>
    public static ScenarioSensor ViewOf(ScenarioSensor sensor, string id) => new()
    {
        Id = id,
        Type = Image(sensor) is null ? SensorType.Lidar : SensorType.Camera,
        RateHz = 1,
        Mount = sensor.Mount,
        Fov = sensor.Fov,
        Intrinsics = Image(sensor),
        Occlusion = sensor.Occlusion,
        ReferencePoint = sensor.GivesImageBoxes ? ReferencePoint.VisibleBox : sensor.ReferencePoint,
        LeastVisible = sensor.LeastVisible,
    };

    private static CameraIntrinsics? Image(Sensor sensor) => sensor.Type == SensorType.Camera ? sensor.Intrinsics : null;
}
