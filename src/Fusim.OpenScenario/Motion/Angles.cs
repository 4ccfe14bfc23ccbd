namespace Fusim.OpenScenario.Motion;

internal static class Angles
{
    /// <summary>The shorter turn from one heading to another, in radians.</summary>
    public static double Between(double from, double to) => Math.IEEERemainder(to - from, Math.Tau);

    public static double Lerp(double from, double to, double share) => from + (Between(from, to) * share);

    /// <summary>The heading, turned round if the direction is negative.</summary>
    public static double Towards(double heading, int direction) => direction < 0 ? heading + Math.PI : heading;

    /// <summary>1 if two headings are less than a quarter turn apart, and otherwise -1.</summary>
    public static int Agreement(double a, double b) => Math.Cos(a - b) >= 0 ? 1 : -1;
}
