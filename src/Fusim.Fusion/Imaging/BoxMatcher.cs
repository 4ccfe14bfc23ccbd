using Fusim.Fusion.Association;
using Fusim.Fusion.Lifecycle;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Imaging;

/// <summary>
/// Matches a camera's boxes with tracks by their overlap in the image, and takes range from a box's height. The pixel where an object
/// meets the ground would mislead: at 50 m, a slope of 1% moves it by 30%. Each box is handed on as the pixel that its object would
/// have on a flat road, so that every filter can use it.
/// </summary>
internal sealed class BoxMatcher(ShapeKeeper shapes) : TrackerPart
{
    private const double LeastOverlap = 0.35, ConfirmedBonus = 0.1;

    // The error of a box's place across the line of sight: in metres, and in metres for each metre of range.
    private const double AcrossSigma = 0.3, AcrossGrowth = 0.005;

    // The jitter of a box's height from scan to scan: as a share of it, and in pixels.
    private const double JitterShare = 0.02, JitterPixels = 0.7;

    // How much likelier an overlapping box is from the track than from clutter, before its confidence counts.
    private const double MatchLikelihood = 30;

    private readonly SparseAssignment assignment = new();
    private readonly Buffer<int> boxed = new();
    private bool active;

    public override void Prepare(ScanWork work)
    {
        active = shapes.InUse && shapes.Cameras[work.Sensor.Index] is not null && FindBoxes(work);
        if (!active)
            return;
        Match(work);
        Pinhole camera = shapes.Cameras[work.Sensor.Index]!;
        foreach (int m in boxed.Span)
        {
            ObjectShape shape = ShapeOf(work, m)!;
            (int track, ImageBox box) = (TrackOf(work, m), shape.Box!.Value);

            // Against another sensor's range the object's unknown height is an error; against earlier boxes only the jitter is.
            double rangeSigma = track >= 0 && !work.Bank.Records[track].Shape.HasGuessedRange
                ? ShapeKeeper.HeightSigma
                : Math.Min(JitterShare + JitterPixels / box.Height, ShapeKeeper.HeightSigma);
            var (x, y) = track >= 0 ? Correct(work, camera, track, box, rangeSigma) : Place(camera, shape);
            ref Measurement measurement = ref work.Measurements[m];
            var (u, v, depth) = camera.Project(x, y, 0);
            double acrossPixels = camera.Lens.Fx * (AcrossSigma + AcrossGrowth * depth) / Math.Max(depth, 1);
            double downPixels = Math.Max(1e-3, Math.Abs(v - camera.Project(x * (1 + rangeSigma), y, 0).V));
            (measurement.Values[0], measurement.Values[1]) = (u, v);
            (measurement.Variances[0], measurement.Variances[1]) = (acrossPixels * acrossPixels, downPixels * downPixels);
            work.Sensor.Model.Locate(ref measurement);
        }
    }

    /// <summary>Leaves each box only the pair that its overlap chose.</summary>
    public override void Paired(ScanWork work)
    {
        if (!active)
            return;
        int kept = 0;
        for (int p = 0; p < work.Pairs.Count; p++)
        {
            Pair pair = work.Pairs[p];
            if (IsBoxed(work, pair.Measurement))
            {
                if (TrackOf(work, pair.Measurement) != pair.Track)
                    continue;
                pair.Likelihood = MatchLikelihood * work.Measurements[pair.Measurement].Evidence;
                pair.Cost = -Math.Log(1 + pair.Likelihood);
            }

            work.Pairs[kept++] = pair;
        }

        work.Pairs.Resize(kept);
    }

    private static ObjectShape? ShapeOf(ScanWork work, int m) => work.Detections.Span[work.Measurements[m].Detection].Shape;

    private static bool IsBoxed(ScanWork work, int m) => ShapeOf(work, m)?.Box is { IsUsable: true };

    // By detection, as later parts may remove measurements.
    private int TrackOf(ScanWork work, int m) => assignment.RowOf(work.Measurements[m].Detection);

    private bool FindBoxes(ScanWork work)
    {
        boxed.Clear();
        for (int m = 0; m < work.Measurements.Count; m++)
        {
            if (IsBoxed(work, m))
                boxed.Add() = m;
        }

        return boxed.Count > 0;
    }

    private void Match(ScanWork work)
    {
        assignment.Clear(work.Bank.Count, work.Detections.Length);
        for (int track = 0; track < work.Bank.Count; track++)
        {
            ref readonly TrackRecord record = ref work.Bank.Records[track];
            Kinematics mean = work.Bank.MeanOf(track);
            if (shapes.Expect(record.Shape, work.Sensor.Index, work.Frame, mean.X, mean.Y, work.Time) is not { } expected)
                continue;
            double bonus = record is { Confirmed: true, Doubted: false } ? ConfirmedBonus : 0;
            foreach (int m in boxed.Span)
            {
                double overlap = expected.Overlap(ShapeOf(work, m)!.Box!.Value);
                if (overlap > LeastOverlap)
                    assignment.Add(track, work.Measurements[m].Detection, -overlap - bonus);
            }
        }

        assignment.Solve();
    }

    // A box of no track: its height, against the usual one of its class, gives the distance of its near face.
    private (double X, double Y) Place(Pinhole camera, ObjectShape shape)
    {
        (Cuboid usual, ImageBox box) = (shapes.UsualSize(shape), shape.Box!.Value);
        double depth = camera.Lens.Fy * (shape.Height is > 0 and < 1e4 ? shape.Height.Value : usual.Height) / Math.Max(box.Height, 1);
        var (x, y, _) = camera.Locate(box.MiddleU, box.Bottom, depth + usual.Length / 2);
        return (x, y);
    }

    // A box of a track: it moves the track by as much as it differs from the track's own outline.
    private (double X, double Y) Correct(ScanWork work, Pinhole camera, int track, ImageBox box, double rangeSigma)
    {
        Kinematics mean = work.Bank.MeanOf(track);
        Cuboid solid = shapes.CuboidOf(work.Bank.Records[track].Shape, work.Frame, mean.X, mean.Y);
        if (camera.Outline(solid) is not { } outline)
            return (solid.X, solid.Y);

        // The bounds keep a match inside its track's gate.
        double most = 1 + 2 * rangeSigma, ratio = Math.Clamp((outline.Height + 1) / (box.Height + 1), 1 / most, most);
        return (solid.X * ratio, (solid.Y - solid.X * (box.MiddleU - outline.MiddleU) / camera.Lens.Fx) * ratio);
    }
}
