using Fusim.Fusion;
using Fusim.Simulation.Paths;

namespace Fusim.Simulation.Worlds;

/// <summary>Scripted actors give way to nobody, so the traffic keeps out of every lane that they use.</summary>
internal static class LaneSharing
{
    private const double MostSamples = 2e6;

    /// <summary>The lanes, of both directions and in order, that neither the ego nor a target on the road ever drives in.</summary>
    public static int[] LeftToTraffic(RunSetup setup)
    {
        var (road, duration) = (setup.Road!.Road, setup.Scenario.Duration);
        bool[] taken = new bool[road.Lanes + road.OncomingLanes];
        var onRoad = setup.Targets.Where(scripted => scripted.Target.OnRoad).ToList();
        double step = Math.Max(0.25, duration * (onRoad.Count + 1) / MostSamples);

        void Take(IPath path, Actor actor, double from, double to)
        {
            double reach = (Dimensions.Of(actor).Width + Dimensions.Of("truck").Width) / 2;
            for (double time = from; time < to + step; time += step)
            {
                double offset = path.At(Math.Min(time, to)).Position.Y;
                for (int lane = 0; lane < taken.Length; lane++)
                    taken[lane] |= Math.Abs(offset - road.LaneCentre(lane)) < reach;
            }
        }

        foreach (var scripted in onRoad)
            Take(scripted.AsWritten, scripted.Target, Math.Max(scripted.Appear, 0), Math.Min(scripted.Leave, duration));
        if (setup.EgoAsWritten is { } ego)
            Take(ego, setup.Scenario.Ego!, 0, duration);

        int[] free = [.. Enumerable.Range(0, taken.Length).Where(lane => !taken[lane])];
        CheckRoom(setup, free);
        return free;
    }

    public static int EgoLane(RunSetup setup) => setup.Scenario.Traffic!.EgoLane ?? ((setup.Road!.Road.Lanes - 1) / 2);

    private static void CheckRoom(RunSetup setup, int[] free)
    {
        var (traffic, lanes) = (setup.Scenario.Traffic!, setup.Road!.Road.Lanes);
        int perLane = (int)(2 * traffic.Reach / Carriageway.LeastPitch), ego = setup.EgoDrivesWithTraffic ? 1 : 0;
        Require.That(
            ego == 0 || free.Contains(EgoLane(setup)), "traffic.egoLane", "a scripted target drives in that lane; choose another.");

        void Check(int vehicles, int room, string path) => Require.That(
            vehicles <= room,
            path,
            $"{vehicles} vehicles do not fit; the lanes that no scripted actor uses hold {room}. Add lanes, or raise traffic.reach.");

        Check(traffic.Vehicles, (free.Count(lane => lane < lanes) * perLane) - ego, "traffic.vehicles");
        Check(traffic.Oncoming, free.Count(lane => lane >= lanes) * perLane, "traffic.oncoming");
    }
}
