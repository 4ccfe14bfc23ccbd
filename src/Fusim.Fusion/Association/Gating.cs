using System.Runtime.CompilerServices;
using Fusim.Fusion.Filtering;
using Fusim.Fusion.Measuring;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Association;

/// <summary>
/// Finds the pairs of track and measurement worth considering: coarsely on the ground or in the image, then in the sensor's values.
/// </summary>
internal sealed class Gating(
    TrackerOptions options, TrackBank bank, Filter filter, Visibility visibility, TrackShapes shapes, MeasurementNoise noise)
{
    // The ground circles are a little wider than the gate, which is curved there.
    private const double Allowance = 1.2;

    // The gate, in sigmas, once a reference-point error is allowed for.
    private const double WidenedGate = 3;

    // Metres.
    private const double VagueSigma = 5;

    // More tracks than this do not fit in the processor's cache.
    private const int CachedTracks = 256;

    /// <summary>The least intersection over union of a camera's box with its track's.</summary>
    private const double LeastOverlap = 0.35;

    private readonly double gate = options.Gate, matchDistance = options.MatchDistance;
    private readonly double firstGate = options.Gate * (options.Cost == MatchCost.Likelihood ? 1.6 : 1);
    private readonly double referenceError = options.StraySigma * options.StraySigma;
    private readonly bool byClass = options.ClassMotion;
    private readonly GateShape shape = options.GateShape;
    private readonly CircleIndex index = new();
    private readonly Buffer<int> near = new(), places = new(), boxes = new();
    private readonly Buffer<(int Track, int Measurement)> candidates = new(128), sorted = new();
    private readonly Buffer<bool> isPredicted = new(), explained = new();

    /// <summary>Fills the pairs and the predicted measurements.</summary>
    public void FindPairs(in SensorScan scan, Associations result)
    {
        IndexTracks(scan.Frame);
        result.Pairs.Clear();
        result.Predicted.Resize(bank.Bundles.Count);
        isPredicted.Resize(bank.Bundles.Count).Clear();
        ReadOnlySpan<Measurement> measurements = result.Measurements.Span;
        Span<bool> isExplained = explained.Resize(measurements.Length);
        isExplained.Clear();
        foreach (var (track, m) in FindCandidates(scan, measurements))
        {
            isExplained[m] |= !IsOtherKind(scan, track, measurements[m]) && Consider(scan.Sensor.Model, result, track, m, measurements[m])
                && bank.Records[track].Confirmed;
        }

        for (int track = 0; boxes.Count > 0 && track < bank.Count; track++)
            ConsiderBoxes(scan, result, track);
        for (int m = 0; referenceError > 0 && m < measurements.Length; m++)
        {
            if (!isExplained[m] && measurements[m].IsLocated && !scan.IsImageBox(measurements[m]))
                ConsiderWidened(scan, result, m);
        }
    }

    // A detector may take a van for a car, but hardly a person.
    private bool IsOtherKind(in SensorScan scan, int track, in Measurement measurement) =>
        byClass && scan.DetectionOf(measurement) is { Shape.Class: { } name, Confidence: not null }
        && shapes.LabelOf(bank.Records[track].Shape) is { } known && ObjectClass.Find(name) is { } named
        && Math.Max(known.Length, named.Length) > 5 * Math.Min(known.Length, named.Length);

    private void IndexTracks(in SensorFrame frame)
    {
        index.Clear(bank.Count);
        for (int b = 0, track = 0; b < bank.Bundles.Count; b++)
        {
            ref readonly Gaussian estimate = ref bank.Bundles[b].Estimate;
            Lanes sigma = Sqrt(estimate.Covariance.XX + estimate.Covariance.YY);
            for (int lane = 0; lane < Lanes.Count && track < bank.Count; lane++, track++)
            {
                double radius = shape == GateShape.Circle ? matchDistance : Allowance * GateOf(bank.Records[track]) * At(sigma, lane);
                index.Set(track, At(estimate.Mean.X, lane) - frame.X, At(estimate.Mean.Y, lane) - frame.Y, radius);
            }
        }

        index.Build();
    }

    // The tracks and measurements whose circles touch on the ground. Boxes are set aside.
    private ReadOnlySpan<(int Track, int Measurement)> FindCandidates(in SensorScan scan, ReadOnlySpan<Measurement> measurements)
    {
        candidates.Clear();
        boxes.Clear();
        (double originX, double originY) = (scan.Frame.X, scan.Frame.Y);
        for (int m = 0; m < measurements.Length; m++)
        {
            ref readonly Measurement measurement = ref measurements[m];
            if (scan.IsImageBox(measurement))
            {
                boxes.Add() = m;
                continue;
            }

            if (measurement.IsLocated)
                index.Query(measurement.X - originX, measurement.Y - originY, Allowance * gate * measurement.PlaceSigma, near);
            else
                index.Query(0, 0, double.PositiveInfinity, near);

            // A vague pixel reaches tracks beside the lens, where the camera's derivatives are so large that anything fits.
            foreach (int track in near.Span)
            {
                if (measurement.PlaceSigma <= VagueSigma
                    || (visibility.InView(track) > 0 && LoneValues.MayUpdate(scan, measurement, bank.Records[track])))
                    candidates.Add() = (track, m);
            }
        }

        return bank.Count > CachedTracks ? InOrderOfTrack(bank.Count) : candidates.Span;
    }

    // A counting sort. Every later stage then walks through the tracks' memory in order.
    private ReadOnlySpan<(int Track, int Measurement)> InOrderOfTrack(int tracks)
    {
        Span<int> next = places.Resize(tracks + 1);
        next.Clear();
        foreach (var candidate in candidates.Span)
            next[candidate.Track + 1]++;
        for (int track = 1; track < tracks; track++)
            next[track] += next[track - 1];
        Span<(int, int)> ordered = sorted.Resize(candidates.Count);
        foreach (var candidate in candidates.Span)
            ordered[next[candidate.Track]++] = candidate;
        return ordered;
    }

    private void ConsiderBoxes(in SensorScan scan, Associations result, int track)
    {
        ref readonly ShapeMemory memory = ref bank.Records[track].Shape;
        Kinematics mean = bank.MeanOf(track);
        if (shapes.PredictBox(memory, scan.Sensor.Index, scan.Frame, mean.X, mean.Y, scan.Time) is not { } predicted)
            return;
        foreach (int m in boxes.Span)
        {
            double overlap = predicted.Overlap(scan.DetectionOf(result.Measurements[m]).Shape!.Box!.Value);
            if (overlap <= LeastOverlap || IsOtherKind(scan, track, result.Measurements[m]))
                continue;
            Cuboid solid = shapes.CuboidOf(memory, scan.Frame, mean.X, mean.Y);
            if (Consider(scan.Sensor.Model, result, track, m, noise.OfBox(scan, result.Measurements[m], solid, !memory.HasGuessedRange)))
                result.Pairs[result.Pairs.Count - 1].Overlap = (float)overlap;
        }
    }

    // A sensor may pick another point of the object than the one tracked. Such a measurement is taken with the larger variance
    // that this implies, where it would otherwise start a second track on the same object.
    private void ConsiderWidened(in SensorScan scan, Associations result, int m)
    {
        Measurement widened = result.Measurements[m];
        MeasurementNoise.AddReferenceError(ref widened, referenceError, referenceError);
        index.Query(widened.X - scan.Frame.X, widened.Y - scan.Frame.Y, WidenedGate * widened.PlaceSigma, near);
        foreach (int track in near.Span)
        {
            if (!bank.Records[track].Confirmed || visibility.InView(track) == 0 || IsOtherKind(scan, track, widened)
                || !Consider(scan.Sensor.Model, result, track, m, widened))
                continue;
            ref Pair pair = ref result.Pairs[result.Pairs.Count - 1];
            pair.IsWidened = true;
            if (pair.Nis > WidenedGate * WidenedGate)
                result.Pairs.Resize(result.Pairs.Count - 1);
        }
    }

    private bool Consider(MeasurementModel model, Associations result, int track, int m, in Measurement measurement)
    {
        var (bundle, lane) = TrackBank.Place(track);
        ref PredictedMeasurement predicted = ref result.Predicted[bundle];
        if (!isPredicted[bundle])
        {
            filter.PredictMeasurement(bank.Bundles[bundle], model, ref predicted);
            isPredicted[bundle] = true;
        }

        ref Pair pair = ref result.Pairs.Add();
        (pair.Track, pair.Measurement, pair.IsWidened, pair.Overlap) = (track, m, false, 0);
        pair.Innovation.Set(measurement, model, predicted, lane);
        pair.Variances[0] = measurement.Variances[0] + At(predicted.Covariance[0], lane);
        pair.Variances[1] = measurement.Variances[1] + At(predicted.Covariance[2], lane);
        pair.Variances[2] = measurement.Variances[2] + At(predicted.Covariance[5], lane);
        pair.Variances[3] = measurement.Variances[3] + At(predicted.Covariance[9], lane);
        Whiten(ref pair, predicted.Covariance, lane, measurement.Size);
        if ((shape == GateShape.Ellipse && pair.Nis <= gate * gate) || Admits(pair, measurement))
            return true;
        result.Pairs.Resize(result.Pairs.Count - 1);
        return false;
    }

    private bool Admits(in Pair pair, in Measurement measurement)
    {
        if (shape == GateShape.Circle && measurement.IsLocated)
            return bank.Distance(pair.Track, measurement.X, measurement.Y) <= matchDistance;
        if (shape != GateShape.Rectangle)
            return Math.Sqrt(pair.Nis) <= GateOf(bank.Records[pair.Track]);
        for (int k = 0; k < measurement.Size; k++)
        {
            if (!(pair.Innovation.Residuals[k] * pair.Innovation.Residuals[k] <= gate * gate * pair.Variances[k]))
                return false;
        }

        return true;
    }

    // The likelihood cost allows for a few new objects being much faster than the rest, so their second detection may lie far out.
    private double GateOf(in TrackRecord record) => record.Hits == 1 ? firstGate : gate;

    // νᵀ S⁻¹ ν and 1 / det S, by S = L D Lᵀ.
    [MethodImpl(Inline)]
    private static void Whiten(ref Pair pair, in ValueTriangle<Lanes> s, int lane, int size)
    {
        ref readonly PerValue<double> residuals = ref pair.Innovation.Residuals;
        double e0 = residuals[0], w0 = 1 / pair.Variances[0];
        (pair.Nis, pair.InverseDeterminant) = (e0 * e0 * w0, w0);
        if (size == 1)
            return;
        double s10 = At(s[1], lane) + pair.Innovation.NoiseCovariance, l10 = s10 * w0;
        double e1 = residuals[1] - l10 * e0, w1 = 1 / (pair.Variances[1] - l10 * s10);
        (pair.Nis, pair.InverseDeterminant) = (pair.Nis + e1 * e1 * w1, pair.InverseDeterminant * w1);
        if (size == 2)
            return;
        double s20 = At(s[3], lane), l20 = s20 * w0, s21 = At(s[4], lane) - l20 * s10, l21 = s21 * w1;
        double e2 = residuals[2] - l20 * e0 - l21 * e1, w2 = 1 / (pair.Variances[2] - l20 * s20 - l21 * s21);
        (pair.Nis, pair.InverseDeterminant) = (pair.Nis + e2 * e2 * w2, pair.InverseDeterminant * w2);
        if (size == 3)
            return;
        double s30 = At(s[6], lane), l30 = s30 * w0, s31 = At(s[7], lane) - l30 * s10, l31 = s31 * w1;
        double s32 = At(s[8], lane) - l30 * s20 - l31 * s21, l32 = s32 * w2;
        double e3 = residuals[3] - l30 * e0 - l31 * e1 - l32 * e2, w3 = 1 / (pair.Variances[3] - l30 * s30 - l31 * s31 - l32 * s32);
        (pair.Nis, pair.InverseDeterminant) = (pair.Nis + e3 * e3 * w3, pair.InverseDeterminant * w3);
    }
}
