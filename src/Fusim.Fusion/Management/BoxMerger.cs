using System.Numerics;
using Fusim.Fusion.Filtering;
using Fusim.Fusion.Health;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;
using Fusim.Fusion.Updating;

namespace Fusim.Fusion.Management;

/// <summary>
/// Two vehicles never overlap. If a sensor that gives one detection for each object has seen both, they are two, and the box that is
/// less sure of its size is cut back. Otherwise they are one, and the better track stays under the older id.
/// </summary>
internal sealed class BoxMerger(SensorState[] sensors, BoxUpdate boxes) : TrackMerger(period: 100_000_000)
{
    // Metres of overlap that are put down to error, and of a gap that two parts of one moving vehicle may have.
    private const double Tolerance = 0.4, Gap = 0.7;

    private readonly ulong cameras = SensorState.CamerasAmong(sensors);

    protected override double Reach(TrackBank bank, int track) => bank.Extents[track].Box.Footprint.Radius + Gap;

    protected override void TryMerge(TrackBank bank, int older, int younger)
    {
        ref readonly BoxEstimate first = ref bank.Extents[older].Box, second = ref bank.Extents[younger].Box;
        ref readonly TrackRecord old = ref bank.Records[older], young = ref bank.Records[younger];
        (Footprint a, Footprint b) = (first.Footprint, second.Footprint);
        (double along, double across) = a.Overlap(b);
        double overlap = Math.Min(Math.Min(along, across), b.Overlap(a) is var (u, w) ? Math.Min(u, w) : 0);
        Symmetric2 doubt = first.VelocityCovariance + second.VelocityCovariance
            + Symmetric2.Round(0.5 + Math.Abs(first.Mean.YawRate) * a.HalfLength);
        bool movesAlike = doubt.Distance(first.Mean.Vx - second.Mean.Vx, first.Mean.Vy - second.Mean.Vy) < 9;
        bool touches = movesAlike && first.Speed > 3 && along > -Gap && across > Math.Min(a.HalfWidth, b.HalfWidth);
        if (overlap < Math.Min(Tolerance, Math.Min(a.HalfWidth, b.HalfWidth)) && !touches)
            return;

        // Scenery is no vehicle: one may pass under it, and it must not take a vehicle's place.
        bool isOldScenery = old.ArtefactScore > 0, isYoungScenery = young.ArtefactScore > 0;
        if (isOldScenery != isYoungScenery && !movesAlike)
            return;

        // A detector's overlapping boxes are rival guesses, which their scores rank. Another sensor's track on one of them is spare.
        if (old.BoxScore > 0 || young.BoxScore > 0)
        {
            if (movesAlike && (old.BoxScore == 0 || young.BoxScore == 0))
                bank.Records[old.BoxScore > 0 ? younger : older].Dead = true;
            return;
        }

        if (AreToldApart(old, young))
        {
            bool cutsFirst = first.LengthVariance + a.HalfLength / 10 > second.LengthVariance + b.HalfLength / 10;
            if (overlap > 0)
                boxes.Exclude(cutsFirst ? older : younger, cutsFirst ? b : a);
            return;
        }

        // The one that has been seen of late, or else the older.
        double lead = young.LastHit.SecondsSince(old.LastHit);
        bool keepsYounger = isOldScenery != isYoungScenery ? isOldScenery : lead > 0.3;
        if (HasRange(old) != HasRange(young))
            keepsYounger = HasRange(young) && !isYoungScenery;
        else if (!movesAlike && Math.Abs(lead) < 0.3 && young.SeenFor > 1)
            return;
        if (movesAlike && Math.Abs(lead) < 0.3 && !isOldScenery && !isYoungScenery)
            boxes.Include(older, b.X, b.Y);

        // The id that stays is the one that users have followed for longer.
        if (young.Announced && young.Hits > old.Hits)
            Keep(bank, younger, older, !keepsYounger);
        else
            Keep(bank, older, younger, keepsYounger);
    }

    private bool HasRange(in TrackRecord record) => (record.Contributors & ~cameras) != 0;

    private bool AreToldApart(in TrackRecord a, in TrackRecord b)
    {
        for (ulong left = a.Contributors & b.Contributors; left != 0; left &= left - 1)
        {
            SensorState sensor = sensors[BitOperations.TrailingZeroCount(left)];
            if (!sensor.Model.HasEchoes && sensor.Estimate.Point is not (ReferencePoint.Outline or ReferencePoint.VisibleBox)
                && a.Misses[sensor.Index] + b.Misses[sensor.Index] <= 1)
            {
                return true;
            }
        }

        return false;
    }
}
