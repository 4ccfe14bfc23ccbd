using System.Runtime.CompilerServices;
using Fusim.Fusion.Filtering;
using Fusim.Fusion.Lifecycle;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;
using static Fusim.Fusion.Numerics.LaneMath;

namespace Fusim.Fusion.Association;

/// <summary>
/// Finds the pairs of track and measurement worth considering: coarsely on the ground, then exactly in the sensor's values.
/// </summary>
internal sealed class Gating(Filter filter, TrackerOptions options)
{
    // The ground circles are a little wider than the gate, which is curved there.
    private const double Allowance = 1.2;

    // The gate, in sigmas, for a point that may have strayed.
    private const double StrayGate = 3;

    // Metres.
    private const double VagueSpread = 5;

    // More tracks than this do not fit in the processor's cache.
    private const int CachedTracks = 256;

    private readonly double gate = options.Gate, matchDistance = options.MatchDistance;
    private readonly double firstGate = options.Gate * (options.Cost == MatchCost.Likelihood ? 1.6 : 1);
    private readonly double strayVariance = options.StraySigma * options.StraySigma;
    private readonly GateShape shape = options.GateShape;
    private readonly CircleIndex index = new();
    private readonly Buffer<int> near = new(), places = new();
    private readonly Buffer<(int Track, int Measurement)> candidates = new(1024), sorted = new();
    private readonly Buffer<bool> expected = new(), explained = new();

    public void FindPairs(ScanWork work)
    {
        Survey(work);
        work.Pairs.Clear();
        work.Expectations.Resize(work.Bank.Bundles.Count);
        expected.Resize(work.Bank.Bundles.Count).Clear();
        ReadOnlySpan<Measurement> measurements = work.Measurements.Span;
        Span<bool> isExplained = explained.Resize(measurements.Length);
        isExplained.Clear();
        foreach (var (track, m) in FindCandidates(work))
            isExplained[m] |= Consider(work, track, m, measurements[m]) && work.Bank.Records[track].Confirmed;
        for (int m = 0; strayVariance > 0 && m < measurements.Length; m++)
        {
            if (!isExplained[m] && measurements[m].IsLocated)
                ConsiderStraying(work, m);
        }
    }

    // The tracks and measurements whose circles touch on the ground.
    private ReadOnlySpan<(int Track, int Measurement)> FindCandidates(ScanWork work)
    {
        candidates.Clear();
        ReadOnlySpan<Measurement> measurements = work.Measurements.Span;
        (double originX, double originY) = (work.Frame.X, work.Frame.Y);
        for (int m = 0; m < measurements.Length; m++)
        {
            ref readonly Measurement measurement = ref measurements[m];
            if (measurement.IsLocated)
                index.Query(measurement.X - originX, measurement.Y - originY, Allowance * gate * measurement.Spread, near);
            else
                index.Query(0, 0, double.PositiveInfinity, near);

            // A vague pixel reaches tracks beside the lens, where the camera's derivatives are so large that anything fits.
            foreach (int track in near.Span)
            {
                if (measurement.Spread <= VagueSpread || work.Visibility[track] > 0)
                    candidates.Add() = (track, m);
            }
        }

        return work.Bank.Count > CachedTracks ? InOrderOfTrack(work.Bank.Count) : candidates.Span;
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

    // A sensor may pick another point of the object than the one tracked. Such a measurement is taken with the larger variance
    // that this implies, where it would otherwise start a second track on the same object.
    private void ConsiderStraying(ScanWork work, int m)
    {
        Measurement loose = work.Measurements[m];
        loose.AddStray(strayVariance, strayVariance);
        index.Query(loose.X - work.Frame.X, loose.Y - work.Frame.Y, StrayGate * loose.Spread, near);
        foreach (int track in near.Span)
        {
            if (!work.Bank.Records[track].Confirmed || work.Visibility[track] == 0 || !Consider(work, track, m, loose))
                continue;
            work.Pairs[work.Pairs.Count - 1].Strays = true;
            if (work.Pairs[work.Pairs.Count - 1].Distance > StrayGate * StrayGate)
                work.Pairs.Resize(work.Pairs.Count - 1);
        }
    }

    // Each track's circle on the ground, and the chance that it is in view.
    private void Survey(ScanWork work)
    {
        TrackBank bank = work.Bank;
        ref readonly SensorFrame frame = ref work.Frame;
        index.Clear(bank.Count);
        Span<double> visibility = work.Visibility.Resize(bank.Bundles.Count * Lanes.Count);
        for (int b = 0, track = 0; b < bank.Bundles.Count; b++)
        {
            ref readonly Gaussian estimate = ref bank.Bundles[b].Estimate;
            Lanes spread = Sqrt(estimate.Covariance.XX + estimate.Covariance.YY);
            var (x, y) = frame.ToLocal(estimate.Mean.X, estimate.Mean.Y);
            Lanes inside = work.Sensor.View.Margin(x, y) / Fma(spread, All(2.5), All(0.01));
            Min(Max(inside + All(0.5), Lanes.Zero), Lanes.One).CopyTo(visibility[track..]);
            for (int lane = 0; lane < Lanes.Count && track < bank.Count; lane++, track++)
            {
                double radius = shape == GateShape.Circle ? matchDistance : Allowance * GateOf(bank.Records[track]) * At(spread, lane);
                index.Set(track, At(estimate.Mean.X, lane) - frame.X, At(estimate.Mean.Y, lane) - frame.Y, radius);
            }
        }

        index.Build();
    }

    private bool Consider(ScanWork work, int track, int m, in Measurement measurement)
    {
        var (bundle, lane) = TrackBank.Place(track);
        MeasurementModel model = work.Sensor.Model;
        ref Expectation expectation = ref work.Expectations[bundle];
        if (!expected[bundle])
        {
            filter.Expect(work.Bank.Bundles[bundle], model, ref expectation);
            expected[bundle] = true;
        }

        ref Pair pair = ref work.Pairs.Add();
        (pair.Track, pair.Measurement, pair.Strays) = (track, m, false);
        pair.Noise = measurement.Variances;
        for (int k = 0; k < measurement.Size; k++)
        {
            pair.Residuals[k] = model.Residual(k, measurement.Values[k], At(expectation.Values[k], lane));
            pair.Variances[k] = measurement.Variances[k] + At(expectation.Spread[Covariance.Index(k, k)], lane);
        }

        Whiten(ref pair, expectation.Spread, lane, measurement.Size);
        if ((shape == GateShape.Ellipse && pair.Distance <= gate * gate) || Admits(work, pair, measurement))
            return true;
        work.Pairs.Resize(work.Pairs.Count - 1);
        return false;
    }

    private bool Admits(ScanWork work, in Pair pair, in Measurement measurement)
    {
        if (shape == GateShape.Circle && measurement.IsLocated)
            return PairCosts.GroundDistance(work, pair) <= matchDistance;
        if (shape != GateShape.Rectangle)
            return Math.Sqrt(pair.Distance) <= GateOf(work.Bank.Records[pair.Track]);
        for (int k = 0; k < measurement.Size; k++)
        {
            if (!(pair.Residuals[k] * pair.Residuals[k] <= gate * gate * pair.Variances[k]))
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
        double e0 = pair.Residuals[0], w0 = 1 / pair.Variances[0];
        (pair.Distance, pair.Sharpness) = (e0 * e0 * w0, w0);
        if (size == 1)
            return;
        double s10 = At(s[1], lane), l10 = s10 * w0;
        double e1 = pair.Residuals[1] - l10 * e0, w1 = 1 / (pair.Variances[1] - l10 * s10);
        (pair.Distance, pair.Sharpness) = (pair.Distance + e1 * e1 * w1, pair.Sharpness * w1);
        if (size == 2)
            return;
        double s20 = At(s[3], lane), l20 = s20 * w0, s21 = At(s[4], lane) - l20 * s10, l21 = s21 * w1;
        double e2 = pair.Residuals[2] - l20 * e0 - l21 * e1, w2 = 1 / (pair.Variances[2] - l20 * s20 - l21 * s21);
        (pair.Distance, pair.Sharpness) = (pair.Distance + e2 * e2 * w2, pair.Sharpness * w2);
        if (size == 3)
            return;
        double s30 = At(s[6], lane), l30 = s30 * w0, s31 = At(s[7], lane) - l30 * s10, l31 = s31 * w1;
        double s32 = At(s[8], lane) - l30 * s20 - l31 * s21, l32 = s32 * w2;
        double e3 = pair.Residuals[3] - l30 * e0 - l31 * e1 - l32 * e2, w3 = 1 / (pair.Variances[3] - l30 * s30 - l31 * s31 - l32 * s32);
        (pair.Distance, pair.Sharpness) = (pair.Distance + e3 * e3 * w3, pair.Sharpness * w3);
    }
}
