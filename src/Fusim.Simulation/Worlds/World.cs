using Fusim.Simulation.Paths;

namespace Fusim.Simulation.Worlds;

/// <summary>One pass over a run, forward in time. It holds only the present, and is the same whatever times are asked for.</summary>
internal sealed class World(RunSetup setup)
{
    /// <summary>Times are rounded to microseconds, which must not cost a target its first or last frame.</summary>
    private const double Slack = 1e-6;

    private readonly List<(ScriptedTarget ScriptedTarget, Body Body)> present = [];
    private readonly TrafficFlow? traffic = setup.Scenario.Traffic is null ? null : new(setup);
    private Walkers? walkers;
    private int nextTarget;
    private double now = double.NaN;

    public RunSetup Setup => setup;

    public Movement Ego { get; private set; }

    public List<Body> Bodies { get; } = [];

    /// <summary>The ego alone, which spares moving everything else.</summary>
    public Movement EgoAt(double time) =>
        setup.EgoPath?.At(time) ?? (setup.EgoDrivesWithTraffic ? traffic!.EgoAt(time) : Movement.Standing);

    /// <summary>Roughly how far along the road the ego is now.</summary>
    public double EgoAlongRoad(double guess) =>
        traffic?.Centre ?? (setup.Scenario.Ego is { OnRoad: true } ? setup.EgoAsWritten?.At(now).Position.X : null) ?? guess;

    public void AdvanceTo(double time)
    {
        if (time == now)
            return;
        now = time;
        Ego = EgoAt(time);
        Bodies.Clear();
        MoveTargets(time);
        traffic?.AddBodies(time, Bodies);
        if (setup.Scenario.Crowd is { } crowd)
            (walkers ??= new(crowd, setup.Seed)).AddBodies(time, Bodies);
    }

    private void MoveTargets(double time)
    {
        for (; nextTarget < setup.Targets.Length && setup.Targets[nextTarget].Appear <= time + Slack; nextTarget++)
        {
            var scripted = setup.Targets[nextTarget];
            present.Add((scripted, new(scripted.Target.Id, scripted.Target.Class, Dimensions.Of(scripted.Target))));
        }

        int kept = 0;
        for (int i = 0; i < present.Count; i++)
        {
            var (scripted, body) = present[i];
            if (time - Slack > scripted.Leave)
                continue;
            if (kept++ != i)
                present[kept - 1] = present[i];
            body.Movement = scripted.Path.At(time);
            Bodies.Add(body);
        }

        if (kept < present.Count)
            present.RemoveRange(kept, present.Count - kept);
    }
}
