using Fusim.Fusion.Filtering;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;
using static Fusim.Fusion.Numerics.LaneMath;

namespace Fusim.Fusion.Calibration;

/// <summary>
/// Corrects a sensor's mount, and takes along the tracks that it alone feeds, which would else read the step as a swerve.
/// </summary>
internal static class MountChange
{
    // A step that moves a point 50 m away by less than this many metres is left to the filter.
    private const double LeastStep = 0.03;

    public static void Apply(ScanWork work, SensorState sensor, (double X, double Y, double Yaw) correction)
    {
        SensorFrame before = sensor.FrameOn(work.Ego);
        sensor.MountCorrection = correction;
        SensorFrame after = sensor.FrameOn(work.Ego);
        if (double.Hypot(after.X - before.X, after.Y - before.Y) + 50 * Math.Abs(after.Yaw - before.Yaw) < LeastStep)
            return;
        TrackBank bank = work.Bank;
        for (int track = 0; track < bank.Count; track++)
        {
            if (bank.Records[track].Fed != 1ul << sensor.Index)
                continue;
            var (bundle, lane) = TrackBank.Place(track);
            Move(ref bank.Bundles[bundle].Estimate.Mean, lane, before, after);
            foreach (ref Mode mode in bank.ModesOf(bundle))
                Move(ref mode.Estimate.Mean, lane, before, after);
        }
    }

    // The place and the relative velocity stay the same in the sensor's frame.
    private static void Move(ref State state, int lane, in SensorFrame before, in SensorFrame after)
    {
        var (x, y) = before.ToLocal(At(state.X, lane), At(state.Y, lane));
        (At(state.X, lane), At(state.Y, lane)) = after.ToWorld(x, y);
        (double vx, double vy) = (At(state.Vx, lane) - before.Vx, At(state.Vy, lane) - before.Vy);
        (x, y) = (before.Cos * vx + before.Sin * vy, before.Cos * vy - before.Sin * vx);
        (At(state.Vx, lane), At(state.Vy, lane)) = (after.Vx + after.Cos * x - after.Sin * y, after.Vy + after.Sin * x + after.Cos * y);
    }
}
