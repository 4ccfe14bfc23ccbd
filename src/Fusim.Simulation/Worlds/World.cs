using Fusim.Simulation.Paths;

namespace Fusim.Simulation.Worlds;

/// <summary>One pass over a run, forward in time. It holds only the present, and is the same whatever times are asked for.</summary>
internal sealed class World(Stage stage)
{
    /// <summary>Times are rounded to microseconds, which must not cost a target its first or last frame.</summary>
    private const double Slack = 1e-6;

    private readonly List<(Role Role, Body Body)> cast = [];
    private readonly TrafficFlow? traffic = stage.Scenario.Traffic is null ? null : new(stage);
    private Walkers? walkers;
    private int nextRole;
    private double now = double.NaN;

    public Stage Stage => stage;

    public Movement Ego { get; private set; }

    public List<Body> Bodies { get; } = [];

    /// <summary>The ego alone, which spares moving everything else.</summary>
    public Movement EgoAt(double time) =>
        stage.EgoPath?.At(time) ?? (stage.EgoDrivesWithTraffic ? traffic!.EgoAt(time) : Movement.Standing);

    /// <summary>Roughly how far along the road the ego is now.</summary>
    public double EgoAlongRoad(double guess) =>
        traffic?.Centre ?? (stage.Scenario.Ego is { OnRoad: true } ? stage.EgoAsWritten?.At(now).Position.X : null) ?? guess;

    public void AdvanceTo(double time)
    {
        if (time == now)
            return;
        now = time;
        Ego = EgoAt(time);
        Bodies.Clear();
        MoveTargets(time);
        traffic?.AddBodies(time, Bodies);
        if (stage.Scenario.Crowd is { } crowd)
            (walkers ??= new(crowd, stage.Seed)).AddBodies(time, Bodies);
    }

    private void MoveTargets(double time)
    {
        for (; nextRole < stage.Roles.Length && stage.Roles[nextRole].Appear <= time + Slack; nextRole++)
        {
            var role = stage.Roles[nextRole];
            cast.Add((role, new(role.Target.Id, role.Target.Class, Dimensions.Of(role.Target))));
        }

        int kept = 0;
        for (int i = 0; i < cast.Count; i++)
        {
            var (role, body) = cast[i];
            if (time - Slack > role.Leave)
                continue;
            if (kept++ != i)
                cast[kept - 1] = cast[i];
            body.Movement = role.Path.At(time);
            Bodies.Add(body);
        }

        if (kept < cast.Count)
            cast.RemoveRange(kept, cast.Count - kept);
    }
}
