namespace Fusim.Formats.Recordings;

/// <summary>
/// Tells degrees from radians by which of them points along the way travelled. Size alone cannot: a yaw may be unwrapped.
/// </summary>
internal sealed class HeadingCheck
{
    private const double LeastTravel = 4;
    private double travelled, acrossAsRadians, acrossAsDegrees, acrossAsCompass;

    public bool HasEvidence => travelled >= LeastTravel;

    /// <summary>A compass heading of due east, 1.57, is also near the way travelled as degrees; the better fit decides.</summary>
    public bool LooksLikeDegrees =>
        IsAcross && acrossAsDegrees < acrossAsRadians / 4 && acrossAsDegrees < 2 * acrossAsCompass;

    public bool IsAcross => HasEvidence && acrossAsRadians > 0.15 * travelled;

    /// <summary>Adds a stretch of travel, forwards or in reverse, and the yaw that was stated for it.</summary>
    public void Add(double dx, double dy, double yaw)
    {
        travelled += double.Hypot(dx, dy);
        acrossAsRadians += Across(dx, dy, yaw);
        acrossAsCompass += Across(dx, dy, (Math.PI / 2) - yaw);
        acrossAsDegrees += Across(dx, dy, double.DegreesToRadians(yaw));
    }

    private static double Across(double dx, double dy, double yaw) => Math.Abs((dy * Math.Cos(yaw)) - (dx * Math.Sin(yaw)));
}
