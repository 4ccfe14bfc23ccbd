using System.Numerics;
using Fusim.Fusion.Association;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Estimation;

/// <summary>What a scan holds around a track that it did not detect.</summary>
/// <param name="IsEmpty">Nothing was detected there, so the miss is a true one.</param>
/// <param name="Unassociated">The nearest measurement that no other real object accounts for, or -1.</param>
/// <param name="IsSteady">Scan after scan has had one at that same offset, so it is this object, displaced.</param>
internal readonly record struct NearMiss(bool IsEmpty, int Unassociated, bool IsSteady);

/// <summary>One sensor's unassociated detections around one monitored track.</summary>
internal struct OffsetTrail
{
    /// <summary>The last one's offset from the monitored track, along and across the line of sight.</summary>
    public float Along, Across;

    /// <summary>How many in a row have had that offset.</summary>
    public int Run;

    /// <summary>Until this time a track nearby is known to be another object.</summary>
    public double CrowdedUntil;
}

/// <summary>Looks far beyond the gate, where the detections of a misaligned or noisy sensor fall.</summary>
internal static class NearMisses
{
    // The reach of the search: metres, radians across the line of sight, radians of a camera's pitch, and sigmas along the line.
    private const double Slack = 1.5, Swing = 0.2, Tilt = 0.04, Sigmas = 6;

    // A detection of another object excuses a miss only this near, as a share of the squared reach.
    private const double Merged = 0.25;

    private const double CrowdedSeconds = 2;
    private const int LongMiss = 4, SteadyRun = 2;

    public static NearMiss Around(
        in SensorScan scan, TrackBank bank, Associations associations, int track, ref OffsetTrail trail, double now)
    {
        Kinematics mean = bank.MeanOf(track);
        SensorState sensor = scan.Sensor;
        (double x, double y) = (mean.X - scan.Frame.X, mean.Y - scan.Frame.Y);
        double range = Math.Sqrt(x * x + y * y + 1e-6), slack = Slack + 2 * Math.Sqrt(bank.PositionCovarianceOf(track).Trace);
        slack += bank.HasExtents ? bank.Extents[track].Box.Mean.Length / 2 : 0;
        bool isCamera = sensor.Model.Camera is not null;
        double depth = isCamera
            ? Tilt * range * range / Math.Max(sensor.Stated.Mount.Z, 0.1)
            : Sigmas * Math.Sqrt(sensor.StatedVariances[0]);
        (double perAlong, double perAcross) = (1 / (slack + depth), 1 / (slack + Swing * range));
        (x, y) = (x / range, y / range);

        (bool isEmpty, int found, double nearest, double foundAlong, double foundAcross) = (true, -1, 1, 0, 0);
        ReadOnlySpan<Measurement> measurements = associations.Measurements.Span;
        for (int m = 0; m < measurements.Length; m++)
        {
            (double dx, double dy) = (measurements[m].X - mean.X, measurements[m].Y - mean.Y);
            double along = dx * x + dy * y, across = dy * x - dx * y;

            // A camera's errors are even in the image, not on the ground, so its offsets are scaled to the track's range.
            if (isCamera && range / Math.Max(range + along, 1e-3) is var scale)
                (along, across) = (along * scale, across * scale);
            double a = along * perAlong, c = across * perAcross, distance = a * a + c * c;
            if (distance >= 1)
                continue;
            if (double.IsNaN(distance))
            {
                isEmpty &= !LiesThatWay(scan, measurements[m], mean);
                continue;
            }

            int owner = associations.TrackOfMeasurement[m];
            bool isFree = owner < 0 || IsUnaccounted(bank.Records[owner], bank.Records[track], sensor.Index, ref trail, now);
            isEmpty &= !isFree && distance > Merged;
            if (isFree && distance < nearest)
                (found, nearest, foundAlong, foundAcross) = (m, distance, along, across);
        }

        if (found < 0)
            return new NearMiss(isEmpty, -1, false);
        double tolerance = 0.4 + (isCamera ? depth / 4 : 4 * measurements[found].PlaceSigma);
        double sideways = isCamera ? 0.3 + 0.02 * range : tolerance;
        bool repeats = Math.Abs(foundAlong - trail.Along) < tolerance && Math.Abs(foundAcross - trail.Across) < sideways;
        (trail.Along, trail.Across, trail.Run) = ((float)foundAlong, (float)foundAcross, repeats ? trail.Run + 1 : 1);
        return new NearMiss(false, found, trail.Run >= SteadyRun);
    }

    // Two tracks are two objects if another sensor detects both. But a coarse one may hit the halves of a split track
    // in turn, so once this sensor has long missed the monitored track, it takes a scan that found both.
    private static bool IsUnaccounted(in TrackRecord owner, in TrackRecord monitored, int sensor, ref OffsetTrail trail, double now)
    {
        if (!owner.Confirmed)
            return true;
        ulong others = monitored.Contributors & ~(1ul << sensor), both = owner.Contributors & others;
        for (ulong left = both; left != 0; left &= left - 1)
        {
            if (owner.Misses[BitOperations.TrailingZeroCount(left)] + monitored.Misses[BitOperations.TrailingZeroCount(left)] == 0)
                trail.CrowdedUntil = now + CrowdedSeconds;
        }

        return both == 0
            ? others != 0 && (owner.Contributors & ~(1ul << sensor)) == 0
            : monitored.Misses[sensor] >= LongMiss && now > trail.CrowdedUntil;
    }

    // A camera that dips sees far objects at the horizon, where they have no place but still a direction.
    private static bool LiesThatWay(in SensorScan scan, in Measurement measurement, in Kinematics mean)
    {
        if (scan.Sensor.Model.Camera?.Lens is not { } lens)
            return true;
        var (x, y) = scan.Frame.ToLocal(mean.X, mean.Y);
        return Math.Abs((lens.Cx - measurement.Values[0]) / lens.Fx * x - y) < Slack + Swing / 4 * x;
    }
}
