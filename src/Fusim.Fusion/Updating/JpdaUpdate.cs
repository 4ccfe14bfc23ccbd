using Fusim.Fusion.Association;
using Fusim.Fusion.Filtering;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Updating;

/// <summary>
/// Joint probabilistic data association. Each confirmed track becomes the mixture of its updates by every measurement in its gate,
/// and of no update. The weights are the joint marginals, found by belief propagation, which is linear in the number of pairs.
/// Births and track scores still follow the best single assignment.
/// </summary>
internal sealed class JpdaUpdate(TrackBank bank, Filter filter)
{
    private const int Rounds = 20;
    private const double LeastWeight = 0.005;

    private readonly Buffer<double> toTrack = new(128), weights = new(128), trackSums = new(), measurementSums = new();
    private readonly Buffer<int> nextPair = new(128), firstPair = new();
    private readonly Mode[] trial = new Mode[filter.ModeCount], parts = new Mode[2];
    private readonly Mode[] mixtures = new Mode[Math.Max(1, filter.ModeCount)];

    /// <summary>Each pair's marginal probability, from its odds against its track being missed and its measurement being clutter.</summary>
    public ReadOnlySpan<double> Marginals(ReadOnlySpan<Pair> pairs, int tracks, int measurements)
    {
        Span<double> message = toTrack.Resize(pairs.Length), weight = weights.Resize(pairs.Length);
        Span<double> byTrack = trackSums.Resize(tracks), byMeasurement = measurementSums.Resize(measurements);
        message.Fill(1);
        for (int round = 0; ; round++)
        {
            byTrack.Fill(1);
            byMeasurement.Fill(1);
            for (int p = 0; p < pairs.Length; p++)
                byTrack[pairs[p].Track] += pairs[p].Odds * message[p];
            if (round == Rounds)
                break;

            // To a measurement: ψ / (1 + the track's other offers). Back: 1 / (1 + the measurement's other offers).
            for (int p = 0; p < pairs.Length; p++)
                byMeasurement[pairs[p].Measurement] += weight[p] =
                    pairs[p].Odds / Math.Max(1, byTrack[pairs[p].Track] - pairs[p].Odds * message[p]);
            for (int p = 0; p < pairs.Length; p++)
                message[p] = 1 / Math.Max(1, byMeasurement[pairs[p].Measurement] - weight[p]);
        }

        for (int p = 0; p < pairs.Length; p++)
            weight[p] = pairs[p].Odds * message[p] / byTrack[pairs[p].Track];
        return weight;
    }

    public void Update(Associations associations, int values, double correlationFactor)
    {
        Span<Pair> pairs = associations.Pairs.Span;
        Marginals(pairs, bank.Count, associations.Measurements.Count);
        nextPair.Resize(pairs.Length);
        firstPair.Resize(bank.Bundles.Count * Lanes.Count).Fill(-1);
        for (int p = 0; p < pairs.Length; p++)
        {
            // A tentative track is too vague to be averaged; it takes its assigned measurement whole.
            int track = pairs[p].Track;
            if (!bank.Records[track].Confirmed)
                weights[p] = associations.PairOfTrack[track] == p ? 1 : 0;
            if (weights[p] > LeastWeight)
                (nextPair[p], firstPair[track]) = (firstPair[track], p);
        }

        for (int bundle = 0; bundle < bank.Bundles.Count; bundle++)
            Blend(associations, bundle, values, correlationFactor);
    }

    // Each round updates a copy of the bundle with every lane's next pair, and folds the copy into the mixture.
    private void Blend(Associations associations, int index, int values, double correlationFactor)
    {
        Span<int> waiting = firstPair.Span.Slice(index * Lanes.Count, Lanes.Count);
        ref Bundle bundle = ref bank.Bundles[index];
        Span<Mode> modes = bank.ModesOf(index);
        Lanes missed = Lanes.One;
        if (!waiting.ContainsAnyExcept(-1))
            return;
        for (int m = 0; m < mixtures.Length; m++)
            mixtures[m] = (modes.IsEmpty ? new Mode { Estimate = bundle.Estimate } : modes[m]) with { Probability = All(1e-30) };
        while (waiting.ContainsAnyExcept(-1))
        {
            (Observation observation, Lanes weight) = Next(associations.Pairs.Span, waiting, correlationFactor);
            (Bundle copy, PredictedMeasurement predicted) = (bundle, associations.Predicted[index]);
            modes.CopyTo(trial);
            filter.Update(ref copy, trial, ref predicted, observation, values);
            Fold(copy, trial, weight);
            missed -= weight;
        }

        Fold(bundle, modes, Max(missed, Lanes.Zero));
        mixtures.AsSpan(0, modes.Length).CopyTo(modes);
        ImmFilter.Combine(mixtures, ref bundle.Estimate);
    }

    private (Observation Observation, Lanes Weight) Next(ReadOnlySpan<Pair> pairs, Span<int> waiting, double correlationFactor)
    {
        (Observation observation, Lanes weight) = (default, default);
        for (int lane = 0; lane < waiting.Length; lane++)
        {
            if (waiting[lane] is not (>= 0 and var p))
                continue;
            observation.Set(lane, pairs[p].Innovation, Updater.NoiseFactor(bank.Records[pairs[p].Track], correlationFactor));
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
            mixtures[m].Probability = ImmFilter.Combine(parts, ref mixtures[m].Estimate);
        }
    }
}
