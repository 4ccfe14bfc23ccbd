using Fusim.Fusion.Association;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Filtering;

/// <summary>Gathers the chosen pairs into lanes and updates their tracks.</summary>
internal class Correction(Filter filter)
{
    protected Filter Filter { get; } = filter;

    public virtual void Apply(ScanWork work)
    {
        Span<int> pairOfTrack = work.PairOfTrack.Span;
        for (int bundle = 0, track = 0; track < pairOfTrack.Length; bundle++)
        {
            Observation observation = default;
            int values = 0;
            for (int lane = 0; lane < Lanes.Count && track < pairOfTrack.Length; lane++, track++)
            {
                if (pairOfTrack[track] < 0)
                    continue;
                ref readonly Pair pair = ref work.Pairs[pairOfTrack[track]];
                ref readonly Measurement measurement = ref work.Measurements[pair.Measurement];
                observation.Set(lane, pair.Residuals, pair.Noise, measurement.Size);
                values = Math.Max(values, measurement.Size);
            }

            if (values > 0)
                Filter.Update(ref work.Bank.Bundles[bundle], work.Bank.ModesOf(bundle), ref work.Expectations[bundle], observation, values);
        }
    }
}
