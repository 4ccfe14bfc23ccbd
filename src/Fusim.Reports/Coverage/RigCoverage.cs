using System.Numerics;
using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Sensing;
using static System.FormattableString;

namespace Fusim.Reports.Coverage;

/// <summary>Which ground each sensor of a rig has in view, by the same test that decides what the truth holds.</summary>
internal sealed class RigCoverage
{
    /// <summary>Metres to show of a sensor that states no range.</summary>
    private const double NominalRange = 100;

    private const int Bearings = 1440, Radii = 400;

    /// <summary>Metres. The far ones avoid the round ranges that sensors state, where a circle would graze the edge of view.</summary>
    private static readonly double[] RingDistances = [3, 5, 10, 20, 45, 90, 180];

    private readonly Viewpoint[] views;

    /// <param name="sensors">A valid rig's.</param>
    /// <param name="box">The vehicle; null for a rig that stands.</param>
    /// <param name="reach">Metres from the middle to look; just past the longest range if absent.</param>
    public RigCoverage(IReadOnlyList<Sensor> sensors, EgoBox? box, double? reach = null)
    {
        (Sensors, Box, Middle) = (sensors, box, box is null ? default : new Vec(box.X, box.Y));
        views = [.. sensors.Select(sensor => new Viewpoint(sensor))];
        Reach = reach ?? 5 * Math.Ceiling(sensors.Zip(views, (sensor, view) =>
            (view.Position - Middle).Length + (sensor.Fov.Range ?? NominalRange)).Max() / 5);
        Rings = [.. RingDistances.Where(distance => distance < Reach).DefaultIfEmpty(Reach / 2).Select(RingAt)];
        Shares = MeasureShares();
    }

    public IReadOnlyList<Sensor> Sensors { get; }

    public EgoBox? Box { get; }

    /// <summary>The middle of the vehicle, or else the origin.</summary>
    public Vec Middle { get; }

    public double Reach { get; }

    public IReadOnlyList<Ring> Rings { get; }

    /// <summary>For each sensor, within the reach.</summary>
    public IReadOnlyList<SensorShare> Shares { get; }

    /// <summary>A bit for each sensor that has a place in view.</summary>
    public ulong SeenBy(Vec place)
    {
        ulong seen = 0;
        for (int i = 0; i < views.Length; i++)
            seen |= views[i].Sees(views[i].ToLocal(place)) ? 1UL << i : 0;
        return seen;
    }

    /// <summary>
    /// The outline of a sensor's view. Along each bearing it sees one interval of range, which for a camera starts above zero.
    /// </summary>
    public List<Vec> OutlineOf(int sensor)
    {
        const int Steps = 720;
        var view = views[sensor];
        double farthest = Sensors[sensor].Fov.Range ?? (2 * Reach), half = view.HalfWidth * (1 - 1e-9);
        List<Vec> near = [], far = [];
        for (int step = 0; step <= Steps; step++)
        {
            var way = Vec.FromAngle(half * ((2.0 * step / Steps) - 1));
            bool Sees(double metres) => view.Sees(way * metres);
            double inside = Enumerable.Range(1, 64).Select(part => farthest * Math.Pow(part / 64.001, 2)).FirstOrDefault(Sees);
            if (inside == 0)
                continue;
            near.Add(view.Position + (way * Edge(Sees, inside, 0)).Rotate(view.Heading));
            far.Add(view.Position + (way * Edge(Sees, inside, farthest)).Rotate(view.Heading));
        }

        near.Reverse();
        bool allRound = view.HalfWidth >= Math.PI && near.TrueForAll(point => (point - view.Position).Length < 0.01);
        return allRound ? far : [.. far, .. near, .. far.Take(1)];
    }

    private static double Edge(Func<double, bool> sees, double inside, double outside)
    {
        for (int i = 0; i < 30; i++)
        {
            double middle = (inside + outside) / 2;
            (inside, outside) = sees(middle) ? (middle, outside) : (inside, middle);
        }

        return inside;
    }

    private static double Degrees(double step) => (360 * step / Bearings) - 180;

    private Ring RingAt(double distance)
    {
        int[] counts = [.. Enumerable.Range(0, Bearings)
            .Select(step => BitOperations.PopCount(SeenBy(Middle + (Vec.FromDegrees(Degrees(step + 0.5)) * distance))))];
        var blind = new List<BlindSector>();
        for (int step = 0; step < Bearings; step++)
        {
            if (counts[step] == 0 && step > 0 && counts[step - 1] == 0)
                blind[^1] = blind[^1] with { ToDeg = Degrees(step + 1) };
            else if (counts[step] == 0)
                blind.Add(new(Degrees(step), Degrees(step + 1)));
        }

        // One that spans straight behind was found in two parts.
        if (blind is [{ FromDeg: -180 } first, .. var between, { ToDeg: 180 } last])
            blind = [.. between, last with { ToDeg = first.ToDeg }];
        return new(distance, counts.Average(count => count > 0 ? 1 : 0), counts.Average(count => count > 1 ? 1 : 0), blind);
    }

    // Cells in polar form are finest near the rig, where views are narrowest.
    private SensorShare[] MeasureShares()
    {
        var areas = new Dictionary<ulong, double>();
        for (int step = 0; step < Bearings; step++)
        {
            var way = Vec.FromDegrees(Degrees(step + 0.5));
            for (int ring = 0; ring < Radii; ring++)
            {
                double radius = (ring + 0.5) * Reach / Radii;
                ulong seen = SeenBy(Middle + (way * radius));
                areas[seen] = areas.GetValueOrDefault(seen) + (radius * (Reach / Radii) * (Math.Tau / Bearings));
            }
        }

        return [.. Sensors.Select((sensor, i) =>
        {
            var own = areas.Where(area => (area.Key >> i & 1) != 0).ToList();
            var others = Sensors.Where((_, j) => j != i && own.Exists(area => (area.Key >> j & 1) != 0));
            return new SensorShare(own.Sum(area => area.Value), areas.GetValueOrDefault(1UL << i), [.. others.Select(other => other.Id)]);
        })];
    }
}

/// <summary>Square metres that a sensor sees, those that no other does, and the ids of the sensors that share some.</summary>
internal sealed record SensorShare(double Area, double Alone, IReadOnlyList<string> Overlaps);

/// <summary>Bearings that no sensor sees, counter-clockwise from the first to the second.</summary>
internal sealed record BlindSector(double FromDeg, double ToDeg);

/// <summary>A circle about the rig's middle, with the shares of it that some sensor sees, and that two or more do.</summary>
internal sealed record Ring(double Distance, double Seen, double Overlap, IReadOnlyList<BlindSector> Blind)
{
    public string DescribeBlind() => Seen switch
    {
        0 => "all",
        1 => "none",
        _ => string.Join(", ", Blind.Select(sector =>
            Invariant($"{sector.FromDeg:0}° to {sector.ToDeg:0}°{(sector.ToDeg < sector.FromDeg ? " (through the rear)" : "")}"))),
    };
}
