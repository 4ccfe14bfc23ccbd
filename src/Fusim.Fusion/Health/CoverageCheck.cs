using Fusim.Fusion.Estimation;
using Fusim.Fusion.Sensing;
using static System.FormattableString;

namespace Fusim.Fusion.Health;

/// <summary>Raises blind, blocked and range-loss from where one sensor loses objects that the others see.</summary>
internal sealed class CoverageCheck(SensorState sensor, GapFinder finder, FaultLog log, Agreement agreement)
{
    // The weight of evidence that raises a fault: for the whole view, and for a part of it, which had to be searched for.
    private const double BlindWeight = 12, PartWeight = 16;

    // By how much one shape must fit better than another, and the seconds after which the better is named anyway.
    private const double Lead = 4, Patience = 4;

    // Few sensors are sure at the very end of their range, so a loss counts only within this share of it.
    private const double SureRange = 0.8;

    private const double SeenToRecover = 6, SecondsBetweenFits = 0.2, BenefitOfDoubt = 1.6;

    private readonly WindowLog windows = new();
    private FaultKind? standing;
    private double lastFit = double.NegativeInfinity, undecidedSince = double.NaN, raised, lastSeen, recovery, farthest, farthestSeen;
    private bool hasNews;

    /// <summary>Where the sensor is blind while a fault stands.</summary>
    public BlindRegion? Region { get; private set; }

    public ClutterMap Clutter { get; } = new(sensor.View);

    public void Add(in Window window)
    {
        windows.Add(window);
        double rangeSquared = window.X * window.X + window.Y * window.Y;
        farthest = Math.Max(farthest, rangeSquared);
        farthestSeen = window.Loss < 0 ? Math.Max(farthestSeen, rangeSquared) : farthestSeen;
        lastSeen = window.Loss < 0 ? window.Time : lastSeen;
        hasNews |= window.Loss > 0.9 || standing is not null;
        if (Region?.Contains(window.X, window.Y) == true)
            recovery = Math.Max(0, recovery - window.Loss * (window.Loss > 0 ? 3 * window.Trust : 1));
    }

    public void Judge(double now)
    {
        if (standing is { } healed && recovery >= SeenToRecover)
        {
            log.Clear(sensor.Index, healed);
            (standing, Region, recovery) = (null, null, 0);
            windows.Clear();
        }

        if (!hasNews || now - lastFit < SecondsBetweenFits * (standing is null ? 1 : 2.5))
            return;
        (hasNews, lastFit) = (false, now);
        finder.Fit(windows, now, Math.Min(sensor.View.Width * 1.02, Math.Tau), Math.Sqrt(farthest) + 1);
        var (kind, isClear) = BestShape();
        Gap gap = kind == FaultKind.Blind ? finder.Whole : kind == FaultKind.Blocked ? finder.Sector : finder.Beyond;

        // A sensor that sees nothing at all is blind even if there is only one object to miss.
        bool seesNothing = kind == FaultKind.Blind && finder.Whole.Fit >= Math.Max(finder.Sector.Fit, finder.Beyond.Fit);
        GapEvidence evidence = finder.Weigh(windows, gap, isCapped: !seesNothing);
        double reach = double.IsFinite(sensor.View.Range) ? sensor.View.Range : Math.Sqrt(farthestSeen);
        if (evidence.Weight < (kind == FaultKind.Blind ? BlindWeight : PartWeight)
            || (kind == FaultKind.RangeLoss && evidence.Bounds.Beyond > SureRange * reach))
        {
            undecidedSince = double.NaN;
            return;
        }

        undecidedSince = double.IsNaN(undecidedSince) ? now : undecidedSince;
        if (kind == standing || isClear || (standing is null && now - undecidedSince >= Patience))
            Declare(kind, evidence, now);
    }

    // Far objects lie in a narrow sector, and a few objects may all lie in one, so the shapes often fit alike at first.
    private (FaultKind Kind, bool IsClear) BestShape()
    {
        (double whole, double sector, double beyond) = (finder.Whole.Fit, finder.Sector.Fit, finder.Beyond.Fit);
        double best = Math.Max(sector, beyond), near = best - Lead - 0.08 * best;
        double bySector = sector > best / 2 ? Avoidance(finder.Sector) : 0, byRange = beyond > best / 2 ? Avoidance(finder.Beyond) : 0;
        if (Math.Max(bySector, byRange) > Lead)
            return (bySector > byRange ? FaultKind.Blocked : FaultKind.RangeLoss, true);

        // The whole view is a special case of the other two shapes, so it is chosen unless one of them is better.
        if (whole >= (standing is null or FaultKind.Blind ? near + Lead / 2 : best))
            return (FaultKind.Blind, standing is null ? !MayBePartial() : lastFit - lastSeen > Patience);
        double bias = standing == FaultKind.Blocked ? Lead : standing == FaultKind.RangeLoss ? -Lead : -1;
        bool isClear = standing == FaultKind.Blind || Math.Abs(sector - beyond) >= Lead;
        return (sector + bias > beyond ? FaultKind.Blocked : FaultKind.RangeLoss, isClear);
    }

    // A sensor that still reports clutter gets a little longer to show that it also sees some object.
    private bool MayBePartial() => finder.Whole.Windows > 0 && windows.Back(finder.Whole.Windows - 1).Time is var onset
        && lastFit - onset < BenefitOfDoubt && Clutter.CountSince(onset) > 1;

    private double Avoidance(in Gap gap) => gap.Windows == 0 ? 0 : Clutter.Avoidance(gap.Region, windows.Back(gap.Windows - 1).Time);

    private void Declare(FaultKind kind, in GapEvidence evidence, double now)
    {
        BlindRegion bounds = evidence.Bounds;
        int rival = agreement.Rival(sensor.Index, evidence.SeenBy);
        if (standing is { } old && kind != old)
        {
            // A new shape is a better name for the same fault, unless a sensor with an old gap has now gone wholly blind.
            if (kind != FaultKind.Blind || now - evidence.Seconds < raised + 2 * Patience)
                log.Rename(sensor.Index, old, kind, Describe(kind, evidence));
            else
                log.Clear(sensor.Index, old);
        }

        if (!log.Has(sensor.Index, kind))
        {
            log.Raise(sensor.Index, kind, Describe(kind, evidence), rival);
            raised = now;
        }
        else if (rival < 0)
        {
            log.Settle(sensor.Index, kind);
        }

        (standing, recovery) = (kind, kind == standing ? recovery : 0);
        Fault fault = log.Standing(sensor.Index, kind)!;
        (fault.FromDeg, fault.ToDeg) = kind == FaultKind.Blocked ? Degrees(bounds) : default((double?, double?));
        fault.Range = kind == FaultKind.RangeLoss ? bounds.Beyond : null;
        Region = kind == FaultKind.Blocked ? new(From: bounds.From, To: bounds.To) : new(kind == FaultKind.Blind ? 0 : bounds.Beyond);
    }

    private static (double From, double To) Degrees(in BlindRegion sector)
    {
        double from = double.RadiansToDegrees(Wrap(sector.From));
        return (from, from + double.RadiansToDegrees(sector.To - sector.From));
    }

    private string Describe(FaultKind kind, in GapEvidence evidence)
    {
        var (from, to) = Degrees(evidence.Bounds);
        string where = kind switch
        {
            FaultKind.Blocked => Invariant($"between {from:0}° and {to:0}°"),
            FaultKind.RangeLoss => Invariant($"beyond {evidence.Bounds.Beyond:0} m"),
            _ => "in its view",
        };
        string objects = evidence.Objects == 1 ? "the one object" : Invariant($"{evidence.Objects} objects");
        return Invariant($"For {evidence.Seconds + 0.5:0.0} s it has missed {objects} {where} that {log.Names(evidence.SeenBy)} saw.");
    }
}
