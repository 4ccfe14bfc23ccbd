using Fusim.Simulation.Paths;

namespace Fusim.Simulation.Worlds;

/// <summary>The traffic of both directions, stepped at a fixed rate on the stretch of road around the ego.</summary>
internal sealed class TrafficFlow
{
    public const double StepSeconds = 0.1;

    private readonly RunSetup setup;
    private readonly Carriageway forward, oncoming;
    private long step;

    public TrafficFlow(RunSetup setup)
    {
        this.setup = setup;
        Centre = setup.EgoAsWritten?.At(0).Position.X ?? 0;
        forward = new(setup, direction: 1, Centre);
        oncoming = new(setup, direction: -1, Centre);
    }

    /// <summary>How far along the road the ego was at the last step.</summary>
    public double Centre { get; private set; }

    public Movement EgoAt(double time) => setup.Road!.ToWorld(forward.OnRoad(forward.Ego!, StepTo(time)));

    public void AddBodies(double time, List<Body> bodies)
    {
        double elapsed = StepTo(time);
        foreach (var carriageway in (ReadOnlySpan<Carriageway>)[forward, oncoming])
        {
            foreach (var vehicle in carriageway.Vehicles)
            {
                if (vehicle == carriageway.Ego)
                    continue;
                vehicle.Body.Movement = setup.Road!.ToWorld(carriageway.OnRoad(vehicle, elapsed));
                bodies.Add(vehicle.Body);
            }
        }
    }

    /// <summary>Makes the steps that are due, and gives the seconds since the last.</summary>
    private double StepTo(double time)
    {
        while ((step + 1) * StepSeconds <= time)
        {
            double now = ++step * StepSeconds;
            forward.Move();
            oncoming.Move();
            var ego = forward.Ego is { } driven ? forward.OnRoad(driven, 0) : setup.EgoAsWritten?.At(now) ?? Movement.Standing;
            Centre = ego.Position.X;
            forward.Plan(now, Centre, ego.Velocity.X);
            oncoming.Plan(now, Centre, ego.Velocity.X);
        }

        return time - (step * StepSeconds);
    }
}
