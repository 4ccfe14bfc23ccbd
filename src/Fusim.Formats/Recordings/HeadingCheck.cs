namespace Fusim.Formats.Recordings;

/// <summary>
/// Tells degrees from radians by which of them points along the way travelled. Size alone cannot: a yaw may be unwrapped.
/// </summary>
internal sealed class HeadingCheck
{
    private const double LeastTravel = 4;
    private double travelled, acrossAsRadians, acrossAsDegrees;

    public bool HasEvidence => travelled >= LeastTravel;

    public bool LooksLikeDegrees => HasEvidence && acrossAsRadians > 0.15 * travelled && acrossAsDegrees < acrossAsRadians / 4;

    /// <summary>Adds a stretch of travel, forwards or in reverse, and the yaw that was stated for it.</summary>
    public void Add(double dx, double dy, double yaw)
    {
        travelled += double.Hypot(dx, dy);
        acrossAsRadians += Across(dx, dy, yaw);
        acrossAsDegrees += Across(dx, dy, double.DegreesToRadians(yaw));
    }

    private static double Across(double dx, double dy, double yaw) => Math.Abs((dy * Math.Cos(yaw)) - (dx * Math.Sin(yaw)));
}
