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
        for (int b = 0; b < bank.Bundles.Count; b++)
        {
            int first = b * Lanes.Count, due = 0;
            for (int lane = 0; lane < Lanes.Count && first + lane < bank.Count; lane++)
                due |= manager.IsReported(bank.Records[first + lane], ego.Time) ? 1 << lane : 0;
            if (due != 0)
                ListBundle(b, due, ego, tracks);
        }

        tracks.Sort(static (a, b) => a.Id.CompareTo(b.Id));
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
            var track = new Track(record.Id, estimate.Mean.X[lane], estimate.Mean.Y[lane], vx[lane], vy[lane])
            {
                VarX = estimate.Covariance.XX[lane],
                CovXY = estimate.Covariance.YX[lane],
                VarY = estimate.Covariance.YY[lane],
                VarVx = estimate.Covariance.VxVx[lane],
                CovVxVy = estimate.Covariance.VyVx[lane],
                VarVy = estimate.Covariance.VyVy[lane],
                Ax = ax[lane],
                Ay = ay[lane],
                YawRate = yawRate[lane],
                Age = Math.Max(ego.Time.SecondsSince(record.Born), 0),
                IsTentative = !manager.IsConfirmedReport(record),
                Yaw = headingX == 0 && headingY == 0 ? record.FirstYaw : Math.Atan2(headingY, headingX),
                Confidence = record.Existence,
                Sensors = record.Contributors,
            };
            tracks.Add(record.Shape.IsEmpty ? track : shapes.Describe(record.Shape, ego, track));
        }
    }
}
