using Fusim.Fusion.Association;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Filtering;

/// <summary>Gathers the chosen pairs into lanes and updates their tracks.</summary>
internal class Correction(Filter filter)
{
    private readonly Buffer<Observation> observations = new(64 / Lanes.Count);

    protected Filter Filter { get; } = filter;

    public virtual void Apply(ScanWork work)
    {
        // All lanes are written before any is read: a vector load right after scalar stores would stall.
        Span<Observation> gathered = observations.Resize(work.Bank.Bundles.Count);
        ReadOnlySpan<int> pairOfTrack = work.PairOfTrack.Span;
        ReadOnlySpan<Pair> pairs = work.Pairs.Span;
        ReadOnlySpan<Measurement> measurements = work.Measurements.Span;
        gathered.Clear();
        for (int track = 0; track < pairOfTrack.Length; track++)
        {
            if (pairOfTrack[track] < 0)
                continue;
            ref readonly Pair pair = ref pairs[pairOfTrack[track]];
            var (bundle, lane) = TrackBank.Place(track);
            gathered[bundle].Set(lane, pair.Residuals, pair.Noise, measurements[pair.Measurement].Size);
        }

        int values = work.Sensor.Model.Size;
        for (int b = 0; b < gathered.Length; b++)
        {
            if (gathered[b].Size != Lanes.Zero)
                Filter.Update(ref work.Bank.Bundles[b], work.Bank.ModesOf(b), ref work.Expectations[b], gathered[b], values);
        }
    }
}
