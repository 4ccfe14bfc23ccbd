using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Simulation;

namespace Fusim.Metrics.Safety;

/// <summary>The deceleration rate to avoid a crash (DRAC), taken along the ego's own path.</summary>
internal static class Braking
{
    private const int Steps = 64;

    /// <summary>The constant deceleration, in m/s², that the ego needs from a moment on; null if it is too late for any.</summary>
    public static double? Needed(EgoHistory ego, Timestamp from, Encounter encounter)
    {
        double seconds = encounter.Time.SecondsSince(from), velocity = ego.At(from).Speed;
        int direction = velocity < 0 ? -1 : 1;
        bool touches = encounter.Gap == 0;
        if (!touches && (seconds < 0 || encounter.InLine != direction))
            return 0;
        if (seconds <= 0 && touches)
            return null;

        // The ego at v closes on an object that goes its way at u, and would reach it after d metres and T seconds:
        // a = (v - u)² / 2 (d - u T). An object that crosses or stands has u = 0, which leaves v² / 2 d.
        double objectSpeed = direction * encounter.SpeedAlong, closing = (direction * velocity) - objectSpeed;
        if (closing <= 0)
            return 0;
        double room = (direction * Distance(ego, from, seconds)) + encounter.Gap - (objectSpeed * seconds);
        return room > 0 ? closing * closing / (2 * room) : null;
    }

    private static double Distance(EgoHistory ego, Timestamp from, double seconds) =>
        Enumerable.Range(0, Steps).Sum(step => ego.At(from.AddSeconds((step + 0.5) * seconds / Steps)).Speed) * seconds / Steps;
}
