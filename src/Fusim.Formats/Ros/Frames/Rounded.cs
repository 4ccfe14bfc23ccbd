namespace Fusim.Formats.Ros.Frames;

/// <summary>Rounds away the noise of single precision and of rotations, so that 3.564 is not written as 3.563999891281128.</summary>
internal static class Rounded
{
    // Adding zero makes -0 into 0.
    public static double Of(double value) => Math.Round(value, 6) + 0;

    public static double Degrees(double radians) => Of(double.RadiansToDegrees(Math.IEEERemainder(radians, Math.Tau)));
}
