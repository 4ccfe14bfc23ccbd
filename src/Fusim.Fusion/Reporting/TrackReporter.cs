using Fusim.Fusion.Filtering;
using Fusim.Fusion.Management;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;
using Fusim.Fusion.Updating;

namespace Fusim.Fusion.Reporting;

/// <summary>Predicts copies of the reported tracks to a time, and lists those in view. The tracks themselves do not change.</summary>
internal sealed class TrackReporter(
    SensorState[] sensors, TrackBank bank, Filter filter, Predictor predictor, TrackManager manager, ShapeReporter shapes)
{
    // A prediction further back than this, in seconds, would mean nothing.
    private const double FurthestBack = 10;

    private readonly SensorFrame[] frames = new SensorFrame[sensors.Length];
    private readonly Mode[] modes = new Mode[filter.ModeCount];

    public void List(in EgoState ego, List<Track> tracks)
    {
        tracks.Clear();
        if (bank.Time.SecondsSince(ego.Time) > FurthestBack)
            return;
        for (int s = 0; s < sensors.Length; s++)
            frames[s] = sensors[s].FrameOn(ego);
        for (int track = 0; track < bank.Extents.Count; track++)
        {
            if (manager.IsReported(bank.Records[track], ego.Time))
                ListBox(track, ego, tracks);
        }

        for (int b = 0; !bank.HasExtents && b < bank.Bundles.Count; b++)
        {
            int first = b * Lanes.Count, due = 0;
            for (int lane = 0; lane < Lanes.Count && first + lane < bank.Count; lane++)
                due |= manager.IsReported(bank.Records[first + lane], ego.Time) ? 1 << lane : 0;
            if (due != 0)
                ListBundle(b, due, ego, tracks);
        }

        tracks.Sort(static (a, b) => a.Id.CompareTo(b.Id));
    }

    private Track Describe(in TrackRecord record, in EgoState ego, double x, double y, double vx, double vy) => new(record.Id, x, y, vx, vy)
    {
        Age = Math.Max(ego.Time.SecondsSince(record.Born), 0),
        IsTentative = !manager.IsConfirmedReport(record),
        Confidence = TrackManager.Confidence(record),
        Sensors = record.Contributors,
    };

    private void ListBox(int index, in EgoState ego, List<Track> tracks)
    {
        Extent extent = bank.Extents[index];
        predictor.Advance(ref extent, bank.Time, ego.Time);
        ref readonly BoxEstimate box = ref extent.Box;
        (BoxVector mean, Footprint footprint, bool isInView) = (box.Mean, box.Footprint, false);
        for (int s = 0; s < sensors.Length; s++)
            isInView |= frames[s].ToLocal(mean.X, mean.Y) is var (x, y) && sensors[s].View.Margin(x, y) >= 0;
        if (!isInView)
            return;
        ref readonly TrackRecord record = ref bank.Records[index];
        var ((varX, covXY, varY), (varVx, covVxVy, varVy)) = (box.PositionCovariance, box.VelocityCovariance);
        Track track = Describe(record, ego, mean.X, mean.Y, mean.Vx, mean.Vy) with
        {
            VarX = varX + record.LastingVariance,
            CovXY = covXY,
            VarY = varY + record.LastingVariance,
            VarVx = varVx,
            CovVxVy = covVxVy,
            VarVy = varVy,
            Ax = mean.Acceleration * footprint.Cos - mean.YawRate * mean.Vy,
            Ay = mean.Acceleration * footprint.Sin + mean.YawRate * mean.Vx,
            YawRate = mean.YawRate,
            Yaw = Wrap(mean.Yaw + (extent.IsReversed ? Math.PI : 0)),
            LengthSigma = Math.Sqrt(box.LengthVariance),
            WidthSigma = Math.Sqrt(box.WidthVariance),
            YawSigma = Math.Sqrt(box.YawVariance),
        };
        tracks.Add(shapes.Describe(record.Shape, ego, track, (mean.Length, mean.Width)));
    }

    private void ListBundle(int index, int due, in EgoState ego, List<Track> tracks)
    {
        Bundle bundle = bank.Bundles[index];
        bank.ModesOf(index).CopyTo(modes);
        predictor.Advance(ref bundle, modes, bank.Time, ego.Time);
        ref readonly Gaussian estimate = ref bundle.Estimate;
        var (ax, ay) = filter.Acceleration(estimate.Mean);

        // ω = (v × a) / |v|², which means nothing below a walking pace.
        (Lanes vx, Lanes vy) = (estimate.Mean.Vx, estimate.Mean.Vy);
        Lanes yawRate = (vx * ay - vy * ax) / Max(Fma(vx, vx, vy * vy), Lanes.One);
        Lanes margin = All(double.NegativeInfinity);
        for (int s = 0; s < sensors.Length; s++)
        {
            var (x, y) = frames[s].ToLocal(estimate.Mean.X, estimate.Mean.Y);
            margin = Max(margin, sensors[s].View.Margin(x, y));
        }

        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            if ((due >> lane & 1) == 0 || !(margin[lane] >= 0))
                continue;
            ref readonly TrackRecord record = ref bank.Records[index * Lanes.Count + lane];
            (double headingX, double headingY) = (bundle.HeadingX[lane], bundle.HeadingY[lane]);
            Track track = Describe(record, ego, estimate.Mean.X[lane], estimate.Mean.Y[lane], vx[lane], vy[lane]) with
            {
                VarX = estimate.Covariance.XX[lane] + record.LastingVariance,
                CovXY = estimate.Covariance.YX[lane],
                VarY = estimate.Covariance.YY[lane] + record.LastingVariance,
                VarVx = estimate.Covariance.VxVx[lane],
                CovVxVy = estimate.Covariance.VyVx[lane],
                VarVy = estimate.Covariance.VyVy[lane],
                Ax = ax[lane],
                Ay = ay[lane],
                YawRate = yawRate[lane],
                Yaw = headingX == 0 && headingY == 0 ? record.FirstYaw : Math.Atan2(headingY, headingX),
            };
            tracks.Add(record.Shape.IsEmpty ? track : shapes.Describe(record.Shape, ego, track, null));
        }
    }
}
