using Fusim.Fusion.Association;
using Fusim.Fusion.Filtering;
using Fusim.Fusion.Measuring;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Updating;

/// <summary>Starts and updates the tracks that are boxes.</summary>
internal sealed class BoxUpdate(TrackBank bank, Visibility visibility, TrackShapes shapes, MeasurementNoise noise)
{
    // The sigma of a new box's acceleration, and the share of standing boxes that are across the road of a slow ego.
    private const double FirstAcceleration = 1, TurnedShare = 0.3;

    // The weight of one scan in a track's running mean of NIS.
    private const double SurpriseRate = 0.1;

    private const double RepeatSeconds = 0.3;

    // The sigmas in m/s of the velocity of a detector's new box, along its heading and across.
    private const double ForwardSigma = 10, SidewaysSigma = 1;

    // A pass is straight below this yaw rate, this sigma of the heading and this running NIS.
    private const double StraightYawRate = 0.08, StraightYawSigma = 0.04, StraightSurprise = 9;

    private readonly Buffer<(int Track, double First, double Second, int Measurement)> order = new();

    /// <summary>Makes boxes of tracks that were points. The point is taken as some part of its object.</summary>
    public void Convert(in SensorScan scan)
    {
        bank.AddExtents();
        for (int track = 0; track < bank.Count; track++)
        {
            (Kinematics mean, ShapeMemory memory) = (bank.MeanOf(track), bank.Records[track].Shape);
            ref Extent extent = ref Blank(track, scan.Time, mean.Vx, mean.Vy, bank.VelocityCovarianceOf(track) + Symmetric2.Round(0.5));
            double yaw = memory.YawLead > 0 ? memory.Yaw : BoxLayout.AlongRoad(extent.Box, scan.Ego.Yaw);
            extent.MayBeScenery = bank.Records[track] is { HasEchoed: true, HasMoved: false, SceneryScore: >= 0 };
            BoxLayout.Lay(ref extent, LabelOf(track), mean.X, mean.Y, yaw);
            var place = new Place(mean.X, mean.Y, bank.PositionCovarianceOf(track) + Symmetric2.Round(1));
            if (memory.Sizes > 0)
                BoxLayout.Anchor(ref extent.Box, scan, place, ReferencePoint.VisibleBox, (memory.Length, memory.Width));
            else
                BoxLayout.Anchor(ref extent.Box, scan, place, ReferencePoint.Outline, null);
            bank.Mirror(track);
        }
    }

    public void Start(in SensorScan scan, int track, in Measurement measurement, in Birth birth)
    {
        double across = Math.Min(birth.AcrossSigma, 4 * birth.KeepingSigma);
        ref Extent extent = ref Blank(track, scan.Time, birth.Vx, birth.Vy,
            Symmetric2.Along(birth.AxisX, birth.AxisY, birth.AlongSigma, across));
        extent.IsScored = scan.Sensor.Estimate.IsSharpestDetector;
        FaceForward(scan, ref extent, scan.DetectionOf(measurement), birth.AlongSigma);
        extent.TurnedShare = TurnedShare * (birth.KeepingSigma / birth.AcrossSigma + 0.02);
        extent.MayBeScenery = scan.Sensor.Estimate.SeesScenery && scan.Sensor.Model.IsStanding(measurement);
        (extent.Box.Mean.X, extent.Box.Mean.Y) = (measurement.X, measurement.Y);
        BoxModel.Move(ref extent.Box, scan, measurement);
        (ReferencePoint? point, ObjectShape? shape) = (scan.PointOf(measurement), scan.DetectionOf(measurement).Shape);
        double yaw = BoxLayout.AlongRoad(extent.Box, Math.Atan2(birth.AxisY, birth.AxisX));
        if (shape is { Yaw: { } given, Length: > 1 } && double.IsFinite(given))
        {
            bool isSide = point != ReferencePoint.VisibleBox || shape.Length > 3;
            yaw += Math.IEEERemainder(given + scan.Frame.Yaw - yaw, isSide ? Math.PI : Math.PI / 2);
        }

        BoxLayout.Lay(ref extent, LabelOf(track), measurement.X, measurement.Y, yaw);
        var place = new Place(measurement.X, measurement.Y, scan.Sensor.Model.PlaceCovariance(measurement));
        if (scan.IsImageBox(measurement) || point is null or ReferencePoint.Centre || scan.Sensor.Model is CustomModel)
            BoxModel.Apply(ref extent.Box, scan, measurement with { Size = Math.Min(measurement.Size, 2) }, ReferencePoint.Centre, 0);
        else
            BoxLayout.Anchor(ref extent.Box, scan, place, point.Value,
                point == ReferencePoint.VisibleBox ? BoxLayout.Seen(shape, scan.Frame.Yaw - yaw) : null);
        BoxSizes.Settle(scan, ref extent, LabelOf(track));
        bank.Mirror(track);
    }

    public void Update(in SensorScan scan, Associations associations)
    {
        // In order of their values, since bounds do not commute and the order of a scan's rows must not matter.
        order.Clear();
        for (int m = 0; m < associations.Measurements.Count; m++)
        {
            if (associations.TrackOfMeasurement[m] is >= 0 and var track)
                order.Add() = (track, associations.Measurements[m].Values[0], associations.Measurements[m].Values[1], m);
        }

        order.Span.Sort();
        for (int i = 0; i < order.Count;)
        {
            int track = order[i].Track;
            ref Extent extent = ref bank.Extents[track];
            bool isLonger = associations.PairOf(track).IsWidened;
            if ((isLonger && !IsRepeated(ref extent, scan.Time)) || IsOutdone(scan, track))
            {
                i++;
                continue;
            }

            if (isLonger)
                BoxSizes.Stretch(ref extent.Box, associations.MeasurementOf(track));
            extent.Box.Begin();
            if (scan.Sensor.Estimate.IsSharpestDetector && !extent.IsScored)
            {
                // What a vague detector took for motion was mostly its error in range.
                if (!bank.Records[track].HasEchoed)
                    FaceForward(scan, ref extent, scan.DetectionOf(associations.MeasurementOf(track)), 0);
                extent.IsScored = true;
            }

            extent.MayBeScenery &= scan.Sensor.Model.HasEchoes && extent.TopSpeed < 1;
            for (; i < order.Count && order[i].Track == track; i++)
            {
                double yaw = extent.Box.Mean.Yaw;
                Apply(scan, ref extent, track, associations.Measurements[order[i].Measurement], isLonger);
                extent.Box.TurnDoubt(yaw);
                BoxSizes.KeepPossible(ref extent.Box);
            }

            if (extent.Box.Values > 0)
                extent.Surprise += SurpriseRate * (Math.Min(extent.Box.Nis / extent.Box.Values, 12) - extent.Surprise);
            BoxHeading.Recover(scan, ref extent);
            BoxHeading.FollowVelocity(scan, ref extent, LabelOf(track));
            BoxSizes.Settle(scan, ref extent, LabelOf(track));
            bank.Mirror(track);
        }
    }

    /// <summary>Cuts a track's box back so that it ends at a place, along whichever axis costs less.</summary>
    public void Exclude(int track, in Footprint other)
    {
        ref BoxEstimate box = ref bank.Extents[track].Box;
        Footprint own = box.Footprint;
        var (u, w) = own.ToLocal(other.X, other.Y);
        var (along, across) = own.Overlap(other);
        bool isEnd = along / own.HalfLength < across / own.HalfWidth;
        (double x, double y) = isEnd ? (Math.Sign(u) * own.Cos, Math.Sign(u) * own.Sin) : (-Math.Sign(w) * own.Sin, Math.Sign(w) * own.Cos);
        double overlap = Math.Min(isEnd ? along : across, isEnd ? own.HalfLength : own.HalfWidth);
        var direction = new BoxVector { X = x / 2, Y = y / 2, Length = isEnd ? 1 : 0, Width = isEnd ? 0 : 1 };
        box.Mean.Add(direction, -Math.Max(overlap, 0));
        box.Widen(direction, overlap * overlap / 4);
        bank.Mirror(track);
    }

    /// <summary>Lets a track's box grow towards a place that turned out to be part of it.</summary>
    public void Include(int track, double x, double y)
    {
        bank.Extents[track].Box.Lengthen(x, y);
        bank.Mirror(track);
    }

    // A detector knows which way a vehicle points, and it drives that way or backs up.
    private static void FaceForward(in SensorScan scan, ref Extent extent, in Detection detection, double speedSigma)
    {
        if (!scan.IsScoredBox(detection) || ObjectClass.Of(detection.Shape!.Class).Walks || !double.IsFinite(detection.Shape.Yaw!.Value))
            return;
        var (sin, cos) = Angle.SinCos(detection.Shape.Yaw.Value + scan.Frame.Yaw);
        SetVelocity(ref extent.Box, 0, 0, Symmetric2.Along(cos, sin, Math.Max(speedSigma, ForwardSigma), SidewaysSigma));
        extent.IsAligned = false;
    }

    private static void SetVelocity(ref BoxEstimate box, double vx, double vy, in Symmetric2 covariance)
    {
        ref BoxMatrix p = ref box.Covariance;
        box.Reset(BoxPart.Vx, vx, covariance.XX);
        box.Reset(BoxPart.Vy, vy, covariance.YY);
        p[BoxPart.Vx].Vy = p[BoxPart.Vy].Vx = covariance.XY;
    }

    // A detector's errors last, so they do not average out, and a vague one has nothing to add where a sharp one sees.
    // People stand closer together than it can tell apart, so it does not move them after a miss either.
    private bool IsOutdone(in SensorScan scan, int track) =>
        scan.Sensor.Estimate.HasSharperRival && bank.Extents[track].IsScored
        && (bank.Records[track].DetectorMisses == 0 || bank.Extents[track].Class.Walks)
        && bank.MeanOf(track) is var mean && visibility.IsInDetectorsView(scan, mean.X, mean.Y);

    // One detection beyond a box's end may be clutter, and a box that is too long is seldom put right. So it takes two.
    private static bool IsRepeated(ref Extent extent, Timestamp time)
    {
        bool isRepeated = extent.SeenBeyond is { } last && time.SecondsSince(last) < RepeatSeconds;
        extent.SeenBeyond = time;
        return isRepeated;
    }

    private Label LabelOf(int track) => new(shapes.LabelOf(bank.Records[track].Shape), bank.Records[track].Shape.ClassLead);

    private ref Extent Blank(int track, Timestamp time, double vx, double vy, in Symmetric2 velocity)
    {
        ref Extent extent = ref bank.Extents[track];
        extent = new Extent { Updated = time, Surprise = 1, TurnedShare = TurnedShare };
        ref BoxMatrix p = ref extent.Box.Covariance;
        SetVelocity(ref extent.Box, vx, vy, velocity);
        (p[BoxPart.Acceleration].Acceleration, p[BoxPart.YawRate].YawRate) = (FirstAcceleration * FirstAcceleration,
            BoxLayout.FirstYawRate * BoxLayout.FirstYawRate);
        return ref extent;
    }

    private void Apply(in SensorScan scan, ref Extent extent, int track, Measurement measurement, bool isLonger)
    {
        var (yaw, yawVariance) = (extent.Box.Mean.Yaw, extent.Box.YawVariance);
        if (scan.IsImageBox(measurement))
        {
            ImageBox seen = scan.DetectionOf(measurement).Shape!.Box!.Value;
            SilhouetteModel.Apply(ref extent.Box, scan, seen, extent.Class.Height, visibility.ClearCorners(track), isUpdate: true);
            if (!extent.IsAligned)
                extent.Box.Impose(BoxPart.Yaw, yaw, yawVariance);
            return;
        }

        MeasurementNoise.Scale(ref measurement, Updater.NoiseFactor(bank.Records[track], noise.CorrelationFactor(scan.Sensor)));
        ref BoxEstimate box = ref extent.Box;
        var (length, width) = ((box.Mean.Length, box.LengthVariance), (box.Mean.Width, box.WidthVariance));
        double clearance = new BoxFaces(box, scan.Frame, 0).Clearance(box, 0);
        bool isPassing = Math.Abs(box.Mean.YawRate) < StraightYawRate && extent.Surprise < StraightSurprise
            && box.YawVariance < StraightYawSigma * StraightYawSigma && clearance < 3 + 2 * Math.Sqrt(length.Item2);
        ReferencePoint? point = scan.PointOf(measurement);
        BoxModel.Apply(ref box, scan, measurement, point, visibility.ClearCorners(track, point));

        // One point a scan cannot tell how a standing box is turned.
        if (!extent.IsAligned && point is ReferencePoint.Nearest or ReferencePoint.VisibleMiddle or null)
            box.Impose(BoxPart.Yaw, yaw, yawVariance);

        // The nearest point shows a size only as it changes ends. That can be told from a swerve only in a straight pass alongside.
        if (point is ReferencePoint.Nearest or null)
            box.Impose(BoxPart.Width, width.Item1, width.Item2);
        if (!isLonger && (point is null || (point == ReferencePoint.Nearest && !isPassing)))
            box.Impose(BoxPart.Length, length.Item1, length.Item2);
    }
}
