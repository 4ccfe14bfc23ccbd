using Fusim.Fusion.Sensing;
using static Fusim.Fusion.Require;

namespace Fusim.Fusion;

/// <summary>What makes a list of sensors usable.</summary>
internal static class RigRules
{
    /// <summary>Throws a <see cref="SettingException"/> for the first value that is not.</summary>
    public static void Check(IReadOnlyList<Sensor> sensors)
    {
        That(sensors is { Count: > 0 }, "sensors", "there is no sensor; add at least one.");
        That(sensors.Count <= Rig.MaxSensors, "sensors", $"{sensors.Count} sensors are too many; keep at most {Rig.MaxSensors}.");
        var ids = new HashSet<string>();
        for (int i = 0; i < sensors.Count; i++)
        {
            string path = $"sensors[{i}]";
            Sensor sensor = Present(sensors[i], path);
            That(!string.IsNullOrWhiteSpace(sensor.Id), $"{path}.id", "the id is empty; name the sensor.");
            That(ids.Add(sensor.Id), $"{path}.id", $"the id '{sensor.Id}' is repeated; give each sensor its own.");
            try
            {
                CheckGeometry(sensor);
                CheckNoise(sensor);
                CheckConvention(sensor);
            }
            catch (SettingException error)
            {
                throw new SettingException($"{path}.{error.Path}", $"sensor '{sensor.Id}': {error.Problem}");
            }
        }
    }

    /// <summary>The same for the sensors and the odometry.</summary>
    public static void Check(Rig rig)
    {
        Check(rig.Sensors);
        Within(rig.Odometry?.PositionSigma, 0, 1000, "odometry.positionSigma");
        Within(rig.Odometry?.YawSigma, 0, 1, "odometry.yawSigma");
        Within(rig.Odometry?.SpeedScaleSigma, 0, 10, "odometry.speedScaleSigma");
        Within(rig.Odometry?.YawRateBiasSigma, 0, 1, "odometry.yawRateBiasSigma");
    }

    private static void CheckConvention(Sensor sensor)
    {
        if (sensor.Convention is not { } convention)
            return;
        ConventionRules.Check(convention, sensor, "convention.");
        foreach (var (name, factor) in convention.Scale ?? Enumerable.Empty<KeyValuePair<string, double>>())
            That(Math.Abs(factor) >= 1e-6, $"convention.scale.{name}", "a factor of zero cannot be undone; use ignore for such a value.");
    }

    private static void CheckGeometry(Sensor sensor)
    {
        Defined(sensor.Type, "type");
        Positive(sensor.RateHz, 10_000, "rateHz");
        Mount mount = Present(sensor.Mount, "mount");
        Within(mount.X, -1e7, 1e7, "mount.x");
        Within(mount.Y, -1e7, 1e7, "mount.y");
        Within(mount.Z, -1e4, 1e4, "mount.z");
        Within(mount.YawDeg, -360, 360, "mount.yawDeg");
        Within(mount.PitchDeg, -90, 90, "mount.pitchDeg");
        Within(mount.RollDeg, -180, 180, "mount.rollDeg");
        That(mount.RollDeg == 0 || sensor.Type == SensorType.Camera, "mount.rollDeg",
            "only a camera has a roll; for a sensor that is upside down, give convention.scale a factor of -1 on y or bearing.");
        Positive(Present(sensor.Fov, "fov").Range, 1e6, "fov.range");
        Positive(sensor.Fov.AzimuthDeg, 360, "fov.azimuthDeg");
        if (sensor.Type != SensorType.Camera)
            return;
        That(sensor.Intrinsics is not null, "intrinsics", "a camera needs them; give fx, fy, cx, cy, width and height.");
        That(mount.Z > 0, "mount.z", "a camera on the ground cannot see how far anything is; give its height in metres.");
        Within(sensor.Intrinsics.Fx, 1, 1e6, "intrinsics.fx");
        Within(sensor.Intrinsics.Fy, 1, 1e6, "intrinsics.fy");
        Within(sensor.Intrinsics.Width, 1, 1e6, "intrinsics.width");
        Within(sensor.Intrinsics.Height, 1, 1e6, "intrinsics.height");
        Within(sensor.Intrinsics.Cx, -1e6, 1e6, "intrinsics.cx");
        Within(sensor.Intrinsics.Cy, -1e6, 1e6, "intrinsics.cy");
        if (sensor.Intrinsics.Distortion is { } lens)
            ConventionRules.Check(lens, "intrinsics.distortion.");
    }

    private static void CheckNoise(Sensor sensor)
    {
        SensorSigma sigma = Present(sensor.Sigma, "sigma");
        (string, double?)[] all =
        [
            ("x", sigma.X), ("y", sigma.Y), ("vx", sigma.Vx), ("vy", sigma.Vy), ("u", sigma.U), ("v", sigma.V),
            ("range", sigma.Range), ("bearing", sigma.Bearing), ("rangeRate", sigma.RangeRate),
        ];
        foreach (var (name, value) in all)
            Within(value, 0, 1e4, $"sigma.{name}");
        Within(sensor.DetectionProbability, 0, 1, "detectionProbability");
        Within(sensor.ClutterPerScan, 0, 1e5, "clutterPerScan");
        if (sensor.Type != SensorType.Custom)
            return;
        That(sensor.Model is not null, "type",
            "a custom sensor needs its Model set in code; in a file use lidar, radar, camera or objects.");
        That(sensor.Model.Sigmas.Count is >= 1 and <= 4, "model", "a model measures one to four values; give a sigma for each.");
        foreach (double value in sensor.Model.Sigmas)
            Positive(value, 1e9, "model.sigmas");
    }
}
