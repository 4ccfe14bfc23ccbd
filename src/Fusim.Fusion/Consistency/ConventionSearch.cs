using System.Runtime.Intrinsics;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Consistency;

/// <summary>The best reading of one sensor's positions, beside the two that it must beat.</summary>
/// <param name="Convention">The best mistake.</param>
/// <param name="Kind">Which of the sensor's mistakes that is, counted through the discrete ones and then the families.</param>
/// <param name="Best">Its score.</param>
/// <param name="Current">The score of the convention in use, with no correction by the calibration.</param>
/// <param name="Calibrated">The matches that the calibration has found or a small change of mount would; zero if not tried.</param>
internal readonly record struct SearchResult(Convention Convention, int Kind, Tally Best, Tally Current, double Calibrated)
{
    /// <summary>Whether the mistake has no free figure.</summary>
    public bool IsDiscrete { get; init; }

    public double Gain => Best.Found - Current.Found;

    /// <summary>The gain for each object that was due, by which two sensors can be compared.</summary>
    public double GainShare => Gain / (Best.Expected + 1);
}

/// <summary>Searches for the mistake that makes one sensor agree best with the others.</summary>
internal sealed class ConventionSearch(SensorState[] sensors, AgreementScorer scorer, bool searchesClock)
{
    // A free figure always fits a little better, so a mistake with none is preferred by this factor.
    private const double DiscreteBonus = 1.06;

    // The share of its score that a sound sensor loses to its own noise. A mistake gets no credit for shrinking that.
    private const double NoiseShare = 0.15;

    // The first pass looks at about this many scans. A family is refined if it comes within this share of the best so far.
    private const int CoarseScans = 4, Halvings = 6;
    private const double Promising = 0.6;

    // Radians.
    private const double PeakWidth = 0.3;

    // What the calibration mends by itself, in metres and radians, and the metres that another point of an object may lie nearer.
    private const double MountMetres = 1.5, MountYaw = 0.14, MountPitch = 0.055, PointMetres = 2.5;

    // All lenses are one kind of mistake, so that a better one only refines the last.
    private const int AnyLens = int.MaxValue;

    private readonly PositionMistakes?[] mistakes = new PositionMistakes?[sensors.Length];

    /// <param name="sensor">Whose positions.</param>
    /// <param name="current">The convention in use.</param>
    /// <param name="count">How many of its kept scans are used.</param>
    public SearchResult Search(SensorState sensor, in Convention current, int count)
    {
        PositionMistakes all = mistakes[sensor.Index] ??= new(sensor, searchesClock);
        int stride = Math.Max(count / CoarseScans, 1);
        Tally now = scorer.Score(sensor, new(current) { Mount = default(Offset) }, count);
        var result = new SearchResult(current, -1, default, current.Trusted < 2 ? now with { Found = 0 } : now, 0);
        double best = 0, bestCoarse = 0;
        for (int kind = 0; kind < all.Discrete.Count + all.Families.Count; kind++)
        {
            MistakeFamily? family = kind < all.Discrete.Count ? null : all.Families[kind - all.Discrete.Count];
            var (figure, coarse) = family is null
                ? (0, Found(sensor, all.Discrete[kind], count, stride)) : Scan(sensor, family, count, stride);
            bestCoarse = Math.Max(bestCoarse, coarse);
            // A best figure at the end of its grid is no peak.
            if (coarse < Promising * bestCoarse
                || (family is { Wraps: false } && (figure == family.From || figure + family.Step > family.To)))
                continue;
            Convention convention = family is null ? all.Discrete[kind] : family.At(Refine(sensor, family, figure, count));
            if (family is { Wraps: true } && !IsPeak(sensor, convention, count))
                continue;
            Tally tally = scorer.Score(sensor, new(convention) { Mount = default(Offset) }, count);
            tally = tally with { Found = tally.Found * (1 - NoiseShare * Shrinking(convention, sensor.StatedConvention)) };
            if (tally.Found * (family is null ? DiscreteBonus : 1) is var score && score > best)
                (best, result) = (score, result with { Convention = convention, Kind = kind, Best = tally, IsDiscrete = family is null });
        }
        if (result.Convention.Lens != sensor.StatedConvention.Lens)
            result = FitLens(sensor, result, count);
        double corrected = current.Trusted < 2 ? 0 : scorer.Score(sensor, new(current), count).Found;
        if (result.Convention is { Yaw: not 0 and > -MountYaw and < MountYaw } or { Pitch: not 0 and > -MountPitch and < MountPitch })
            corrected = Math.Max(corrected, result.Best.Found);
        bool isWorthTrying = result.Best.Found > 1.05 * result.Current.Found && (result.Kind > 0 || current != all.Discrete[0]);
        return isWorthTrying ? result with { Calibrated = Math.Max(Calibrate(sensor, count), corrected) } : result;
    }

    // The share of a value's variance that a mistake takes away by dividing it.
    private static double Shrinking(in Convention convention, in Convention stated) =>
        convention.Scale / stated.Scale is var factor ? 1 - 1 / Math.Max(1, Math.Max(factor[0] * factor[0], factor[1] * factor[1])) : 0;

    // Two coefficients trade against each other, so the second is moved along with the first, which keeps the middle radii as they are.
    private SearchResult FitLens(SensorState sensor, SearchResult result, int count)
    {
        for (double step = 0.04; step > 0.002; step /= 2)
        {
            foreach (var (first, second) in (ReadOnlySpan<(double, double)>)[(1, 0), (-1, 0), (-0.5, 1), (0.5, -1), (-1, 1), (1, -1)])
            {
                Lens lens = result.Convention.Lens;
                Convention next = result.Convention with { Lens = lens with { K1 = lens.K1 + step * first, K2 = lens.K2 + step * second } };
                Tally tally = scorer.Score(sensor, new(next) { Mount = default(Offset) }, count);
                result = tally.Found > 1.003 * result.Best.Found ? result with { Convention = next, Best = tally } : result;
            }
        }
        return result with { Kind = AnyLens };
    }

    // A sensor that is turned towards more objects finds more by chance. A true yaw finds far more than those to either side of it.
    private bool IsPeak(SensorState sensor, in Convention convention, int count) =>
        Promising * Found(sensor, convention, count) > Math.Max(
            Found(sensor, convention with { Yaw = convention.Yaw + PeakWidth }, count),
            Found(sensor, convention with { Yaw = convention.Yaw - PeakWidth }, count));

    private double Found(SensorState sensor, in Convention convention, int count, int stride = 1) =>
        scorer.Score(sensor, new(convention) { Mount = default(Offset) }, count, stride).Found;

    private (double Figure, double Found) Scan(SensorState sensor, MistakeFamily family, int count, int stride)
    {
        (double Figure, double Found) best = (0, -1);
        for (double figure = family.From; figure <= family.To; figure += family.Step)
            best = Found(sensor, family.At(figure), count, stride) is var found && found > best.Found ? (figure, found) : best;
        return best;
    }

    private double Refine(SensorState sensor, MistakeFamily family, double figure, int count)
    {
        double best = Found(sensor, family.At(figure), count), step = family.Step;
        for (int i = 0; i < Halvings; i++)
        {
            step /= 2;
            for (int side = -1; side <= 1; side += 2)
            {
                if (Found(sensor, family.At(figure + side * step), count) is var found && found > best)
                    (best, figure, side) = (found, figure + side * step, 1);
            }
        }
        return figure;
    }

    /// <summary>The matches that the best small change of mount finds, by a compass search. Its fourth figure is pitch or point.</summary>
    public double Calibrate(SensorState sensor, int count)
    {
        bool isCamera = sensor.Model.Camera is not null;
        double At(Vector256<double> v) => scorer.Score(
            sensor,
            new(sensor.StatedConvention with { Pitch = isCamera ? MountPitch * v[3] : 0 })
            {
                Mount = new(MountMetres * v[0], MountMetres * v[1], MountYaw * v[2]),
                Nearer = isCamera ? 0 : PointMetres * v[3],
            },
            count).Found;
        (Vector256<double> at, double best) = (default, At(default));
        for (double step = 0.5; step > 0.02; step /= 2)
        {
            for (bool hasMoved = true; hasMoved;)
            {
                (Vector256<double> from, hasMoved) = (at, false);
                for (int move = 0; move < 8; move++)
                {
                    double next = from[move / 2] + (move % 2 == 0 ? step : -step);
                    if (Math.Abs(next) <= 1 && At(from.WithElement(move / 2, next)) is var found && found > best * 1.001)
                        (at, best, hasMoved) = (from.WithElement(move / 2, next), found, true);
                }
            }
        }
        return best;
    }
}
