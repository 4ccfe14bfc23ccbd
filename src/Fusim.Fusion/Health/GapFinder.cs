using System.Runtime.InteropServices;
using Fusim.Fusion.Estimation;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Health;

/// <summary>A region in which a sensor may have stopped seeing.</summary>
/// <param name="Fit">Lost windows for it, less seen windows against it.</param>
/// <param name="Windows">How many of the newest windows it spans.</param>
/// <param name="Region">Its shape.</param>
internal readonly record struct Gap(double Fit, int Windows, BlindRegion Region);

/// <summary>How strongly distinct objects speak for a gap, and how far they reach.</summary>
internal readonly record struct GapEvidence(double Weight, int Objects, double Seconds, ulong SeenBy, BlindRegion Bounds);

/// <summary>Fits three shapes to a sensor's lost and seen windows: the whole view, a sector, and all beyond a range.</summary>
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

    private static readonly double[] Spans = [0.8, 1.3, 2, 3, 4.5, 7, 10, 15, 25, 45];

    private readonly double[] sectors = new double[Sectors], rings = new double[Rings];
    private readonly Dictionary<int, double> byObject = new(32);

    public Gap Whole { get; private set; }

    public Gap Sector { get; private set; }

    public Gap Beyond { get; private set; }

    /// <summary>Finds the best gap of each shape, over all times at which it might have opened.</summary>
    public void Fit(WindowLog windows, double now, double width, double reach)
    {
        Array.Clear(sectors);
        Array.Clear(rings);
        Whole = Sector = Beyond = default;
        int age = 0;
        foreach (double span in Spans)
        {
            bool anyLost = false;
            for (; age < windows.Count && now - windows.Back(age).Time < span; age++)
            {
                ref readonly Window window = ref windows.Back(age);
                double value = Value(window);
                sectors[Math.Clamp((int)((window.Bearing / width + 0.5) * Sectors), 0, Sectors - 1)] += value;
                rings[Math.Min((int)(window.Range / reach * Rings), Rings - 1)] += value;
                anyLost |= value > 0;
            }

            if (!anyLost)
                continue;
            FitSector(age, width);
            FitRange(age, reach);
        }

        (Whole, Sector, Beyond) =
            (FitOnset(windows, age, new BlindRegion(0)), FitOnset(windows, age, Sector.Region), FitOnset(windows, age, Beyond.Region));
    }

    /// <summary>Weighs a gap by object, so that one hidden object cannot make a fault.</summary>
    public GapEvidence Weigh(WindowLog windows, in Gap gap, bool isCapped = true)
    {
        byObject.Clear();
        BlindRegion region = gap.Region;
        double middle = (region.From + region.To) / 2, weight = 0, seconds = 0;
        (double right, double left, double nearest, ulong seenBy) = (Math.PI, -Math.PI, double.PositiveInfinity, 0);
        for (int age = 0; age < gap.Windows; age++)
        {
            ref readonly Window window = ref windows.Back(age);
            if (!IsInside(window, region))
                continue;
            if (window.Loss <= 0)
            {
                weight += Refutation * window.Loss;
                continue;
            }

            ref double said = ref CollectionsMarshal.GetValueRefOrAddDefault(byObject, window.Object, out bool isKnown);
            double more = window.Loss * window.Trust * (isKnown ? 1 : 1 + FirstLoss);
            more = isCapped ? Math.Clamp(MostOfOne * window.Trust - said, 0, more) : more;
            (said, weight, seconds, seenBy) = (said + more, weight + more, windows.Back(0).Time - window.Time, seenBy | window.SeenBy);
            double offset = Wrap(window.Bearing - middle);
            (right, left, nearest) = (Math.Min(right, offset), Math.Max(left, offset), Math.Min(nearest, window.Range));
        }

        return new GapEvidence(weight, byObject.Count, seconds, seenBy, Widen(windows, gap.Windows, middle, right, left, nearest));
    }

    private static double Value(in Window window) => window.Loss * (window.Loss > 0 ? window.Trust : Refutation);

    private static bool IsInside(in Window window, in BlindRegion region) =>
        window.Range >= region.Beyond
            || Math.Abs(Wrap(window.Bearing - (region.From + region.To) / 2)) < (region.To - region.From) / 2;

    // The windows are coarse, so the time at which the gap opened is found again, to the window.
    private static Gap FitOnset(WindowLog windows, int count, in BlindRegion region)
    {
        var best = new Gap(0, 0, region);
        double sum = 0;
        for (int age = 0; age < count; age++)
        {
            if (IsInside(windows.Back(age), region) && (sum += Value(windows.Back(age))) > best.Fit)
                best = new Gap(sum, age + 1, region);
        }

        return best;
    }

    private static BlindRegion Widen(WindowLog windows, int count, double middle, double right, double left, double nearest)
    {
        (double toRight, double toLeft, double inward) = (EdgeAngle, EdgeAngle, EdgeDistance);
        for (int age = 0; age < count; age++)
        {
            ref readonly Window window = ref windows.Back(age);
            if (window.Loss > 0)
                continue;
            double offset = Wrap(window.Bearing - middle);
            toRight = offset < right ? Math.Min(toRight, (right - offset) / 2) : toRight;
            toLeft = offset > left ? Math.Min(toLeft, (offset - left) / 2) : toLeft;
            inward = window.Range < nearest ? Math.Min(inward, (nearest - window.Range) / 2) : inward;
        }

        return new BlindRegion(Math.Max(nearest - inward, 0), middle + right - toRight, middle + left + toLeft);
    }

    // The run of sectors with the greatest sum (Kadane). In a view that goes all round, the run may pass the back.
    private void FitSector(int windows, double width)
    {
        (double sum, int start) = (0, 0);
        for (int i = 0, end = width > 6.28 ? Sectors * 3 / 2 : Sectors; i < end; i++)
        {
            (sum, start) = sum > 0 ? (sum, start) : (0, i);
            if (i - start >= Sectors)
                return;
            sum += sectors[i < Sectors ? i : i - Sectors];
            if (sum > Sector.Fit + 1e-6)
                Sector = new Gap(sum, windows,
                    new BlindRegion(From: width * (start / (double)Sectors - 0.5), To: width * ((i + 1.0) / Sectors - 0.5)));
        }
    }

    private void FitRange(int windows, double reach)
    {
        double sum = 0;
        for (int i = Rings - 1; i >= 0; i--)
        {
            if ((sum += rings[i]) > Beyond.Fit + 1e-6)
                Beyond = new Gap(sum, windows, new BlindRegion(reach * i / Rings));
        }
    }
}
