using Fusim.Fusion.Filtering;
using Fusim.Fusion.Lifecycle;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Sensing;
using static Fusim.Fusion.Numerics.LaneMath;

namespace Fusim.Fusion.Pipeline;

/// <summary>Predicts copies of the confirmed tracks to a time, and lists those in view. The tracks themselves do not change.</summary>
internal sealed class TrackReporter(TrackBank bank, SensorState[] sensors, Prediction prediction, int modeCount, TrackerPart[] parts)
{
    // A prediction further back than this, in seconds, would mean nothing.
    private const double FurthestBack = 10;

    private readonly SensorFrame[] frames = new SensorFrame[sensors.Length];
    private readonly Mode[] modes = new Mode[modeCount];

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
            {
                ref readonly TrackRecord record = ref bank.Records[first + lane];
                due |= record is { Confirmed: true, Hidden: false, Dead: false } && ego.Time <= record.ReportUntil ? 1 << lane : 0;
            }

            if (due != 0)
                ListBundle(b, due, ego, tracks);
        }

        tracks.Sort(static (a, b) => a.Id.CompareTo(b.Id));
    }

    private void ListBundle(int index, int due, in EgoState ego, List<Track> tracks)
    {
        Bundle bundle = bank.Bundles[index];
        bank.ModesOf(index).CopyTo(modes);
        prediction.Advance(ref bundle, modes, bank.Time, ego.Time);
        ref readonly Gaussian estimate = ref bundle.Estimate;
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
            int place = index * Lanes.Count + lane;
            ref readonly TrackRecord record = ref bank.Records[place];
            (double headingX, double headingY) = (bundle.HeadingX[lane], bundle.HeadingY[lane]);
            var track = new Track(record.Id, estimate.Mean.X[lane], estimate.Mean.Y[lane], estimate.Mean.Vx[lane], estimate.Mean.Vy[lane])
            {
                VarX = estimate.Covariance.XX[lane],
                CovXY = estimate.Covariance.YX[lane],
                VarY = estimate.Covariance.YY[lane],
                Yaw = headingX == 0 && headingY == 0 ? record.FirstYaw : Math.Atan2(headingY, headingX),
                Confidence = record.Existence,
                Sensors = record.Fed,
            };
            bool reported = true;
            foreach (TrackerPart part in parts)
                reported &= part.Describe(bank, place, ego, ref track);
            if (reported)
                tracks.Add(track);
        }
    }
}
