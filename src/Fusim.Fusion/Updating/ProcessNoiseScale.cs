using Fusim.Fusion.Association;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Updating;

/// <summary>
/// Sets each track's process noise scale: its class's, times that of its noise level. The level goes up at an innovation beyond the
/// 95% limit, and down after a few within it.
/// </summary>
internal sealed class ProcessNoiseScale(TrackerOptions options, TrackBank bank, TrackShapes shapes)
{
    private const int CalmUpdates = 4;

    private readonly double[] factors = [.. options.NoiseLevels.Select(level => level * level).DefaultIfEmpty(1)];
    private readonly bool byClass = options.ClassMotion;

    public bool HasLevels => factors.Length > 1;

    // The 95% points of chi-square, by the number of measured values.
    private static ReadOnlySpan<double> Limits => [0, 3.841, 5.991, 7.815, 9.488];

    public void Update(int track, in Pair pair)
    {
        ref TrackRecord record = ref bank.Records[track];
        if (pair.Nis > Limits[pair.Innovation.Size])
            (record.NoiseLevel, record.CalmUpdates) = ((byte)Math.Min(record.NoiseLevel + 1, factors.Length - 1), 0);
        else if (record.NoiseLevel > 0 && ++record.CalmUpdates == CalmUpdates)
            (record.NoiseLevel, record.CalmUpdates) = ((byte)(record.NoiseLevel - 1), 0);
        Set(track);
    }

    public void Set(int track)
    {
        ref readonly TrackRecord record = ref bank.Records[track];
        var (bundle, lane) = TrackBank.Place(track);
        At(bank.Bundles[bundle].NoiseScale, lane) = factors[record.NoiseLevel] * (byClass ? shapes.ClassOf(record.Shape).NoiseScale : 1);
    }
}
