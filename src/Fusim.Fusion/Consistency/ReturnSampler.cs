using System.Numerics;
using Fusim.Fusion.Association;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Consistency;

/// <summary>
/// Takes velocity samples of a radar with many returns, among which no line can be followed, by what the other sensors know. A return in
/// a box that they hold moves with that box. A nearby return where they see no road user is from scenery, and stands.
/// </summary>
internal sealed class ReturnSampler(TrackBank bank, Visibility visibility, ulong radars)
{
    // The seconds that a track must have lasted, and the misses in a row which show that a radar has not pulled it.
    private const double Settled = 0.8;
    private const int Misses = 3;

    // The returns of a scan that are looked at, until one gives a sample.
    private const int Tries = 4;

    // Metres: round a box within which a return is its own, beyond which it surely is not, and out to which the others miss nothing.
    private const double Inside = 0.7, Outside = 2.5, SureRange = 40;

    // The m/s by which a box's points differ from its centre and scenery from standing, and the ego's least speed for scenery to tell.
    // Slower than that, it is in traffic so dense that a vehicle which the others cannot see is likelier than a rail.
    private const double BodySigma = 0.5, ScenerySigma = 0.3, LeastSpeed = 6;

    // Seconds for which the boxes may still have the velocities that the radar gave them before its convention changed.
    private const double Aftermath = 3;

    // A box with a wrong velocity repeats the same error, so one box may give only so many of the latest samples.
    private const int MostOfOneBox = 5, Latest = 16;

    // The serial numbers of their tracks, or -1 for scenery.
    private readonly long[] sources = [.. Enumerable.Repeat(-1L, Latest)];
    private int turn, revision, newest;
    private Timestamp trustsBoxesFrom = new(long.MinValue);

    /// <summary>At most one sample for each scan.</summary>
    public VelocitySample? Next(in SensorScan scan, ReadOnlySpan<Detection> raw, Associations associations)
    {
        if (!bank.HasExtents || !scan.Sensor.Model.HasEchoes || associations.Measurements.Count == 0)
            return null;
        if (revision != scan.Sensor.Estimate.Revision)
        {
            (revision, trustsBoxesFrom) = (scan.Sensor.Estimate.Revision, scan.Time.AddSeconds(Aftermath));
            Array.Fill(sources, -1);
        }

        VelocitySample? sample = null;
        for (int n = 0; n < Tries && sample is null; n++)
        {
            turn = (turn + 1) % 9973;
            sample = Of(scan, raw, associations.Measurements[turn * 7919 % associations.Measurements.Count], associations.Tracks);
        }
        return sample;
    }

    private VelocitySample? Of(in SensorScan scan, ReadOnlySpan<Detection> raw, in Measurement measurement, int tracks)
    {
        ref readonly Detection given = ref raw[measurement.Detection];
        if (!measurement.IsLocated || double.IsNaN(given[2]) || VelocityAt(scan, measurement, tracks) is not var (vx, vy, variance))
            return null;
        return VelocitySample.Of(scan, given, measurement, vx, vy, new(variance, 0, variance));
    }

    private (double Vx, double Vy, double Variance)? VelocityAt(in SensorScan scan, in Measurement measurement, int tracks)
    {
        (bool othersWork, bool isNearBox) = (false, false);
        for (int track = 0; track < tracks; track++)
        {
            ref readonly TrackRecord record = ref bank.Records[track];
            if (!record.Confirmed || record.ArtefactScore > 0 || (record.Contributors & ~scan.Sensor.Bit) == 0)
                continue;
            ref readonly Footprint box = ref visibility.FootprintOf(track);
            if (record is { SeenFor: > Settled, Doubted: false } && scan.Time >= trustsBoxesFrom && IsUnpulled(record, scan.Sensor)
                && box.Contains(measurement.X, measurement.Y, Inside) && bank.MeanOf(track) is var mean)
            {
                return Admit(record.Serial) ? (mean.Vx, mean.Vy, bank.VelocityCovarianceOf(track).Trace + BodySigma * BodySigma) : null;
            }

            (othersWork, isNearBox) = (true, isNearBox || box.Contains(measurement.X, measurement.Y, Outside));
        }
        bool stands = othersWork && !isNearBox && measurement.Values[0] < SureRange && Math.Abs(scan.Ego.Speed) > LeastSpeed
            && scan.Sensor.Estimate.SeesScenery && visibility.IsInOthersView(scan, measurement.X, measurement.Y, cameras: true);
        return stands && Admit(-1) ? (0, 0, ScenerySigma * ScenerySigma) : null;
    }

    private bool Admit(long source)
    {
        if (source >= 0 && sources.AsSpan().Count(source) >= MostOfOneBox)
            return false;
        sources[newest = (newest + 1) % Latest] = source;
        return true;
    }

    // A box that any radar still feeds may owe its velocity to that radar's mistake.
    private bool IsUnpulled(in TrackRecord record, SensorState own)
    {
        for (ulong left = (record.Contributors & radars) | own.Bit; left != 0; left &= left - 1)
        {
            if (record.Misses[BitOperations.TrailingZeroCount(left)] < Misses)
                return false;
        }
        return true;
    }
}
