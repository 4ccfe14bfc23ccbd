using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Playing;

namespace Fusim.OpenScenario.Actions;

/// <summary>
/// SynchronizeAction. The entity's speed is planned anew at each step, so that it arrives together with a master that keeps its speed.
/// </summary>
internal sealed class Synchronisation : Activity
{
    private readonly Node node;
    private readonly Play play;
    private readonly Entity entity, master;
    private readonly DistanceToGo own, masters;
    private readonly Func<double>? finalSpeed;
    private readonly double steadyDistance, steadyTime;

    /// <param name="node">The action.</param>
    /// <param name="entity">Who is timed.</param>
    /// <param name="play">For the positions.</param>
    /// <param name="hasSpeed">Whether the scenario has given it a speed before.</param>
    public Synchronisation(Node node, Entity entity, Play play, bool hasSpeed)
    {
        (this.node, this.entity, this.play, master) = (node, entity, play, play.Entities.Placed(node, "masterEntityRef"));
        own = new(entity, node.Need("TargetPosition"), node.OptionalSize("targetTolerance") ?? 0, play);
        masters = new(master, node.Need("TargetPositionMaster"), node.OptionalSize("targetToleranceMaster") ?? 0, play);
        if (node.Child("FinalSpeed")?.Choice is not { } final)
            return;
        var speed = SpeedChange.Target(final, final.Name == "RelativeSpeedToMaster" ? master : null);
        finalSpeed = () => Math.Max(speed(), 0);
        steadyDistance = final.Child("TargetDistanceSteadyState")?.Size("distance") ?? 0;
        steadyTime = final.Child("TargetTimeSteadyState")?.Size("time") ?? 0;

        // An entity that has been given no speed starts at the one from which a constant acceleration arrives on time.
        if (play.Tick == 0 && !hasSpeed && Remaining() is ( > 0 and var distance, > 0 and var time))
            entity.Speed = Math.Max(0, (2 * distance / time) - finalSpeed());
    }

    public override void BeforeMove()
    {
        var (distance, time) = Remaining();
        double speed = Math.Max(entity.Speed, 0);
        if (finalSpeed?.Invoke() is not { } final)
        {
            // d = v T + a T² / 2, unless that would end in reverse.
            double acceleration = speed * time > 2 * distance ? -speed * speed / (2 * distance) : 2 * ((distance / time) - speed) / time;
            entity.NextSpeed = time < 2 * Play.Step ? speed : Math.Max(0, speed + (acceleration * Play.Step));
        }
        else if (time < 2 * Play.Step)
        {
            entity.NextSpeed = time > Play.Step ? double.Lerp(speed, final, Play.Step / time) : final;
        }
        else if (distance <= 0)
        {
            // There is no room to accelerate, so it waits until it can arrive on time at the final speed.
            entity.NextSpeed = masters.Time * final > own.Distance + (final * 2 * Play.Step) ? 0 : final;
        }
        else
        {
            entity.NextSpeed = Plan(speed, final, distance, time);
        }
    }

    public override void AfterMove()
    {
        if (!masters.HasArrived && !(own.HasArrived && (finalSpeed?.Invoke() ?? 1) > 0))
            return;
        double miss = Math.Max(own.Distance - own.Tolerance, masters.Distance - masters.Tolerance);
        if (miss > 1 && own.Tolerance + masters.Tolerance == 0)
            play.Warn(node.Element, $"{entity.Name} and {master.Name} do not arrive together. There is too little room or time for it.");
        entity.Speed = finalSpeed?.Invoke() ?? entity.Speed;
        Finish();
    }

    /// <summary>
    /// The speed a step from now, on the gentlest way to cover a distance in a time and end at a speed: an acceleration a, and then -a.
    /// </summary>
    private static double Plan(double speed, double final, double distance, double time)
    {
        // Stopping, waiting and setting off again needs d = (v0² + v1²) / 2a. It is the way if that leaves time to wait.
        double halting = ((speed * speed) + (final * final)) / (2 * distance);
        if (halting > 0 && (speed + final) / halting <= time)
            return Math.Max(0, Math.Max(speed - (halting * Play.Step), final - (halting * (time - Play.Step))));
        if (double.IsInfinity(time))
            return 0;

        // The distance beyond that of one steady acceleration is e = (a² T² - Δv²) / 4a.
        double change = final - speed, excess = distance - ((speed + final) * time / 2);
        double a = ((2 * excess) + Math.CopySign(double.Hypot(2 * excess, time * change), excess)) / (time * time);
        double first = speed + (a * Play.Step), second = final + (a * (time - Play.Step));
        return Math.Max(0, a > 0 ? Math.Min(first, second) : Math.Max(first, second));
    }

    /// <summary>The metres and seconds that are left before the steady state, or else before the arrival.</summary>
    private (double Distance, double Time) Remaining()
    {
        double final = finalSpeed?.Invoke() ?? 0;
        double steady = final > 0 ? steadyTime + (steadyDistance / final) : steadyTime;
        return (own.Distance - (steady * final), masters.Time - steady);
    }
}
