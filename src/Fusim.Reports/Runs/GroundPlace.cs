using Fusim.Fusion;

namespace Fusim.Reports.Runs;

/// <summary>Where a detection lies on flat ground, in its sensor's frame.</summary>
internal static class GroundPlace
{
    /// <summary>NaN where the detection fixes no place, as a pixel above the horizon does not.</summary>
    public static (double X, double Y) Of(Sensor sensor, in Detection detection) => sensor switch
    {
        { Type: SensorType.Lidar or SensorType.Objects } => (detection[0], detection[1]),
        { Type: SensorType.Radar } => (detection[0] * Math.Cos(detection[1]), detection[0] * Math.Sin(detection[1])),
        { Type: SensorType.Camera, Intrinsics: { } lens } => OfPixel(lens, sensor.Mount, detection[0], detection[1]),
        _ => (double.NaN, double.NaN),
    };

    // The pixel's ray is (1, left, -down) along the camera's axes; it meets the ground at depth = height / dip.
    private static (double X, double Y) OfPixel(CameraIntrinsics lens, Mount mount, double u, double v)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(mount.PitchDeg));
        double left = (lens.Cx - u) / lens.Fx, down = (v - lens.Cy) / lens.Fy, dip = down * cos + sin;
        double depth = dip > 0 ? mount.Z / dip : double.NaN;
        return (depth * (cos - down * sin), depth * left);
    }
}
