using System.Runtime.InteropServices;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Health;

/// <summary>A region in which a sensor may have stopped seeing.</summary>
/// <param name="Fit">Lost spells for it, less seen spells against it.</param>
/// <param name="Spells">How many of the newest spells it spans.</param>
/// <param name="Region">Its shape.</param>
internal readonly record struct Gap(double Fit, int Spells, BlindRegion Region);

/// <summary>How strongly distinct objects speak for a gap, and how far they reach.</summary>
internal readonly record struct GapEvidence(double Weight, int Objects, double Seconds, ulong SeenBy, BlindRegion Bounds);

/// <summary>Fits three shapes to a sensor's lost and seen spells: the whole view, a sector, and all beyond a range.</summary>
internal sealed class GapFinder
{
    private const int Sectors = 96, Rings = 48;

    // A sensor that sees an object in the gap refutes it more than one that loses an object confirms it.
    private const double Refutation = 2.5;

    // Log-odds of a fault against chance: that an object is lost at all, and the most that one object can say,
    // since something unknown may hide it. Each half second adds one.
    private const double FirstLoss = 2.5, MostOfOne = 9;

    // The edges are put halfway to the nearest object that is still seen, but at most this far out: radians, metres.
    private const double EdgeAngle = 0.04, EdgeDistance = 5;

    private static readonly double[] Windows = [0.8, 1.3, 2, 3, 4.5, 7, 10, 15, 25, 45];

    private readonly double[] sectors = new double[Sectors], rings = new double[Rings];
    private readonly Dictionary<int, double> byObject = new(128);

    public Gap Whole { get; private set; }

    public Gap Sector { get; private set; }

    public Gap Beyond { get; private set; }

    /// <summary>Finds the best gap of each shape, over all times at which it might have opened.</summary>
    public void Fit(SpellLog spells, double now, double width, double reach)
    {
        Array.Clear(sectors);
        Array.Clear(rings);
        Whole = Sector = Beyond = default;
        int age = 0;
        foreach (double window in Windows)
        {
            bool anyLost = false;
            for (; age < spells.Count && now - spells.Back(age).Time < window; age++)
            {
                ref readonly Spell spell = ref spells.Back(age);
                double value = Value(spell);
                sectors[Math.Clamp((int)((spell.Bearing / width + 0.5) * Sectors), 0, Sectors - 1)] += value;
                rings[Math.Min((int)(spell.Range / reach * Rings), Rings - 1)] += value;
                anyLost |= value > 0;
            }

            if (!anyLost)
                continue;
            FitSector(age, width);
            FitRange(age, reach);
        }

        (Whole, Sector, Beyond) =
            (FitOnset(spells, age, new BlindRegion(0)), FitOnset(spells, age, Sector.Region), FitOnset(spells, age, Beyond.Region));
    }

    /// <summary>Weighs a gap by object, so that one hidden object cannot make a fault.</summary>
    public GapEvidence Weigh(SpellLog spells, in Gap gap, bool isCapped = true)
    {
        byObject.Clear();
        BlindRegion region = gap.Region;
        double middle = (region.From + region.To) / 2, weight = 0, seconds = 0;
        (double right, double left, double nearest, ulong seenBy) = (Math.PI, -Math.PI, double.PositiveInfinity, 0);
        for (int age = 0; age < gap.Spells; age++)
        {
            ref readonly Spell spell = ref spells.Back(age);
            if (!IsInside(spell, region))
                continue;
            if (spell.Loss <= 0)
            {
                weight += Refutation * spell.Loss;
                continue;
            }

            ref double said = ref CollectionsMarshal.GetValueRefOrAddDefault(byObject, spell.Object, out bool isKnown);
            double more = spell.Loss * spell.Trust * (isKnown ? 1 : 1 + FirstLoss);
            more = isCapped ? Math.Clamp(MostOfOne * spell.Trust - said, 0, more) : more;
            (said, weight, seconds, seenBy) = (said + more, weight + more, spells.Back(0).Time - spell.Time, seenBy | spell.SeenBy);
            double offset = LaneMath.Wrap(spell.Bearing - middle);
            (right, left, nearest) = (Math.Min(right, offset), Math.Max(left, offset), Math.Min(nearest, spell.Range));
        }

        return new GapEvidence(weight, byObject.Count, seconds, seenBy, Widen(spells, gap.Spells, middle, right, left, nearest));
    }

    private static double Value(in Spell spell) => spell.Loss * (spell.Loss > 0 ? spell.Trust : Refutation);

    private static bool IsInside(in Spell spell, in BlindRegion region) =>
        spell.Range >= region.Beyond
            || Math.Abs(LaneMath.Wrap(spell.Bearing - (region.From + region.To) / 2)) < (region.To - region.From) / 2;

    // The windows are coarse, so the time at which the gap opened is found again, to the spell.
    private static Gap FitOnset(SpellLog spells, int count, in BlindRegion region)
    {
        var best = new Gap(0, 0, region);
        double sum = 0;
        for (int age = 0; age < count; age++)
        {
            if (IsInside(spells.Back(age), region) && (sum += Value(spells.Back(age))) > best.Fit)
                best = new Gap(sum, age + 1, region);
        }

        return best;
    }

    private static BlindRegion Widen(SpellLog spells, int count, double middle, double right, double left, double nearest)
    {
        (double toRight, double toLeft, double inward) = (EdgeAngle, EdgeAngle, EdgeDistance);
        for (int age = 0; age < count; age++)
        {
            ref readonly Spell spell = ref spells.Back(age);
            if (spell.Loss > 0)
                continue;
            double offset = LaneMath.Wrap(spell.Bearing - middle);
            toRight = offset < right ? Math.Min(toRight, (right - offset) / 2) : toRight;
            toLeft = offset > left ? Math.Min(toLeft, (offset - left) / 2) : toLeft;
            inward = spell.Range < nearest ? Math.Min(inward, (nearest - spell.Range) / 2) : inward;
        }

        return new BlindRegion(Math.Max(nearest - inward, 0), middle + right - toRight, middle + left + toLeft);
    }

    // The run of sectors with the greatest sum (Kadane). In a view that goes all round, the run may pass the back.
    private void FitSector(int spells, double width)
    {
        (double sum, int start) = (0, 0);
        for (int i = 0, end = width > 6.28 ? Sectors * 3 / 2 : Sectors; i < end; i++)
        {
            (sum, start) = sum > 0 ? (sum, start) : (0, i);
            if (i - start >= Sectors)
                return;
            sum += sectors[i < Sectors ? i : i - Sectors];
            if (sum > Sector.Fit + 1e-6)
                Sector = new Gap(sum, spells,
                    new BlindRegion(From: width * (start / (double)Sectors - 0.5), To: width * ((i + 1.0) / Sectors - 0.5)));
        }
    }

    private void FitRange(int spells, double reach)
    {
        double sum = 0;
        for (int i = Rings - 1; i >= 0; i--)
        {
            if ((sum += rings[i]) > Beyond.Fit + 1e-6)
                Beyond = new Gap(sum, spells, new BlindRegion(reach * i / Rings));
        }
    }
}
