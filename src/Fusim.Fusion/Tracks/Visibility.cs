using System.Numerics;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Tracks;

/// <summary>Whether another object stands between the sensor and a track.</summary>
internal enum Occlusion
{
    None,

    /// <summary>One does, if it is as large as such an object can be.</summary>
    Possible,

    /// <summary>One of the usual size does.</summary>
    Likely,
}

/// <summary>What the scanning sensor can see of each track: its field of view, its known blind region, and occlusion.</summary>
internal sealed class Visibility(SensorState[] sensors, TrackBank bank)
{
    // Metres: half the size of a car, and of a bus.
    private const double HalfLength = 2.2, HalfWidth = 0.9, MostHalfLength = 5, MostHalfWidth = 1.3;

    // Metres by which a box may be longer and wider, at each end, than its estimate.
    private const double HiddenLength = 1.5, HiddenWidth = 0.2;

    // Metres by which the edge of an estimated box may be off.
    private const double Doubt = 0.3;

    private readonly Buffer<double> inView = new(), xs = new(), ys = new(), radii = new();
    private readonly Buffer<int> occluders = new();
    private readonly Buffer<Footprint> footprints = new();
    private readonly Buffer<int> clearCorners = new();
    private SensorState sensor = null!;
    private int tracks;
    private bool hasOccluders;

    /// <summary>Starts on a scan, with the tracks predicted to its time.</summary>
    public void Survey(SensorState scanning)
    {
        (sensor, tracks, hasOccluders) = (scanning, bank.Count, false);
        Span<double> chances = inView.Resize(bank.Bundles.Count * Lanes.Count);
        for (int b = 0; b < bank.Bundles.Count; b++)
        {
            ref readonly Gaussian estimate = ref bank.Bundles[b].Estimate;
            var (x, y) = sensor.Model.Frame.ToLocal(estimate.Mean.X, estimate.Mean.Y);
            Lanes inside = sensor.View.Margin(x, y) / Fma(Sqrt(estimate.Covariance.XX + estimate.Covariance.YY), All(2.5), All(0.01));
            Min(Max(inside + All(0.5), Lanes.Zero), Lanes.One).CopyTo(chances[(b * Lanes.Count)..]);
        }

        footprints.Resize(bank.Extents.Count);
        clearCorners.Resize(footprints.Count).Fill(-1);
        for (int track = 0; track < footprints.Count; track++)
        {
            // A box counts by its centre and its two ends.
            Footprint box = footprints[track] = bank.Extents[track].Box.Footprint;
            int ends = (Margin(box.ToWorld(box.HalfLength, 0)) > 0 ? 1 : 0) + (Margin(box.ToWorld(-box.HalfLength, 0)) > 0 ? 1 : 0);
            chances[track] = (chances[track] + ends) / 3;
        }
    }

    /// <summary>A track's box as it was predicted.</summary>
    public ref readonly Footprint FootprintOf(int track) => ref footprints[track];

    /// <summary>Metres by which a place in the world is inside the field of view.</summary>
    public double Margin((double X, double Y) place) =>
        sensor.Model.Frame.ToLocal(place.X, place.Y) is var (x, y) ? sensor.View.Margin(x, y) : 0;

    /// <summary>A bit for each corner of a track's box that is in view, with no other box in the way.</summary>
    public int ClearCorners(int track)
    {
        ref int clear = ref clearCorners[track];
        if (clear >= 0)
            return clear;

        // An end that only just shows may be where the sight is cut, so the box is taken as somewhat larger.
        Footprint box = footprints[track];
        box = box with { HalfLength = box.HalfLength + Math.Min(HiddenLength, box.HalfLength), HalfWidth = box.HalfWidth + HiddenWidth };
        clear = 0;
        for (int corner = 0; corner < 4; corner++)
            clear |= box.Corner(corner) is var place && Margin(place) > 0 && !IsBehindBox(track, place, Doubt) ? 1 << corner : 0;
        return clear;
    }

    /// <summary>The same, if it matters to a measurement of such a point.</summary>
    public int ClearCorners(int track, ReferencePoint? point) => point is null or ReferencePoint.Centre ? 0 : ClearCorners(track);

    /// <summary>The chance that a track lies in the field of view.</summary>
    public double InView(int track) => inView[track];

    /// <summary>Where a track lies in the sensor's frame.</summary>
    public (double X, double Y) PlaceOf(int track)
    {
        Kinematics mean = bank.MeanOf(track);
        return sensor.Model.Frame.ToLocal(mean.X, mean.Y);
    }

    /// <summary>Whether a working sensor other than the scanning one has a place well in its field of view.</summary>
    /// <param name="scan">The scan.</param>
    /// <param name="x">The place in the world.</param>
    /// <param name="y">The place in the world.</param>
    /// <param name="cameras">Whether to ask cameras and not radars, where else it is the other way round.</param>
    public bool IsInOthersView(in SensorScan scan, double x, double y, bool cameras = false)
    {
        foreach (SensorState other in sensors)
        {
            bool isAsked = other != sensor && (cameras ? !other.Model.HasEchoes : other.Model.Camera is null);
            if (isAsked && Covers(other, scan, x, y))
                return true;
        }

        return false;
    }

    /// <summary>Whether the sharpest detector of boxes is at work and has a place in the world in view.</summary>
    public bool IsInDetectorsView(in SensorScan scan, double x, double y)
    {
        foreach (SensorState other in sensors)
        {
            if (other.Estimate.IsSharpestDetector && Covers(other, scan, x, y))
                return true;
        }

        return false;
    }

    /// <summary>Whether a track lies where the sensor is known to see nothing.</summary>
    public bool IsBlindTo(int track) => sensor.Estimate.Blind is { } blind && PlaceOf(track) is var (x, y) && blind.Contains(x, y);

    public bool IsOccluded(int track) => OcclusionOf(track) == Occlusion.Likely;

    public Occlusion OcclusionOf(int track) => bank.HasExtents ? OcclusionOfBox(track) : OcclusionOfPoint(track);

    private bool Covers(SensorState other, in SensorScan scan, double x, double y) =>
        scan.Time.SecondsSince(bank.LatestScans[other.Index]) < 3 / other.Stated.RateHz + 0.3
        && other.FrameOn(scan.Ego).ToLocal(x, y) is var (u, w) && other.View.Margin(u, w) > 0
        && other.Estimate.Blind?.Contains(u, w) != true;

    // By three lines of sight, to its centre and to near each end of its silhouette.
    private Occlusion OcclusionOfBox(int track)
    {
        Footprint box = footprints[track], core = box with { HalfLength = 0.7 * box.HalfLength, HalfWidth = 0.7 * box.HalfWidth };
        var (right, left) = box.Silhouette(sensor.Model.Frame.X, sensor.Model.Frame.Y);
        ReadOnlySpan<(double, double)> places = [(box.X, box.Y), core.Corner(right), core.Corner(left)];
        (int hidden, bool anyNear) = (0, false);
        foreach (var place in places)
        {
            bool isNear = IsBehindBox(track, place, 3 * Doubt);
            (hidden, anyNear) = (hidden + (isNear && IsBehindBox(track, place, Doubt / 2) ? 1 : 0), anyNear || isNear);
        }

        return hidden >= 2 ? Occlusion.Likely : anyNear ? Occlusion.Possible : Occlusion.None;
    }

    private bool IsBehindBox(int track, (double X, double Y) place, double margin)
    {
        GatherOccluders();
        ref readonly SensorFrame frame = ref sensor.Model.Frame;
        (double x, double y) = (place.X - frame.X, place.Y - frame.Y);
        double range = Math.Sqrt(x * x + y * y) + 1e-9;
        (x, y) = (x / range, y / range);
        for (int first = 0; first < occluders.Count; first += Lanes.Count)
        {
            // Only a box whose circle comes near the line of sight is tested.
            (Lanes dx, Lanes dy) = (new Lanes(xs.Span[first..]), new Lanes(ys.Span[first..]));
            Lanes along = dx * x + dy * y, reach = new Lanes(radii.Span[first..]) + All(2 * margin);
            Lanes near = Less(Vector.Abs(dx * y - dy * x), reach) & Less(-reach, along) & Less(along, reach + All(range));
            for (int lane = 0; Any(near) && lane < Lanes.Count; lane++)
            {
                if (near[lane] != 0 && occluders[first + lane] is var other && other != track
                    && footprints[other].Cuts(frame.X, frame.Y, place.X, place.Y, margin))
                    return true;
            }
        }

        return false;
    }

    private Occlusion OcclusionOfPoint(int track)
    {
        GatherOccluders();
        Kinematics target = bank.MeanOf(track);
        (double x, double y) = (target.X - sensor.Model.Frame.X, target.Y - sensor.Model.Frame.Y);
        double range = Math.Sqrt(x * x + y * y);
        (x, y) = (x / range, y / range);
        Occlusion worst = Occlusion.None;
        for (int first = 0; first < occluders.Count; first += Lanes.Count)
        {
            (Lanes dx, Lanes dy) = (new Lanes(xs.Span[first..]), new Lanes(ys.Span[first..]));
            Lanes along = dx * x + dy * y, across = Vector.Abs(dx * y - dy * x);
            Lanes between = Less(-Lanes.One, along) & Less(along, All(range - 1)) & Less(across, All(MostHalfLength + MostHalfWidth));
            for (int lane = 0; Any(between) && lane < Lanes.Count; lane++)
            {
                if (between[lane] == 0)
                    continue;

                // The share of its length that it shows to the sensor. A standing object is taken as seen from a corner.
                Kinematics mean = bank.MeanOf(occluders[first + lane]);
                double speed = Math.Sqrt(mean.Vx * mean.Vx + mean.Vy * mean.Vy);
                double side = speed > 1 ? Math.Abs(mean.Vx * y - mean.Vy * x) / speed : 0.45;
                if (along[lane] > 0 && across[lane] < HalfWidth + (HalfLength - HalfWidth / 2) * side)
                    return Occlusion.Likely;
                worst = across[lane] < MostHalfWidth + MostHalfLength * side ? Occlusion.Possible : worst;
            }
        }

        return worst;
    }

    // Only for scans that ask. A point that this sensor has lost too explains nothing, and nor does scenery.
    private void GatherOccluders()
    {
        if (hasOccluders)
            return;
        hasOccluders = true;
        occluders.Clear();
        xs.Resize(tracks + Lanes.Count).Fill(double.NaN);
        ys.Resize(xs.Count);
        radii.Resize(xs.Count);
        for (int track = 0; track < tracks; track++)
        {
            ref readonly TrackRecord record = ref bank.Records[track];
            if (!record.Confirmed || record.Dormant || (bank.HasExtents ? record.ArtefactScore > 0 : record.Misses[sensor.Index] > 4))
                continue;
            Kinematics mean = bank.MeanOf(track);
            (xs[occluders.Count], ys[occluders.Count]) = (mean.X - sensor.Model.Frame.X, mean.Y - sensor.Model.Frame.Y);
            radii[occluders.Count] = bank.HasExtents ? footprints[track].Radius : 0;
            occluders.Add() = track;
        }
    }
}
