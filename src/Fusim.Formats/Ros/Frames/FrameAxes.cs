using Fusim.Formats.Recordings.Geo;

namespace Fusim.Formats.Ros.Frames;

/// <summary>Tells ROS's two kinds of frame apart. A body frame has x ahead and z up; an optical one has z ahead and y down.</summary>
internal static class FrameAxes
{
    /// <summary>An optical frame in its camera's body frame.</summary>
    public static Rotation Optical { get; } = new(new Vector3D(-0.5, 0.5, -0.5), 0.5);

    public static bool IsNamedOptical(string frame) => frame.Contains("optical", StringComparison.OrdinalIgnoreCase);

    /// <summary>A camera's optical frame. It should name that itself, but many name its body frame, whose y is level.</summary>
    public static Rotation OfCamera(string frame, Rotation stated) =>
        !IsNamedOptical(frame) && Math.Abs((stated * Vector3D.UnitY).Z) < 0.25 && Math.Abs((stated * Vector3D.UnitZ).Z) > 0.25
            ? stated * Optical
            : stated;

    /// <summary>Where a sensor of points looks. A stereo camera gives them in its optical frame.</summary>
    public static double YawOf(string frame, Rotation stated) =>
        (stated * (IsNamedOptical(frame) ? Vector3D.UnitZ : Vector3D.UnitX)).Heading;
}
