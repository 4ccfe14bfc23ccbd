using Fusim.Fusion.Filtering;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Updating;

/// <summary>Moves tracks through time, in steps short enough for the motion model.</summary>
/// <param name="bank">The tracks.</param>
/// <param name="filter">The estimator.</param>
/// <param name="rateHz">If set, the steps end on the ticks of a clock of this rate.</param>
/// <param name="noiseScale">Multiplies the process noise of boxes.</param>
internal sealed class Predictor(TrackBank bank, Filter filter, double? rateHz, double noiseScale)
{
    private const long LongestStep = 250_000_000;

    // Modes last for seconds, so the IMM mixes them at the ticks of this clock, and not for each of many sensors' scans.
    private const long MixingPeriod = 50_000_000;

    /// <summary>Nothing reverses faster than this, in m/s; an object that seems to has its heading backwards.</summary>
    public const double FastestReverse = 4;

    private readonly long tick = rateHz is { } rate ? (long)Math.Round(1e9 / rate) : 0;

    public void Advance(Timestamp time)
    {
        // Spare lanes are never updated, so they are renewed before their numbers can grow wild.
        if (bank.TicksBetween(bank.Time, time, LongestStep) != 0)
            bank.Pad();
        for (int b = 0; !bank.HasExtents && b < bank.Bundles.Count; b++)
            Advance(ref bank.Bundles[b], bank.ModesOf(b), bank.Time, time);
        for (int track = 0; track < bank.Extents.Count; track++)
        {
            Advance(ref bank.Extents[track], bank.Time, time);
            bank.Mirror(track);
        }

        bank.Time = time;
    }

    public void Advance(ref Extent extent, Timestamp from, Timestamp to)
    {
        for (long now = from.Nanoseconds, step; now != to.Nanoseconds; now += step)
            extent.Predict((step = Math.Clamp(to.Nanoseconds - now, -LongestStep, LongestStep)) * 1e-9, noiseScale * noiseScale);
    }

    public void Advance(ref Bundle bundle, Span<Mode> modes, Timestamp from, Timestamp to)
    {
        FollowHeading(ref bundle);
        for (long now = from.Nanoseconds, step; now != to.Nanoseconds; now += step)
        {
            step = Math.Clamp(to.Nanoseconds - now, -LongestStep, tick == 0 ? LongestStep : tick - (now % tick + tick) % tick);
            if (Math.Abs(bank.TicksBetween(new(now), new(now + step), MixingPeriod)) is > 0 and var periods)
                filter.Mix(bundle, modes, periods * MixingPeriod * 1e-9);
            filter.Predict(ref bundle, modes, step * 1e-9);
        }
    }

    // The heading follows the velocity only while that is clearly not zero, and keeps its side when the object backs up.
    private static void FollowHeading(ref Bundle bundle)
    {
        (Lanes vx, Lanes vy) = (bundle.Estimate.Mean.Vx, bundle.Estimate.Mean.Vy);
        Lanes speedSquared = Fma(vx, vx, vy * vy), doubt = bundle.Estimate.Covariance.VxVx + bundle.Estimate.Covariance.VyVy;
        Lanes moving = Less(Fma(doubt, All(6), All(0.25)), speedSquared);
        Lanes backing =
            Less(Fma(vx, bundle.HeadingX, vy * bundle.HeadingY), Lanes.Zero) & Less(speedSquared, All(FastestReverse * FastestReverse));
        bundle.HeadingX = Select(moving, Select(backing, -vx, vx), bundle.HeadingX);
        bundle.HeadingY = Select(moving, Select(backing, -vy, vy), bundle.HeadingY);
    }
}
