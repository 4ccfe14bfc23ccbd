using Fusim.Fusion.Filtering;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Pipeline;
using static Fusim.Fusion.Numerics.LaneMath;

namespace Fusim.Fusion.Association;

/// <summary>
/// Joint probabilistic data association. Each confirmed track becomes the mixture of its updates by every measurement in its gate,
/// and of no update. The weights are the joint marginals, found by belief propagation, which is linear in the number of pairs.
/// Births and track scores still follow the best single assignment.
/// </summary>
internal sealed class JointCorrection(Filter filter) : Correction(filter)
{
    private const int Rounds = 20;
    private const double LeastWeight = 0.005;

    private readonly Buffer<double> odds = new(1024), toTrack = new(1024), weights = new(1024), trackSums = new(), measurementSums = new();
    private readonly Buffer<int> nextPair = new(1024), firstPair = new();
    private readonly Mode[] trial = new Mode[filter.ModeCount], parts = new Mode[2];
    private readonly Mode[] mixtures = new Mode[Math.Max(1, filter.ModeCount)];

    /// <summary>Each pair's marginal probability, from its odds against its track being missed and its measurement being clutter.</summary>
    public ReadOnlySpan<double> Marginals(ReadOnlySpan<Pair> pairs, ReadOnlySpan<double> pairOdds, int tracks, int measurements)
    {
        Span<double> message = toTrack.Resize(pairs.Length), weight = weights.Resize(pairs.Length);
        Span<double> byTrack = trackSums.Resize(tracks), byMeasurement = measurementSums.Resize(measurements);
        message.Fill(1);
        for (int round = 0; ; round++)
        {
            byTrack.Fill(1);
            byMeasurement.Fill(1);
            for (int p = 0; p < pairs.Length; p++)
                byTrack[pairs[p].Track] += pairOdds[p] * message[p];
            if (round == Rounds)
                break;

            // To a measurement: ψ / (1 + the track's other offers). Back: 1 / (1 + the measurement's other offers).
            for (int p = 0; p < pairs.Length; p++)
                byMeasurement[pairs[p].Measurement] += weight[p] =
                    pairOdds[p] / Math.Max(1, byTrack[pairs[p].Track] - pairOdds[p] * message[p]);
            for (int p = 0; p < pairs.Length; p++)
                message[p] = 1 / Math.Max(1, byMeasurement[pairs[p].Measurement] - weight[p]);
        }

        for (int p = 0; p < pairs.Length; p++)
            weight[p] = pairOdds[p] * message[p] / byTrack[pairs[p].Track];
        return weight;
    }

    public override void Apply(ScanWork work)
    {
        Span<Pair> pairs = work.Pairs.Span;
        odds.Resize(pairs.Length);
        for (int p = 0; p < pairs.Length; p++)
            odds[p] = PairCosts.Odds(work, pairs[p]);
        Marginals(pairs, odds.Span, work.Bank.Count, work.Measurements.Count);
        nextPair.Resize(pairs.Length);
        firstPair.Resize(work.Bank.Bundles.Count * Lanes.Count).Fill(-1);
        for (int p = 0; p < pairs.Length; p++)
        {
            // A tentative track is too vague to be averaged; it takes its assigned measurement whole.
            int track = pairs[p].Track;
            if (!work.Bank.Records[track].Confirmed)
                weights[p] = work.PairOfTrack[track] == p ? 1 : 0;
            if (weights[p] > LeastWeight)
                (nextPair[p], firstPair[track]) = (firstPair[track], p);
        }

        for (int bundle = 0; bundle < work.Bank.Bundles.Count; bundle++)
            Blend(work, bundle, firstPair.Span.Slice(bundle * Lanes.Count, Lanes.Count));
    }

    // Each round updates a copy of the bundle with every lane's next pair, and folds the copy into the mixture.
    private void Blend(ScanWork work, int index, Span<int> waiting)
    {
        ref Bundle bundle = ref work.Bank.Bundles[index];
        Span<Mode> modes = work.Bank.ModesOf(index);
        Lanes missed = Lanes.One;
        if (!waiting.ContainsAnyExcept(-1))
            return;
        for (int m = 0; m < mixtures.Length; m++)
            mixtures[m] = (modes.IsEmpty ? new Mode { Estimate = bundle.Estimate } : modes[m]) with { Probability = All(1e-30) };
        while (waiting.ContainsAnyExcept(-1))
        {
            (Observation observation, Lanes weight) = Next(work, waiting);
            (Bundle copy, Expectation expectation) = (bundle, work.Expectations[index]);
            modes.CopyTo(trial);
            Filter.Update(ref copy, trial, ref expectation, observation, work.Sensor.Model.Size);
            Fold(copy, trial, weight);
            missed -= weight;
        }

        Fold(bundle, modes, Max(missed, Lanes.Zero));
        mixtures.AsSpan(0, modes.Length).CopyTo(modes);
        InteractingFilter.Combine(mixtures, ref bundle.Estimate);
    }

    private (Observation Observation, Lanes Weight) Next(ScanWork work, Span<int> waiting)
    {
        (Observation observation, Lanes weight) = (default, default);
        for (int lane = 0; lane < waiting.Length; lane++)
        {
            if (waiting[lane] is not (>= 0 and var p))
                continue;
            observation.Set(lane, work.Pairs[p].Residuals, work.Pairs[p].Noise, work.Measurements[work.Pairs[p].Measurement].Size);
            (At(weight, lane), waiting[lane]) = (weights[p], nextPair[p]);
        }

        return (observation, weight);
    }

    private void Fold(in Bundle bundle, Span<Mode> modes, Lanes weight)
    {
        for (int m = 0; m < mixtures.Length; m++)
        {
            parts[0] = mixtures[m];
            parts[1] = modes.IsEmpty ? new Mode { Estimate = bundle.Estimate, Probability = Lanes.One } : modes[m];
            parts[1].Probability *= weight;
            mixtures[m].Probability = InteractingFilter.Combine(parts, ref mixtures[m].Estimate);
        }
    }
}
