using Fusim.Simulation.Paths;
using Fusim.Simulation.Randomness;

namespace Fusim.Simulation.Sensing;

/// <summary>False objects that stand on the ground for a while, as when a detector takes a bush for a car.</summary>
internal sealed class PersistentClutter(ScenarioSensor sensor, long seed, Viewpoint view, Condition condition)
{
    private readonly RandomStream stream = new(seed, sensor.Id, "lasting clutter");

    // Each slot always holds a place in view. A draw decides whether the place is reported for its whole life, with a
    // probability that gives the right mean number.
    private readonly FalseObject[] slots = new FalseObject[(int)Math.Ceiling(4 * MeanOf(sensor))];

    /// <summary>How many a scan has, on average.</summary>
    public static double MeanOf(ScenarioSensor sensor) => (sensor.ClutterPerScan * sensor.ClutterPersistence?.Share) ?? 0;

    public void Add(long scan, double time, List<Echo> echoes)
    {
        for (int i = 0; i < slots.Length; i++)
        {
            ref var slot = ref slots[i];
            var draws = stream.At(scan, (ulong)i);
            if (time >= slot.Ends || !view.Sees(view.ToLocal(slot.Place)))
            {
                if (view.Anywhere(ref draws, view.Range) is not { } local)
                    continue;
                double ends = time + draws.Exponential(sensor.ClutterPersistence!.Time);
                bool isReported = draws.Chance(MeanOf(sensor) / slots.Length);
                slot = new(view.Position + local.Rotate(view.Heading), ends, draws.Bits(), isReported ? new() : null);
            }

            var position = view.ToLocal(slot.Place);
            if (slot.Memory is not null && draws.Chance(condition.DetectionFactor(position)))
                echoes.Add(new(position, view.Relative(default), slot.Key, null, slot.Memory));
        }
    }

    /// <summary>A place in the world. It has a memory only if it is reported.</summary>
    private readonly record struct FalseObject(Vec Place, double Ends, ulong Key, ObjectMemory? Memory);
}
