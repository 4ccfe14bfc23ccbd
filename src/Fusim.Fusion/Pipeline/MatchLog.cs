using Fusim.Fusion.Association;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Pipeline;

/// <summary>Keeps the matches of the scan last given, when asked to.</summary>
internal sealed class MatchLog : TrackerPart
{
    public bool IsOn { get; set; }

    public Buffer<Match> Matches { get; } = new(0);

    public override void Arrived(SensorState sensor, in Scan scan) => Matches.Clear();

    public override void Observe(ScanWork work)
    {
        for (int track = 0; IsOn && track < work.OldTracks; track++)
        {
            if (work.PairOfTrack[track] < 0)
                continue;
            ref readonly Pair pair = ref work.Pairs[work.PairOfTrack[track]];
            ref readonly Measurement measurement = ref work.Measurements[pair.Measurement];
            PerValue<double> values = pair.Residuals;
            values[measurement.Size..].Fill(double.NaN);
            var residual = new Detection(values[0], values[1], values[2], values[3]);
            double age = work.Time.SecondsSince(work.Bank.Records[track].Born);
            Matches.Add() = new Match(measurement.Detection, work.Bank.Records[track].Id, age, residual, measurement.Size, pair.Distance);
        }
    }
}
