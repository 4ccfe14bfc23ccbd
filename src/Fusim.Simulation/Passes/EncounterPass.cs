using System.Runtime.InteropServices;
using Fusim.Fusion;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation.Passes;

/// <summary>Each object's encounter with the ego, whether or not a sensor has it in view, and whatever the truth's rate.</summary>
internal static class EncounterPass
{
    /// <summary>Seconds. Even motion over a step misplaces a car that brakes at 8 m/s² by a dt² / 8 = 2.5 mm.</summary>
    private const double Step = 0.05;

    public static SceneFacts FactsOf(RunSetup setup, IEnumerable<EgoState> trueEgo)
    {
        var ego = setup.Scenario.Ego;
        var box = ego is null ? null : EgoBox.Of(ego);
        return new()
        {
            EgoBox = box,
            Region = setup.Scenario.Region,
            Encounters = box is null ? null : new(() => Of(setup, box)),
            TrueEgo = ego?.Odometry is null ? null : trueEgo,
        };
    }

    private static Dictionary<string, Encounter> Of(RunSetup setup, EgoBox box)
    {
        var world = new World(setup);
        var approaches = new Dictionary<string, Approach>();
        double duration = setup.Scenario.Duration;
        for (long step = 0, last = (long)Math.Ceiling((duration / Step) - 1e-6); step <= last; step++)
        {
            var time = Timestamp.FromSeconds(Math.Min(step * Step, duration));
            world.AdvanceTo(time.Seconds);
            var ego = world.Ego;
            foreach (var body in world.Bodies)
            {
                ref readonly var movement = ref body.Movement;
                var approach = CollectionsMarshal.GetValueRefOrAddDefault(approaches, body.Id, out _) ??= new();
                var placed = box.Place(ego, movement.Position, movement.Heading, body.Size.Length, body.Size.Width);
                approach.Add(time, placed, movement.Velocity.Dot(ego.Heading));
            }
        }

        var encounters = approaches.ToDictionary(pair => pair.Key, pair => pair.Value.Finish());
        if (setup.Road is { IsStraight: false } road && (setup.EgoDrivesWithTraffic || setup.Scenario.Ego!.OnRoad))
            FindInLineAlong(road, new World(setup), box, encounters);
        return encounters;
    }

    /// <summary>The way of an ego that follows a winding road is its lane, so what is in line is judged in road coordinates.</summary>
    private static void FindInLineAlong(RoadFrame road, World world, EgoBox box, Dictionary<string, Encounter> encounters)
    {
        foreach (var (id, encounter) in encounters.OrderBy(pair => pair.Value.Time))
        {
            world.AdvanceTo(encounter.Time.Seconds);
            if (world.Bodies.Find(one => one.Id == id) is not { } body)
                continue;
            var ego = road.PoseOnRoad(world.Ego, world.EgoAlongRoad(0));
            var other = road.PoseOnRoad(body.Movement, ego.Position.X);
            encounter.InLine = box.Place(ego, other.Position, other.Heading, body.Size.Length, body.Size.Width).InLine;
        }
    }
}
