namespace Fusim.Formats.Ros.Frames;

/// <summary>Drops the digits that come of single precision and of turning, so that 3.564 is not written as 3.563999891281128.</summary>
internal static class Tidy
{
    // Adding zero makes -0 into 0.
    public static double Of(double value) => Math.Round(value, 6) + 0;

    public static double Degrees(double radians) => Of(double.RadiansToDegrees(Math.IEEERemainder(radians, Math.Tau)));
}
