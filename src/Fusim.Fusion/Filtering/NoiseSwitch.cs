using Fusim.Fusion.Association;
using Fusim.Fusion.Lifecycle;
using Fusim.Fusion.Pipeline;
using static Fusim.Fusion.Numerics.LaneMath;

namespace Fusim.Fusion.Filtering;

/// <summary>
/// Switches each track's process noise between levels: up at an innovation beyond the 95% limit, down after a few within it.
/// The level multiplies <see cref="Bundle.Agility"/> only from the end of one scan to the next prediction, so earlier parts may set that.
/// </summary>
internal sealed class NoiseSwitch(IReadOnlyList<double> levels) : TrackerPart
{
    private const int CalmUpdates = 4;

    private readonly double[] factors = [.. levels.Select(level => level * level)];

    // The 95% points of chi-square, by the number of measured values.
    private static ReadOnlySpan<double> Limits => [0, 3.841, 5.991, 7.815, 9.488];

    public override void Prepare(ScanWork work)
    {
        for (int track = 0; track < work.Bank.Count; track++)
            AgilityOf(work.Bank, track) = work.Bank.Records[track].PlainAgility;
    }

    public override void Updated(ScanWork work)
    {
        for (int track = 0; track < work.Bank.Count; track++)
        {
            ref TrackRecord record = ref work.Bank.Records[track];
            if (track < work.OldTracks && work.PairOfTrack[track] >= 0)
            {
                ref readonly Pair pair = ref work.Pairs[work.PairOfTrack[track]];
                Switch(ref record, pair.Distance > Limits[work.Measurements[pair.Measurement].Size]);
            }

            ref double agility = ref AgilityOf(work.Bank, track);
            record.PlainAgility = (float)agility;
            agility *= factors[record.NoiseLevel];
        }
    }

    private static ref double AgilityOf(TrackBank bank, int track)
    {
        var (bundle, lane) = TrackBank.Place(track);
        return ref At(bank.Bundles[bundle].Agility, lane);
    }

    private void Switch(ref TrackRecord record, bool surprised)
    {
        if (surprised)
            (record.NoiseLevel, record.CalmUpdates) = ((byte)Math.Min(record.NoiseLevel + 1, factors.Length - 1), 0);
        else if (record.NoiseLevel > 0 && ++record.CalmUpdates == CalmUpdates)
            (record.NoiseLevel, record.CalmUpdates) = ((byte)(record.NoiseLevel - 1), 0);
    }
}
