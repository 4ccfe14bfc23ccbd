using System.Numerics;
using Fusim.Fusion.Filtering;

namespace Fusim.Fusion.Estimation;

/// <summary>The normal equation a τ = b of an unknown clock offset τ.</summary>
/// <param name="Information">a</param>
/// <param name="Pull">b</param>
/// <param name="Weight">What the information would be if every object moved at 1 m/s.</param>
/// <param name="Slack">The information times the square of the offset that lasting errors could feign.</param>
internal readonly record struct ClockEvidence(double Information, double Pull, double Weight = 0, double Slack = 0)
{
    // What is assumed of an offset beforehand, in seconds.
    private const double PriorSigma = 0.3;

    public double Estimate => Pull * Variance;

    public double Variance => 1 / (Information + 1 / (PriorSigma * PriorSigma));

    /// <summary>The RMS of the speeds that show the offset, in m/s.</summary>
    public double Speed => Math.Sqrt(Math.Max(Information, 0) / (Weight + 1e-9));

    /// <summary>The seconds of offset that lasting errors could feign.</summary>
    public double Allowance => Math.Sqrt((Math.Max(Slack, 0) + 1e-12) / (Math.Max(Information, 0) + 1e-18));

    public static ClockEvidence operator +(ClockEvidence a, ClockEvidence b) =>
        new(a.Information + b.Information, a.Pull + b.Pull, a.Weight + b.Weight, a.Slack + b.Slack);

    public static ClockEvidence operator *(double scale, ClockEvidence a) =>
        new(scale * a.Information, scale * a.Pull, scale * a.Weight, scale * a.Slack);
}

/// <summary>
/// Estimates the sensors' clock offsets from the links between them. As with mounts, links give only differences, and most clocks are
/// taken to be right: the fewest that explain the links are singled out.
/// </summary>
internal sealed class ClockSolver(MountSolver mounts)
{
    // An offset is singled out once it is so many sigmas beyond these seconds, and stays so until it is as surely within them.
    private const double Sigmas = 4, Negligible = 0.008;

    // Seconds to which a search finds an offset.
    private const double SearchSigma = 0.02;

    // A rival explains the links as well if its gain is at least this share of the sensor's own.
    private const double RivalShare = 0.9;

    // The solutions for which a verdict must hold, and a doubtful one.
    private const int Hold = 2, Patience = 10;

    private readonly double[] beliefs = new double[mounts.Sensors];
    private readonly int[] rivals = new int[mounts.Sensors];
    private ulong searched;
    private int leader, waited;

    /// <summary>Whether some clock seems to be off, and is not yet singled out. Until then it looks like a wrong mount.</summary>
    public bool IsPending { get; private set; }

    /// <summary>Seconds that the sensor's stamps are ahead; zero unless it is singled out.</summary>
    public double Belief(int sensor) => beliefs[sensor];

    /// <summary>Another sensor whose clock explained the evidence as well when this one was singled out, or -1.</summary>
    public int Rival(int sensor) => beliefs[sensor] == 0 || (searched >> sensor & 1) != 0 ? -1 : rivals[sensor];

    /// <summary>What the links say of one sensor's clock, given the beliefs about the others.</summary>
    /// <param name="sensor">Which.</param>
    /// <param name="half">If given, only that half of the objects counts.</param>
    public ClockEvidence Evidence(int sensor, int? half = null)
    {
        var sum = new ClockEvidence((searched >> sensor & 1) != 0 ? 1 / (SearchSigma * SearchSigma) : 0, 0);
        for (ulong left = mounts.Partners(sensor); left != 0; left &= left - 1)
        {
            int other = BitOperations.TrailingZeroCount(left);
            MountLink link = mounts.Link(Math.Max(sensor, other), Math.Min(sensor, other));
            ClockEvidence clock = half is { } index ? link.ClockOf(index) : link.Clock;
            sum += clock with { Pull = (other < sensor ? clock.Pull : -clock.Pull) + clock.Information * beliefs[other] };
        }
        return sum;
    }

    /// <summary>
    /// Starts afresh on a sensor whose convention has changed. If a search has set its clock, what is left of that is refined.
    /// </summary>
    public void Forget(int sensor, bool isSearched) =>
        (beliefs[sensor], searched) = (0, isSearched ? searched | (1ul << sensor) : searched & ~(1ul << sensor));

    public void Solve()
    {
        (int strongest, double best, int second, double next) = (-1, 0, -1, 0);
        for (int sensor = 0; sensor < beliefs.Length; sensor++)
        {
            ClockEvidence evidence = Evidence(sensor);
            if (beliefs[sensor] != 0 || (searched >> sensor & 1) != 0)
            {
                beliefs[sensor] = Revised(beliefs[sensor], evidence);
                continue;
            }

            // A sensor that stamps its data as it sends it is far more common than one whose stamps are early.
            double gain = evidence.Estimate * evidence.Pull * (evidence.Estimate > 0 ? 1.05 : 1);
            if (gain > best)
                (second, next, strongest, best) = (strongest, best, sensor, gain);
            else if (gain > next)
                (second, next) = (sensor, gain);
        }
        IsPending = strongest >= 0 && IsBeyond(Evidence(strongest), Sigmas / 2);
        bool isSure = IsPending && IsBeyond(Evidence(strongest), Sigmas) && IsBorneOut(strongest);

        // The verdict must hold for a while, and longer if it is an unlikely one or a third sensor has yet to take sides.
        int rival = next > RivalShare * best ? second : -1;
        (leader, waited) = (strongest, isSure && strongest == leader ? waited + 1 : 0);
        if (isSure && waited >= ((rival >= 0 && beliefs.Length > 2) || Evidence(strongest).Estimate < 0 ? Patience : Hold))
            (beliefs[strongest], rivals[strongest]) = (Evidence(strongest).Estimate, rival);
        RemoveCommonOffset();
        for (int later = 1; later < beliefs.Length; later++)
        {
            for (ulong left = mounts.Partners(later) & ((1ul << later) - 1); left != 0; left &= left - 1)
            {
                int earlier = BitOperations.TrailingZeroCount(left);
                mounts.Link(later, earlier).Believe(beliefs[later] - beliefs[earlier]);
            }
        }
    }

    private static bool IsBeyond(ClockEvidence evidence, double sigmas) =>
        Math.Abs(evidence.Estimate) > Negligible + sigmas * Math.Sqrt(evidence.Variance) + evidence.Allowance;

    // Each half of the objects must show the offset by itself.
    private bool IsBorneOut(int sensor)
    {
        (ClockEvidence odd, ClockEvidence even) = (Evidence(sensor, half: 1), Evidence(sensor, half: 0));
        return odd.Estimate * even.Estimate > 0 && IsBeyond(odd, Sigmas / 4) && IsBeyond(even, Sigmas / 4);
    }

    // A belief outlasts a time with little evidence, as after a link has restarted.
    private static double Revised(double belief, ClockEvidence evidence)
    {
        (double estimate, double sigma) = (evidence.Estimate, Math.Sqrt(evidence.Variance));
        bool isSure = sigma < Math.Max(Math.Abs(belief) / Sigmas, Negligible) || Math.Abs(estimate - belief) > Sigmas * sigma;
        return Math.Abs(estimate) + sigma < Negligible ? 0 : isSure ? estimate : belief;
    }

    // If most sensors have come to be off alike, it is the rest that are.
    private void RemoveCommonOffset()
    {
        Span<double> sorted = stackalloc double[beliefs.Length];
        beliefs.CopyTo(sorted);
        sorted.Sort();
        (double lower, double upper) = (sorted[(sorted.Length - 1) / 2], sorted[sorted.Length / 2]);
        for (int sensor = 0; lower * upper > 0 && sensor < beliefs.Length; sensor++)
        {
            double rest = beliefs[sensor] - lower;
            (beliefs[sensor], rivals[sensor]) = (Math.Abs(rest) > Negligible && mounts.Partners(sensor) != 0 ? rest : 0, -1);
        }
    }
}
