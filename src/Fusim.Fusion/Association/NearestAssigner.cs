using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Association;

/// <summary>The nearest neighbour: the cheapest pair is taken, then the cheapest of what is left, and so on.</summary>
/// <param name="singlesFirst">
/// The modified rule: tracks with only one measurement in their gate choose first, so that more are matched.
/// </param>
internal sealed class NearestAssigner(bool singlesFirst) : Assigner
{
    // A pair that gains less, as a tentative track's does, must not take a measurement from a better one.
    private const double WeakBid = -0.1;

    private readonly Buffer<Offer> singles = new(128), others = new(128);
    private readonly Buffer<int> choices = new();
    private readonly Buffer<Best> ofTrack = new(), ofMeasurement = new();

    public override void Choose(ReadOnlySpan<Pair> pairs, Span<int> pairOfTrack, int measurements)
    {
        Span<int> counts = choices.Resize(pairOfTrack.Length);
        counts.Clear();
        foreach (ref readonly Pair pair in singlesFirst ? pairs : [])
            counts[pair.Track] += pair.Cost < 0 ? 1 : 0;
        singles.Clear();
        others.Clear();
        for (int p = 0; p < pairs.Length; p++)
        {
            ref readonly Pair pair = ref pairs[p];
            Buffer<Offer> turn = counts[pair.Track] == 1 && pair.Cost < WeakBid ? singles : others;
            if (pair.Cost < 0)
                turn.Add() = new Offer(p, pair.Track, pair.Measurement, pair.Cost);
        }

        ofTrack.Resize(pairOfTrack.Length).Clear();
        ofMeasurement.Resize(measurements).Clear();
        Take(singles.Span, pairOfTrack);
        Take(others.Span, pairOfTrack);
    }

    // A pair that is the cheapest of both its track and its measurement is taken whatever the order, so no sort is needed.
    private void Take(Span<Offer> offers, Span<int> pairOfTrack)
    {
        Span<Best> tracks = ofTrack.Span, measurements = ofMeasurement.Span;
        while (!offers.IsEmpty)
        {
            int open = 0;
            foreach (Offer offer in offers)
            {
                ref Best track = ref tracks[offer.Track], measurement = ref measurements[offer.Measurement];
                if (track.Taken || measurement.Taken)
                    continue;
                offers[open++] = offer;
                track.Consider(offer);
                measurement.Consider(offer);
            }

            offers = offers[..open];
            foreach (ref readonly Offer offer in offers)
            {
                ref Best track = ref tracks[offer.Track], measurement = ref measurements[offer.Measurement];
                if (track.Pair == offer.Pair && measurement.Pair == offer.Pair)
                    (pairOfTrack[offer.Track], track.Taken, measurement.Taken) = (offer.Pair, true, true);
                track.Cost = measurement.Cost = 0;
            }
        }
    }

    private readonly record struct Offer(int Pair, int Track, int Measurement, double Cost);

    private struct Best
    {
        public double Cost;
        public int Pair;
        public bool Taken;

        public void Consider(in Offer offer)
        {
            if (offer.Cost < Cost)
                (Cost, Pair) = (offer.Cost, offer.Pair);
        }
    }
}
