using Fusim.Fusion.Ego;
using static System.FormattableString;

namespace Fusim.Fusion.Health;

/// <summary>Raises the faults of the ego's own states.</summary>
internal sealed class EgoCheck(EgoEstimator ego, FaultLog log)
{
    // Seconds after the last held pose or jump at which its fault is cleared.
    private const double Quiet = 3;

    // Localisation often corrects itself by less than these metres and radians. Such a jump is followed, and is no fault.
    private const double JumpMetres = 0.5, JumpRadians = 0.015;

    private EgoMistakes worded = EgoMistakes.None;
    private Timestamp? lastHeld, lastJump;

    /// <summary>Call after each state.</summary>
    public void Judge(Timestamp now)
    {
        if (ego.IsHeld && lastHeld is null)
        {
            Raise(FaultKind.Frozen, now, "Its pose stays the same from one state to the next, while its speed says that it drives on.",
                "The tracker bridges that by speed and yaw rate. Give a pose only when it is new, with the time of its fix.");
        }
        if (ego.Jump is var (metres, radians) && (metres > JumpMetres || radians > JumpRadians))
        {
            if (lastJump is null)
            {
                Raise(FaultKind.PoseJump, now,
                    Invariant($"Its pose stepped by {metres:0.0} m and {double.RadiansToDegrees(radians):0.0}°, but its speed did not."),
                    "The tracks have moved with it, and keep their ids. Check the localisation.");
            }
            lastJump = now;
        }
        lastHeld = ego.IsHeld ? now : ClearIfQuiet(FaultKind.Frozen, lastHeld, now);
        lastJump = ClearIfQuiet(FaultKind.PoseJump, lastJump, now);
        if (ego.Mistakes == worded)
            return;
        worded = ego.Mistakes;
        string[] evidence = [.. Describe(worded)];
        if (evidence.Length == 0)
            log.Clear(log.Ego, FaultKind.Inconsistent, now);
        else
            Raise(FaultKind.Inconsistent, now, string.Join(' ', evidence), "The tracker uses the values that agree. Mend the others.");
    }

    private static IEnumerable<string> Describe(EgoMistakes mistakes)
    {
        if (mistakes.HasWrongPosition)
            yield return "Its x and y are not in metres, to judge by its speed.";
        if (mistakes.IsUnsigned)
            yield return "The sign of its speed does not match the way that it moves; speed must be negative in reverse.";
        if (mistakes.SpeedFactor * (mistakes.SpeedScale ?? 1) is not 1 and var factor)
            yield return $"Its speed does not match the way travelled{Unit(factor, "m/s")}.";
        if (mistakes.HasWrongYaw)
            yield return "Its yaw does not point the way travelled; yaw must be in radians, counter-clockwise from the x axis.";
        if (mistakes.YawRateFactor != 1)
            yield return $"Its yaw rate does not match how it turns{Unit(mistakes.YawRateFactor, "rad/s, counter-clockwise")}.";
    }

    private static string Unit(double factor, string unit) =>
        factor == 0 ? "" : Invariant($"; it is {1 / factor:0.##} times what it should be in {unit}");

    private Timestamp? ClearIfQuiet(FaultKind kind, Timestamp? last, Timestamp now)
    {
        if (last is not { } time || now.SecondsSince(time) < Quiet)
            return last;
        log.Clear(log.Ego, kind, now);
        return null;
    }

    private void Raise(FaultKind kind, Timestamp now, string evidence, string action)
    {
        bool stands = log.Has(log.Ego, kind);
        Fault fault = log.Restate(log.Ego, kind, evidence, action);
        fault.Time = stands ? fault.Time : now;
    }
}
