using Fusim.Fusion;

namespace Fusim.Simulation.Sensing;

internal static class Ticks
{
    /// <summary>The nearest whole microsecond, which keeps the times in files short.</summary>
    public static Timestamp Round(double seconds) => new((long)Math.Round(seconds * 1e6) * 1000);
}
