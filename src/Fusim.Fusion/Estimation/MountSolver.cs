using System.Numerics;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Estimation;

/// <summary>
/// Estimates all mounts from the links between sensors. Links give only differences, and the prior settles the rest: most sensors
/// are where the rig says, so the fewest that explain the links are singled out, one at a time, and the others stay at zero.
/// </summary>
internal sealed class MountSolver(SensorState[] sensors)
{
    // The fall in chi-square that singles a sensor out, and that keeps it so. Chance gives about three.
    private const double Significant = 25, StillSignificant = 8;

    // An offset smaller than three of these sigmas is not worth correcting.
    private static readonly Symmetric3 Negligible = Symmetric3.Precision(0.05, 0.0014);

    // A rival explains the links as well if its gain is within this chi-square, or this share, of the sensor's own.
    private const double RivalMargin = 12, RivalShare = 0.03;

    // The sigmas by which each half of the objects must bear an offset out.
    private const double HalfSigmas = 1.5;

    private const double SettlingSeconds = 1.5;

    private readonly MountLink[][] links =
        [.. sensors.Select(sensor => Enumerable.Range(0, sensor.Index).Select(_ => new MountLink()).ToArray())];
    private readonly Offset[] beliefs = new Offset[sensors.Length], twists = new Offset[sensors.Length];
    private readonly ulong[] partners = new ulong[sensors.Length];
    private ulong singledOut;
    private double untilSettled;

    public int Sensors => sensors.Length;

    /// <summary>
    /// The link that holds the offset of <paramref name="later"/> less that of an <paramref name="earlier"/> sensor of the rig.
    /// </summary>
    public MountLink Link(int later, int earlier)
    {
        partners[later] |= 1ul << earlier;
        partners[earlier] |= 1ul << later;
        return links[later][earlier];
    }

    /// <summary>A bit for each sensor that has seen the same objects as this one.</summary>
    public ulong Partners(int sensor) => partners[sensor];

    public bool IsAnySingledOut => singledOut != 0;

    public bool IsSingledOut(int sensor) => (singledOut >> sensor & 1) != 0;

    /// <summary>The sensor's true mount less the stated one; zero unless it is singled out.</summary>
    public Offset Belief(int sensor) => beliefs[sensor];

    /// <summary>The same about the ego's origin.</summary>
    public ref readonly Offset Twist(int sensor) => ref twists[sensor];

    /// <summary>What the links say of one sensor's mount, given the beliefs about the others.</summary>
    public MountEvidence Evidence(int sensor, bool isRecent = false, int? half = null)
    {
        MountEvidence sum = default;
        for (ulong left = partners[sensor]; left != 0; left &= left - 1)
        {
            int other = BitOperations.TrailingZeroCount(left);
            MountLink link = (other < sensor ? links[sensor][other] : links[other][sensor]).Half(half);
            MountEvidence evidence = isRecent ? link.Recent : link.Lasting;
            evidence = other < sensor ? evidence : evidence.Reversed();
            sum += IsSingledOut(other) ? evidence.Less(-1 * twists[other]) : evidence;
        }

        return sum.AboutMount(sensors[sensor].Stated.Mount);
    }

    public void Solve(double elapsed)
    {
        AdvanceLinks(elapsed);
        ulong before = singledOut;
        singledOut = 0;
        Array.Clear(beliefs);
        Array.Clear(twists);
        while (BitOperations.PopCount(singledOut) < sensors.Length - 1 && Strongest(before) is >= 0 and var sensor)
        {
            singledOut |= 1ul << sensor;
            Believe(sensor, Evidence(sensor).Estimate);
            for (int sweep = BitOperations.PopCount(singledOut) > 1 ? 6 : 0; sweep > 0; sweep--)
            {
                for (ulong left = singledOut; left != 0; left &= left - 1)
                    Believe(BitOperations.TrailingZeroCount(left), Evidence(BitOperations.TrailingZeroCount(left)).Estimate);
            }
        }
    }

    /// <summary>Another sensor whose moving would explain the recent evidence as well, or -1.</summary>
    public int Rival(int sensor)
    {
        Offset belief = beliefs[sensor];
        double own = Evidence(sensor, isRecent: true).Gain, best = own - Math.Max(RivalMargin, RivalShare * own);
        int rival = -1;
        Believe(sensor, default);
        for (ulong left = partners[sensor] & ~singledOut; left != 0; left &= left - 1)
        {
            int other = BitOperations.TrailingZeroCount(left);
            if (Evidence(other, isRecent: true).Gain is var gain && gain > best)
                (rival, best) = (other, gain);
        }

        Believe(sensor, belief);
        return rival;
    }

    private void Believe(int sensor, in Offset belief)
    {
        Mount mount = sensors[sensor].Stated.Mount;
        (beliefs[sensor], twists[sensor]) = (belief, belief.AboutOrigin(mount.X, mount.Y));
    }

    // When one link shows a move, it is not yet known whose, so no link's past can be trusted.
    private void AdvanceLinks(double elapsed)
    {
        bool moved = false;
        for (int later = 1; later < links.Length; later++)
        {
            for (ulong left = partners[later] & ((1ul << later) - 1); left != 0; left &= left - 1)
                moved |= links[later][BitOperations.TrailingZeroCount(left)].Advance(elapsed);
        }

        // What was gathered while the tracks were still settling is dropped once more, a little later.
        bool restarts = moved || (untilSettled > 0 && untilSettled <= elapsed);
        untilSettled = moved ? SettlingSeconds : untilSettled - elapsed;
        for (int later = 1; restarts && later < links.Length; later++)
        {
            foreach (MountLink link in links[later])
                link.Restart();
        }
    }

    // Whether one half of the objects shows the offset by itself: δᵀ b / √(δᵀ A δ) is its pull that way, in sigmas.
    private bool Supports(int sensor, int half, in Offset offset) =>
        Evidence(sensor, half: half) is var (information, pull)
        && offset.Dot(pull) > HalfSigmas * Math.Sqrt(offset.Dot(information * offset));

    // Where the gains are about equal, the choice stays as it was, and else falls on the sensor that is not a LiDAR.
    private int Strongest(ulong before)
    {
        (int strongest, double best) = (-1, 0);
        for (int sensor = 0; sensor < sensors.Length; sensor++)
        {
            if (IsSingledOut(sensor) || partners[sensor] == 0)
                continue;
            MountEvidence evidence = Evidence(sensor);
            bool was = (before >> sensor & 1) != 0;
            double gain = evidence.Gain;
            if (gain < (was ? StillSignificant : Significant) || evidence.Excess(Negligible) < (was ? 4 : 9)
                || !(was || (Supports(sensor, 0, evidence.Estimate) && Supports(sensor, 1, evidence.Estimate))))
                continue;
            double favour = (was ? 0.3 : 0) + (sensors[sensor].Stated.Type == SensorType.Lidar ? 0 : 0.5) + 1e-3 * sensor;
            if (gain + favour * Math.Max(RivalMargin, RivalShare * gain) is var score && score > best)
                (strongest, best) = (sensor, score);
        }

        return strongest;
    }
}
