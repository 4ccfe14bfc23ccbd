using Fusim.Simulation.Randomness;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation.Sensing;

/// <summary>A radar's returns from the posts, rails and bridges of the scenery.</summary>
internal sealed class SceneryEchoes(ScenarioSensor sensor, RunSetup setup, Viewpoint view, Sight sight, Condition condition)
{
    public const double DefaultReturnsPerMetre = 0.03;

    /// <summary>Metres of road before and behind a radar beyond which repeated scenery is not looked for.</summary>
    private const double LongestReach = 500;

    private const double DefaultProbability = 0.4;

    /// <summary>The beam reaches this high for each metre of range: tan 10°.</summary>
    private const double BeamSlope = 0.176;

    private readonly RandomStream stream = new(setup.Seed, sensor.Id, "scenery");
    private double alongRoad;

    /// <summary>The stretch of road is longer than the range, since a bend brings road nearer.</summary>
    public static double ReachOf(ScenarioSensor sensor) => Math.Min(1.3 * (sensor.Fov.Range ?? LongestReach), LongestReach);

    public void Add(long scan, World world, List<Echo> echoes)
    {
        alongRoad = setup.Road?.Along(view.Position, world.EgoAlongRoad(alongRoad)) ?? 0;
        for (int i = 0; i < setup.Scenario.Scenery.Count; i++)
        {
            var reflector = setup.Scenario.Scenery[i];
            var (first, last) = reflector.CopiesBetween(alongRoad - ReachOf(sensor), alongRoad + ReachOf(sensor));
            for (long copy = first; copy <= last; copy++)
                Add(reflector, copy, stream.At(scan, Draws.Mix((ulong)i) + (ulong)copy), echoes);
        }
    }

    private void Add(Reflector reflector, long copy, Draws draws, List<Echo> echoes)
    {
        int count = reflector.IsUnbroken
            ? draws.Poisson(reflector.Length * (reflector.ReturnsPerMetre ?? DefaultReturnsPerMetre))
            : reflector.Posts;
        for (int i = 0; i < count; i++)
        {
            var own = new Draws(draws.Bits());
            if (!reflector.IsUnbroken && !own.Chance(reflector.Probability ?? DefaultProbability))
                continue;
            double along = reflector.IsUnbroken ? own.Between(0, reflector.Length) : i * (reflector.Spacing ?? 0);
            var local = view.ToLocal(reflector.PlaceAt(copy, along, setup.Road));
            double rise = Math.Max(reflector.Z - Math.Max(view.Height, 0.5), 0), range = local.Length;
            if (!view.Sees(local) || rise >= BeamSlope * range || sight.Hides(local, reflector.Z)
                || !own.Chance(condition.DetectionFactor(local)))
                continue;

            // A radar measures along the slant, so what is high seems further off and closes more slowly.
            double slant = double.Hypot(range, rise) / range;
            echoes.Add(new(local * slant, view.Relative(default) * (1 / slant), own.Bits()));
        }
    }
}
