using System.Runtime.InteropServices;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Randomness;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation.Sensing;

/// <summary>A radar's artefacts: unresolved objects that merge, duplicate returns, and multipath ghosts in guard rails.</summary>
internal sealed class RadarArtefacts(ScenarioSensor sensor, long seed, Viewpoint view)
{
    /// <summary>Metres along and across the line of sight within which a second report lies.</summary>
    private const double RepeatDepth = 1, RepeatWidth = 0.4;

    private readonly RandomStream repeats = new(seed, sensor.Id, "repeat"), mirrors = new(seed, sensor.Id, "rail");
    private readonly List<bool> absorbed = [];
    private double alongRoad;

    public void Apply(long scan, World world, List<Echo> echoes)
    {
        if (sensor.Resolution is { } resolution)
            Merge(echoes, resolution);
        int real = echoes.Count;
        if (sensor.RepeatProbability > 0)
            Repeat(scan, echoes, real);
        if (sensor.RailGhostProbability > 0 && world.Setup.Road is { Road.GuardRails: true } road)
            AddMultipathGhosts(scan, world, road, echoes, real);
    }

    /// <summary>Each echo, nearest first, absorbs those within its resolution cell, and moves to their mean.</summary>
    private void Merge(List<Echo> echoes, Resolution resolution)
    {
        var all = CollectionsMarshal.AsSpan(echoes);
        all.Sort(static (a, b) => (a.Position.LengthSquared, a.Key).CompareTo((b.Position.LengthSquared, b.Key)));
        CollectionsMarshal.SetCount(absorbed, all.Length);
        CollectionsMarshal.AsSpan(absorbed).Clear();
        double leastCosine = double.CosPi(resolution.BearingDeg / 180);
        int kept = 0;
        for (int i = 0; i < all.Length; i++)
        {
            if (absorbed[i])
                continue;
            var first = all[i];
            var (position, velocity, count) = (first.Position, first.Velocity, 1);
            for (int j = i + 1; j < all.Length && all[j].Position.Length - first.Position.Length < resolution.Range; j++)
            {
                if (absorbed[j] || all[j].Position.Unit.Dot(first.Position.Unit) <= leastCosine
                    || Math.Abs(all[j].RangeRate - first.RangeRate) >= resolution.RangeRate)
                    continue;
                (position, velocity, count, absorbed[j]) = (position + all[j].Position, velocity + all[j].Velocity, count + 1, true);
            }

            all[kept++] = first with { Position = position * (1.0 / count), Velocity = velocity * (1.0 / count) };
        }

        CollectionsMarshal.SetCount(echoes, kept);
    }

    private void Repeat(long scan, List<Echo> echoes, int real)
    {
        for (int i = 0; i < real; i++)
        {
            var echo = echoes[i];
            var draws = repeats.At(scan, echo.Key);
            if (!draws.Chance(sensor.RepeatProbability))
                continue;
            var shift = new Vec(draws.Between(0, RepeatDepth), draws.Between(-RepeatWidth, RepeatWidth)).Rotate(echo.Position.Unit);
            echoes.Add(echo with { Position = echo.Position + shift, Key = draws.Bits(), Memory = null });
        }
    }

    private void AddMultipathGhosts(long scan, World world, RoadFrame road, List<Echo> echoes, int real)
    {
        alongRoad = road.Along(view.Position, world.EgoAlongRoad(alongRoad));
        for (int i = 0; i < real; i++)
        {
            var echo = echoes[i];
            var draws = mirrors.At(scan, echo.Key);
            if (!draws.Chance(sensor.RailGhostProbability))
                continue;
            var position = view.Position + echo.Position.Rotate(view.Heading);
            var centre = road.At(road.Along(position, alongRoad));
            double offset = centre.Tangent.Cross(position - centre.Position);
            if (offset < road.RightRail || offset > road.LeftRail)
                continue;

            double rail = offset - road.RightRail < road.LeftRail - offset ? road.RightRail : road.LeftRail;
            var across = centre.Tangent.Left;
            var image = view.ToLocal(position + (across * (2 * (rail - offset))));
            var velocity = echo.Body!.Movement.Velocity;
            if (view.Sees(image))
                echoes.Add(
                    new(image, view.Relative(velocity - (across * (2 * velocity.Dot(across)))), draws.Bits(), null, echo.Memory?.Ghost));
        }
    }
}
