using Fusim.Fusion.Filtering;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Updating;

/// <summary>
/// When a sensor's mount correction changes, takes along the tracks that it alone detects, which would else read the step as a swerve.
/// The bank knows the corrections that its tracks were made with, so a rewind to before a change makes the move again.
/// </summary>
internal static class MountChange
{
    // A step that moves a point 50 m away by less than this many metres is left to the filter.
    private const double LeastStep = 0.03;

    public static void Follow(TrackBank bank, SensorState[] sensors, in EgoState ego)
    {
        foreach (SensorState sensor in sensors)
        {
            if (bank.Mounts[sensor.Index] != sensor.Estimate.MountCorrection)
                Follow(bank, sensor, ego);
        }
    }

    private static void Follow(TrackBank bank, SensorState sensor, in EgoState ego)
    {
        (SensorFrame before, SensorFrame after) = (sensor.FrameOn(ego, bank.Mounts[sensor.Index]), sensor.FrameOn(ego));
        bank.Mounts[sensor.Index] = sensor.Estimate.MountCorrection;
        if (double.Hypot(after.X - before.X, after.Y - before.Y) + 50 * Math.Abs(after.Yaw - before.Yaw) < LeastStep)
            return;
        for (int track = 0; track < bank.Count; track++)
        {
            if (bank.Records[track].Contributors != sensor.Bit)
                continue;
            var (bundle, lane) = TrackBank.Place(track);
            Move(ref bank.Bundles[bundle].Estimate.Mean, lane, before, after);
            foreach (ref Mode mode in bank.ModesOf(bundle))
                Move(ref mode.Estimate.Mean, lane, before, after);
            if (!bank.HasExtents)
                continue;
            ref BoxVector box = ref bank.Extents[track].Box.Mean;
            (box.X, box.Y, box.Vx, box.Vy) = bank.MeanOf(track);
            box.Yaw += after.Yaw - before.Yaw;
        }
    }

    // The place and the relative velocity stay the same in the sensor's frame.
    private static void Move(ref State state, int lane, in SensorFrame before, in SensorFrame after)
    {
        var (x, y) = before.ToLocal(At(state.X, lane), At(state.Y, lane));
        (At(state.X, lane), At(state.Y, lane)) = after.ToWorld(x, y);
        (x, y) = before.TurnToLocal(At(state.Vx, lane) - before.Vx, At(state.Vy, lane) - before.Vy);
        (At(state.Vx, lane), At(state.Vy, lane)) = (after.Vx + after.Cos * x - after.Sin * y, after.Vy + after.Sin * x + after.Cos * y);
    }
}
