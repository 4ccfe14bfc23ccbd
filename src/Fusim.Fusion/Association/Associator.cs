using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Association;

/// <summary>The second stage: gates, prices and assigns.</summary>
internal sealed class Associator(TrackerOptions options, TrackBank bank, Visibility visibility, TrackShapes shapes, Gating gating)
{
    private readonly Associations result = new();
    private readonly PairCosts costs = new(options, bank, visibility);
    private readonly PairingKeeper? pairings = options.KeepPairings ? new PairingKeeper(bank) : null;
    private readonly bool findsDuplicates = options.MergeTracks;
    private readonly Assigner assigner = Assigner.Of(options.Assignment);
    private readonly BoxAssociator boxes = new(bank, visibility, shapes, Assigner.Of(options.Assignment));

    /// <summary>The result holds until the next scan.</summary>
    public Associations Associate(in SensorScan scan, Buffer<Measurement> measurements)
    {
        result.Measurements = measurements;
        result.Superseded.Clear();
        if (bank.HasExtents)
        {
            boxes.Associate(scan, result);
            return result;
        }

        gating.FindPairs(scan, result);
        costs.Price(scan.Sensor, result);
        pairings?.Restrict(scan, result);
        Assign();
        pairings?.Remember(scan.Sensor, result);
        if (findsDuplicates)
            MarkDuplicates();
        return result;
    }

    private void Assign()
    {
        Span<int> pairOfTrack = result.PairOfTrack.Resize(bank.Count);
        Span<int> trackOf = result.TrackOfMeasurement.Resize(result.Measurements.Count);
        pairOfTrack.Fill(-1);
        trackOf.Fill(Associations.Unassociated);
        assigner.Choose(result.Pairs.Span, pairOfTrack, trackOf.Length);
        for (int track = 0; track < pairOfTrack.Length; track++)
        {
            if (pairOfTrack[track] >= 0)
                trackOf[result.Pairs[pairOfTrack[track]].Measurement] = track;
        }
    }

    // A spare point in the gate of a confirmed track is that object again. A spare box may be another object behind it.
    private void MarkDuplicates()
    {
        foreach (ref readonly Pair pair in result.Pairs.Span)
        {
            ref int owner = ref result.TrackOfMeasurement[pair.Measurement];
            if (owner == Associations.Unassociated && pair is { IsWidened: false, Overlap: 0 } && result.IsHit(pair.Track)
                && bank.Records[pair.Track].Confirmed)
            {
                owner = Associations.Duplicate;
            }
        }
    }
}
