namespace Fusim.Fusion.Estimation;

/// <summary>
/// What two sensors' detections of the same objects say of the first one's mount and clock less the second's, over three spans of time.
/// </summary>
internal sealed class MountLink
{
    // Seconds. The long span gives the estimate; the shorter ones notice when a mount has moved.
    private const double ShortSpan = 1, MiddleSpan = 5, LongSpan = 40;

    // Residuals beyond this many sigmas pull no harder (Huber), so a wrong match does little and a large error still shows.
    private const double Knee = 3;

    // The chi-square by which a shorter span must contradict the long one, and the samples of the old estimate that are then kept.
    private const double Contradiction = 20, Remnant = 3;

    private static readonly Symmetric3 Wander = Symmetric3.Precision(0.06, 0.0008);

    private Sums fresh, brief, middle, lasting;
    private PairErrors errors = PairErrors.Points;

    // The mean over the long span of the clock that was believed.
    private double pastClock;

    // The same link for each half of the objects, if they are boxes.
    private MountLink[] halves = [];

    public bool IsLive => lasting.Weight > 0;

    public MountEvidence Lasting { get; private set; }

    /// <summary>The last few seconds only, so that it never speaks for a sensor on old evidence.</summary>
    public MountEvidence Recent => middle.Scaled(BelievedClock);

    /// <summary>The seconds by which the first one's stamps are believed to be ahead. The evidence for the mount allows for them.</summary>
    public double BelievedClock { get; private set; }

    /// <summary>The evidence for that, whatever the mounts are.</summary>
    public ClockEvidence Clock => Weighed(lasting.Clock());

    /// <summary>The same from one half of the objects, with the mounts taken as right.</summary>
    public ClockEvidence ClockOf(int half) => halves.Length > 0 ? Weighed(halves[half].lasting.PlainClock()) : Clock;

    /// <summary>
    /// The link over one half of the objects, 0 or 1, or over all of them. One box of a wrong size can look like a wrong mount or clock,
    /// but only in its own half. Points need no such test, and both of their halves are the whole.
    /// </summary>
    public MountLink Half(int? half) => half is { } index && halves.Length > 0 ? halves[index] : this;

    /// <summary>Adds one pair of detections, in the ego frame.</summary>
    /// <param name="kind">How such pairs err.</param>
    /// <param name="half">Of the objects, if they are boxes.</param>
    /// <param name="at">The object.</param>
    /// <param name="drift">Its velocity in that frame. A stamp that is τ ahead puts it drift · τ behind.</param>
    /// <param name="gap">The second sensor's detection less the first's, with no clock corrected.</param>
    /// <param name="covariance">Of the gap.</param>
    /// <param name="believed">The offset that is now believed, from which outliers are measured.</param>
    public void Add(
        PairErrors kind, int? half, (double X, double Y) at, (double X, double Y) drift, (double X, double Y) gap, in Symmetric2 covariance,
        in Offset believed)
    {
        errors = kind;
        if (half is { } index)
        {
            halves = halves.Length > 0 ? halves : [new(), new()];
            halves[index].Add(kind, null, at, drift, gap, covariance, believed);
        }

        double inverse = 1 / (covariance.XX * covariance.YY - covariance.XY * covariance.XY);
        (double xx, double xy, double yy) = (covariance.YY * inverse, -covariance.XY * inverse, covariance.XX * inverse);
        var (movedX, movedY) = believed.Move(at.X, at.Y);
        (double ex, double ey) = (gap.X - movedX - BelievedClock * drift.X, gap.Y - movedY - BelievedClock * drift.Y);
        double distance = xx * ex * ex + 2 * xy * ex * ey + yy * ey * ey;
        if (!(distance is >= 0 and < 1e12))
            return;
        double robust = distance > Knee * Knee ? Knee / Math.Sqrt(distance) : 1, weight = kind.Worth * robust;

        // A += Jᵀ W J and b += Jᵀ W gap, with J = [1 0 -y; 0 1 x].
        (xx, xy, yy) = (xx * weight, xy * weight, yy * weight);
        (double xt, double yt) = (xy * at.X - xx * at.Y, yy * at.X - xy * at.Y);
        (double px, double py) = (xx * gap.X + xy * gap.Y, xy * gap.X + yy * gap.Y);
        var evidence = new MountEvidence(new(xx, xy, yy, xt, yt, yt * at.X - xt * at.Y), new(px, py, py * at.X - px * at.Y));
        (double dx, double dy) = (xx * drift.X + xy * drift.Y, xy * drift.X + yy * drift.Y);
        fresh = new Sums(
            fresh.Evidence + evidence,
            fresh.Timing + new ClockEvidence(dx * drift.X + dy * drift.Y, dx * gap.X + dy * gap.Y, (xx + yy) / 2),
            fresh.Coupling + new Offset(dx, dy, dy * at.X - dx * at.Y),
            fresh.Weight + weight,
            fresh.Scatter + weight * robust * distance / 2);
    }

    public void Believe(double clock)
    {
        (BelievedClock, Lasting) = (clock, clock == BelievedClock ? Lasting : lasting.Scaled(clock));
        foreach (MountLink half in halves)
            half.Believe(clock);
    }

    /// <summary>Forgets everything.</summary>
    public void Clear()
    {
        (fresh, brief, middle, lasting, Lasting, BelievedClock, pastClock) = (default, default, default, default, default, 0, 0);
        foreach (MountLink half in halves)
            half.Clear();
    }

    /// <summary>Ages the spans and takes in the pairs added since. Returns whether a mount has moved.</summary>
    public bool Advance(double seconds)
    {
        foreach (MountLink half in halves)
            half.Advance(seconds);
        brief = brief.Plus(1 / (1 + seconds / ShortSpan), fresh);
        middle = middle.Plus(1 / (1 + seconds / MiddleSpan), fresh);
        if (fresh.Weight == 0)
            return false;

        // The long span ages only while there is something to replace it. Gaps that were measured before the clock was corrected were
        // larger, and so understated. They age fast, and the correction closes in on the offset step by step.
        double strain = (BelievedClock - pastClock) * lasting.Timing.Speed / errors.Reach;
        lasting = lasting.Plus(1 / (1 + Math.Min(seconds, 1) * (1 / LongSpan + strain * strain)), fresh);
        pastClock += (BelievedClock - pastClock) * fresh.Timing.Information / (lasting.Timing.Information + 1e-12);
        fresh = default;
        Lasting = lasting.Scaled(BelievedClock);
        Offset held = Lasting.Estimate;
        return brief.Scaled(BelievedClock).Less(held).Exceeds(Wander, Contradiction)
            || Recent.Less(held).Exceeds(Wander, Contradiction);
    }

    /// <summary>Starts again from the last second. A link that has no objects now keeps a trace of what it knew.</summary>
    public void Restart()
    {
        foreach (MountLink half in halves)
            half.Restart();

        // Much of that second came before the move, so it is made light enough for what follows to outweigh it.
        middle = brief = brief.Plus(Math.Clamp(Remnant / (brief.Weight + 1e-9), 0.25, 1), default);
        lasting = brief.Weight > Remnant / 2 || !IsLive ? brief : lasting.Plus(Math.Min(1, Remnant / lasting.Weight), brief);
        Lasting = lasting.Scaled(BelievedClock);
    }

    private ClockEvidence Weighed(ClockEvidence clock) => errors.ClockWorth / errors.Worth
        * (clock with { Slack = errors.Bias * errors.Bias * clock.Weight + errors.Lag * errors.Lag * clock.Information });

    // The normal equations of mount and clock together. The coupling is their block off the diagonal.
    private readonly record struct Sums(MountEvidence Evidence, ClockEvidence Timing, Offset Coupling, double Weight, double Scatter)
    {
        // Residuals that scatter more than the sigmas say are worth that much less.
        private double Worth => Scatter > Weight ? Weight / Scatter : 1;

        public Sums Plus(double kept, in Sums more) => Weight * kept < 1e-12
            ? more
            : new(kept * Evidence + more.Evidence, kept * Timing + more.Timing, kept * Coupling + more.Coupling,
                kept * Weight + more.Weight, kept * Scatter + more.Scatter);

        public MountEvidence Scaled(double clock) => Worth * (Evidence with { Pull = Evidence.Pull - clock * Coupling });

        public ClockEvidence PlainClock() => Worth * Timing;

        // The Schur complement. Where all objects drift alike, a shift of the mount explains as much, and little is left.
        public ClockEvidence Clock()
        {
            (MountEvidence mount, Offset coupling) = (Scaled(0), Worth * Coupling);
            Offset share = mount.Covariance * coupling;
            return PlainClock() + new ClockEvidence(-share.Dot(coupling), -share.Dot(mount.Pull));
        }
    }
}
