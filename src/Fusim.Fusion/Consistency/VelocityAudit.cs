using System.Runtime.Intrinsics;
using Fusim.Fusion.Association;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Consistency;

/// <summary>
/// Checks a sensor's velocities against the change of its own positions. Each simple mistake is a hypothesis with a CUSUM of its
/// log-likelihood over the convention in use. If the velocities keep disagreeing and no hypothesis fits, they are no longer trusted.
/// </summary>
internal sealed class VelocityAudit
{
    // Probes at work while all is well, and for so many seconds after the start or a misfit.
    private const int CalmProbes = 2, Probes = 8;
    private const double AlertSeconds = 1.5;

    // What the line and the mean leave out, as a sigma in m/s and as a share of the velocity.
    private const double Slack = 0.15, SlackShare = 0.04;

    // The chi-square beyond which a sample is an outlier and counts no more, and the mean that a hypothesis must keep under.
    private const double Outlier = 12, MostMisfit = 4.5;

    // The log-odds that decide for a hypothesis. The same for distrust, and the weight of a fit of an object that keeps its place.
    private const double Decisive = 17, Distrusted = 24, StillWeight = 0.2;

    // The log-odds that a rare mistake pays. In m/s, the least limit of any radar's fold, and the least offset that is looked for.
    private const double Unlikely = 3, LeastFold = 3.5, LeastOffset = 2;

    // The weight of a sample by the other sensors, which may be of a stray return, and comes many times a second. If it fits neither the
    // convention nor a hypothesis, it most likely is, and counts against the latter's fit by only the second share, unless that has a
    // free figure.
    private const double OthersWeight = 0.25, StrayWeight = 0.15;

    private const double Feet = 3.28084;

    // km/h, mph, ft/s, cm/s and mm/s.
    private static readonly double[] Units = [3.6, 2.23694, Feet, 100, 1000];

    private readonly SensorState sensor;
    private readonly VelocityProbe[] probes = new VelocityProbe[Probes];
    private readonly ReturnSampler returns;
    private readonly TrackSampler tracks;
    private readonly int values;
    private readonly Hypothesis[] hypotheses;
    private Timestamp? alertUntil;
    private int turn;
    private VelocityQuarantine quarantine;
    private double doubt;
    private (double Weight, double Sum) fold, offset;
    private bool isContested;

    public VelocityAudit(SensorState sensor, TrackBank bank, Visibility visibility, ulong radars)
    {
        (this.sensor, values) = (sensor, sensor.Model.Size - 2);
        (returns, tracks) = (new(bank, visibility, radars), new(bank, visibility));
        hypotheses = [.. Mistakes().Select(convention => new Hypothesis(convention))];
    }

    /// <summary>Whether the evidence against the convention in use is halfway there.</summary>
    public bool IsSuspect { get; private set; }

    /// <summary>
    /// Whether the velocities should be left out until the evidence is clear. Among scenery, stray samples are too common.
    /// </summary>
    public bool IsQuarantined => quarantine.IsStuckAtZero || (quarantine.Disagrees && !sensor.Estimate.SeesScenery);

    public void Restart()
    {
        Array.Clear(probes);
        (alertUntil, doubt, isContested, IsSuspect, quarantine) = (null, 0, false, false, VelocityQuarantine.Probation);
        foreach (ref Hypothesis hypothesis in hypotheses.AsSpan())
            hypothesis = new(hypothesis.Convention);
    }

    /// <summary>Takes a scan that has been fused, and returns a better convention if it has found one.</summary>
    public Finding? Observe(in SensorScan scan, ReadOnlySpan<Detection> raw, Associations associations, in Convention current)
    {
        alertUntil ??= scan.Time.AddSeconds(AlertSeconds);
        quarantine.CountZeros(scan, raw);
        Span<int> taken = stackalloc int[Probes];

        // A point track may itself be what is wrong, as in a sudden manoeuvre. So it can cause a quarantine, but never blame.
        if (current.Trusted > 2 && tracks.Next(scan, raw, associations) is { } byTrack)
            quarantine.Weigh(Misfit(byTrack, current).Misfit, OthersWeight, IsMoving(byTrack) ? 1 : StillWeight);
        Finding? found = returns.Next(scan, raw, associations) is { } byOthers ? Weigh(byOthers, scan.Time, current, isOwn: false) : null;
        for (int p = 0; p < Probes; p++)
        {
            taken[p] = probes[p].IsActive ? probes[p].Follow(scan, raw) : -1;
            if (probes[p].IsActive && probes[p].Finish(scan) is { } sample && found is not { IsNew: true })
                found = Weigh(sample, scan.Time, current, isOwn: true) ?? found;
        }
        for (int p = 0, wanted = scan.Time < alertUntil ? Probes : CalmProbes; p < wanted && associations.Measurements.Count > 0; p++)
        {
            if (!probes[p].IsActive && Pick(associations) is var detection && !taken.Contains(detection)
                && !double.IsNaN(scan.Detections.Span[detection][1] + raw[detection][1 + values]))
                probes[p].Start(scan, taken[p] = detection, raw);
        }
        return found;
    }

    // In turn a detection that some track took, which is seldom clutter, and any one, since a wrong velocity keeps tracks from taking it.
    private int Pick(Associations associations)
    {
        int count = associations.Measurements.Count, m = (turn = (turn + 1) % 9973) * 7919 / 3 % count;
        for (int tried = 0; turn % 3 != 0 && tried < 4 && associations.TrackOfMeasurement[m] < 0; tried++)
            m = (m + 1) % count;
        return associations.Measurements[m].Detection;
    }

    // A stray return may lie anywhere, so a sample that is not the sensor's own can show a mistake, but not that none fits.
    private Finding? Weigh(in VelocitySample sample, Timestamp time, in Convention current, bool isOwn)
    {
        bool isTrusted = current.Trusted > 2, isMoving = IsMoving(sample);
        var (misfit, given) = Misfit(sample, current);
        double weight = isOwn ? 1 : OthersWeight;
        if (isOwn && isTrusted && IsScenery(sample, given))
            return null;
        if (isTrusted)
            quarantine.Weigh(misfit, weight, isMoving ? 1 : StillWeight);
        if (isTrusted && misfit < 1 + values && !isContested && current.FoldSigma == 0 && !sensor.HasGuessedVelocities)
            return null;
        alertUntil = isOwn && misfit > MostMisfit + values ? time.AddSeconds(AlertSeconds) : alertUntil;

        // An object that keeps its place agrees with most mistakes, so it says little for the convention.
        double excess = isOwn ? (misfit - MostMisfit) / 2 : 0;
        doubt = isTrusted ? Math.Max(doubt + (excess < 0 && !isMoving ? StillWeight * excess : excess), 0) : 0;

        // Distrust explains every sample moderately, and only one that moves can show that trust is due again.
        misfit = isTrusted ? misfit : isMoving ? Outlier / 2 : 0;
        FollowFold(sample, ref hypotheses[^1], current);
        (int best, double most) = (0, 0);
        for (int h = 0; h < hypotheses.Length; h++)
        {
            // A large unit makes any velocity small, so an object that keeps its place says nothing for it.
            ref Hypothesis hypothesis = ref hypotheses[h];
            double own = Misfit(sample, current.WithVelocitiesOf(hypothesis.Convention)).Misfit;
            bool isStray = !isOwn && Math.Min(own, misfit) > Outlier && !HasFreeFigure(hypothesis.Convention);
            if (isMoving || own > misfit || Math.Abs(hypothesis.Convention.Scale[2] / current.Scale[2]) <= 1)
            {
                double gain = isTrusted || isMoving ? misfit - own : -Math.Max(own - MostMisfit, 0);
                hypothesis.Add(weight * gain / 2, own, isStray ? StrayWeight * weight : weight);
            }
            double odds = hypothesis.Odds - (IsRare(hypothesis.Convention) ? Unlikely : 0);
            (best, most) = odds > most && hypothesis.Misfit < MostMisfit * hypothesis.Samples ? (h, odds) : (best, most);
        }
        FollowOffset(sample, weight, ref hypotheses[^2], current);
        (isContested, IsSuspect) = (most > 0 || hypotheses[^1].Odds > 0 || doubt > 0, most > Decisive / 2 || doubt > Distrusted / 2);

        // Zeros fit velocities over the ground wherever most things stand, but measured ones would not all be exact.
        bool isExplained = most > Decisive && !quarantine.IsStuckAtZero;
        if (isExplained || (isTrusted && (most > Decisive || doubt > Distrusted + Math.Min(most, Decisive / 2))))
            return new(sensor.Index, isExplained ? current.WithVelocitiesOf(hypotheses[best].Convention) : Distrust(current));
        return current.FoldSigma > 0 && hypotheses[^1].Convention.FoldAt > 0
            ? new(sensor.Index, current.WithVelocitiesOf(hypotheses[^1].Convention)) { IsNew = false }
            : null;
    }

    private bool IsMoving(in VelocitySample sample) => Misfit(sample, default) > Outlier;

    // A fold and an offset have a free figure. ft/s is far rarer than km/h, and two mistakes than one, which may fit nearly as well.
    private bool IsRare(in Convention convention) =>
        HasFreeFigure(convention) || convention.Scale[2] == Feet
            || (convention.Scale[2] < 0 && convention.Velocity == VelocityMeaning.Ground);

    private bool HasFreeFigure(in Convention convention) =>
        convention.FoldSigma > 0 || convention.Offset[2] != sensor.StatedConvention.Offset[2];

    private Convention Distrust(in Convention current) => current.WithVelocitiesOf(sensor.StatedConvention) with { Trusted = 2 };

    // Returns from a rail lie all along it, so a line through them may have any slope. A rate that says "standing" needs no check.
    private bool IsScenery(in VelocitySample sample, Vector256<double> given)
    {
        if (!sensor.Estimate.SeesScenery || Math.Abs(sample.Ego.Speed) < 1)
            return false;
        SensorFrame frame = sensor.FrameOn(sample.Ego);
        var (sin, cos) = Angle.SinCos(frame.Yaw + given[1]);
        return Math.Abs(given[2] + frame.Vx * cos + frame.Vy * sin) < 0.7;
    }

    // The mean gap of the samples that have borne it out. It is taken after each has been scored, so that none fits itself.
    private void FollowOffset(in VelocitySample sample, double weight, ref Hypothesis hypothesis, in Convention current)
    {
        bool isKnown = hypothesis.Odds > 0 || current.Offset[2] != sensor.StatedConvention.Offset[2];
        if (!sensor.Model.HasEchoes || (isKnown && Misfit(sample, current.WithVelocitiesOf(hypothesis.Convention)).Misfit > Outlier))
            return;
        double gap = Misfit(sample, current.WithVelocitiesOf(sensor.StatedConvention)).Given[2] - sample.Velocity[0];
        weight /= sample.Variance[0] + Slack * Slack;
        offset = isKnown ? (offset.Weight + weight, offset.Sum + weight * gap) : (weight, weight * gap);
        double mean = offset.Sum / offset.Weight;
        hypothesis.Convention = sensor.StatedConvention.With(2, 1, Math.Abs(mean) > LeastOffset ? mean : 0);
    }

    // A folded rate is off by a whole number of times twice the limit, and no rate is beyond the limit.
    private void FollowFold(in VelocitySample sample, ref Hypothesis hypothesis, in Convention current)
    {
        if (!sensor.Model.HasEchoes || sample.Raw[2] == 0)
            return;
        Convention stated = current.WithVelocitiesOf(sensor.StatedConvention);
        var (misfit, given) = Misfit(sample, stated with { FoldAt = 0 });
        double gap = Math.Abs(sample.Velocity[0] - given[2]), limit = fold.Weight > 0 ? fold.Sum / fold.Weight : 0;
        bool isKnown = fold.Weight > 0 && (hypothesis.Odds > 0 || current.FoldSigma > 0);
        double folds = isKnown ? Math.Round(gap / (2 * limit)) : 1, variance = sample.Variance[0] + Slack * Slack;
        if (misfit < Outlier || folds == 0 || gap / folds / 2 < Math.Max(Math.Abs(given[2]) - Math.Sqrt(variance), LeastFold)
            || Math.Abs(sample.Velocity[0]) < Math.Abs(given[2])
            || (isKnown && Math.Pow(gap - 2 * folds * limit, 2) > Outlier * (variance + 4 * folds * folds / fold.Weight)))
            return;
        double weight = 4 * folds * folds / variance;
        fold = isKnown ? (fold.Weight + weight, fold.Sum + weight * gap / (2 * folds)) : (weight, weight * gap / 2);
        hypothesis.Convention = sensor.StatedConvention with { FoldAt = fold.Sum / fold.Weight, FoldSigma = 1.5 / Math.Sqrt(fold.Weight) };
    }

    private (double Misfit, Vector256<double> Given) Misfit(in VelocitySample sample, in Convention convention)
    {
        Vector256<double> given = new Decoder(sensor.Stated, convention, sample.Ego).Values(sample.Raw);
        Vector128<double> velocity = given.GetUpper();
        if (convention.FoldAt > 0)
            velocity = Vector128.Create(sample.Velocity[0] + Math.IEEERemainder(given[2] - sample.Velocity[0], 2 * convention.FoldAt));
        bool isImpossible = convention.FoldAt > 0 && Math.Abs(given[2]) > convention.FoldAt + 3 * convention.FoldSigma + Slack;
        return (isImpossible ? Outlier + 1 : Misfit(sample, velocity), given);
    }

    private double Misfit(in VelocitySample sample, Vector128<double> velocity)
    {
        double sum = 0;
        for (int k = 0; k < values; k++)
        {
            double gap = sample.Velocity[k] - velocity[k], slack = Slack + SlackShare * Math.Abs(sample.Velocity[k]);
            sum += gap * gap / (sample.Variance[k] + sensor.StatedVariances[2 + k] + slack * slack);
        }
        return sum < Outlier + 1 ? sum : Outlier + 1;
    }

    // The last two are the places for an offset and for folding.
    private IEnumerable<Convention> Mistakes()
    {
        Convention stated = sensor.StatedConvention;
        Convention Scaled(in Convention convention, double factor) => convention.With(2, factor).With(3, values > 1 ? factor : 1);
        VelocityMeaning[] meanings = values > 1 ? Enum.GetValues<VelocityMeaning>() : [VelocityMeaning.Relative, VelocityMeaning.Ground];
        foreach (VelocityMeaning meaning in meanings.OrderBy(meaning => meaning != stated.Velocity))
            yield return stated with { Velocity = meaning };
        if (stated.WithVelocitiesOf(Convention.Plain) is var plain && plain.Scale != stated.Scale)
            yield return plain;
        yield return Scaled(stated, -1);
        yield return Scaled(stated with { Velocity = VelocityMeaning.Ground }, -1);
        foreach (double unit in Units)
            yield return Scaled(stated, unit);
        for (int k = 2; values > 1 && k < 4; k++)
        {
            yield return stated.With(k, -1);
            yield return stated.With(k, Units[0]);
        }
        yield return stated;
        yield return stated;
    }

    private record struct Hypothesis(Convention Convention)
    {
        /// <summary>The CUSUM, and the sum of chi-square over the samples since it was last zero.</summary>
        public double Odds, Misfit, Samples;

        public void Add(double odds, double misfit, double weight) =>
            (Odds, Misfit, Samples) = Odds + odds > 0 ? (Odds + odds, Misfit + weight * misfit, Samples + weight) : default;
    }
}
