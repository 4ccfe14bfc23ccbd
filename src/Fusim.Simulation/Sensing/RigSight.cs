using System.Runtime.InteropServices;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation.Sensing;

/// <summary>What all the sensors together see of one object.</summary>
/// <param name="Visibility">The most that any of them sees.</param>
/// <param name="CentreInView">Whether its centre is in a field of view. If not, at most a part of it is.</param>
internal record struct Sighting(Visibility Visibility, bool CentreInView);

/// <summary>What some sensors, at their stated mounts, see of each object between them.</summary>
internal sealed class RigSight(IEnumerable<ScenarioSensor> sensors)
{
    private readonly (Viewpoint View, Sight Sight)[] views =
        [.. from sensor in sensors let view = new Viewpoint(sensor) select (view, new Sight(sensor, view))];

    private readonly List<Sighting> sightings = [];

    /// <summary>One for each body of the world; valid until the next call.</summary>
    public Span<Sighting> Survey(World world)
    {
        CollectionsMarshal.SetCount(sightings, world.Bodies.Count);
        var all = CollectionsMarshal.AsSpan(sightings);
        all.Clear();
        foreach (var (view, sight) in views)
        {
            view.Place(world.Ego, default);
            sight.Survey(world);
            for (int i = 0; i < all.Length; i++)
            {
                ref var best = ref all[i];
                if (best is { Visibility: Visibility.Seen, CentreInView: true })
                    continue;
                var centre = view.ToLocal(world.Bodies[i].Movement.Position);
                if (!sight.MayBeInView(centre, world.Bodies[i].Size))
                    continue;
                best.CentreInView |= view.Sees(centre);
                var seen = best.Visibility == Visibility.Seen ? Visibility.Seen : sight.Look(i);
                if (seen > best.Visibility)
                    best.Visibility = seen;
                if (best is { Visibility: Visibility.OutOfView, CentreInView: true })
                    best.Visibility = Visibility.Hidden;
            }
        }

        return all;
    }
}
