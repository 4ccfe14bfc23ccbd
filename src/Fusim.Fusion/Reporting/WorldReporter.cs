using System.Runtime.InteropServices;
using Fusim.Fusion.Ego;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Reporting;

/// <summary>Takes listed tracks from the tracking frame to the world, and adds the ego's own uncertainty to theirs.</summary>
internal static class WorldReporter
{
    /// <param name="ego">The estimate of the ego.</param>
    /// <param name="pose">In the tracking frame, at the tracks' time.</param>
    /// <param name="tracks">They are changed in place.</param>
    public static void ToWorld(EgoEstimator ego, in EgoState pose, List<Track> tracks)
    {
        SensorFrame? frame = ego.Frame.At(pose.Time);
        if (frame is null && !ego.IsUncertain)
            return;
        var (egoX, egoY) = frame?.ToWorld(pose.X, pose.Y) ?? (pose.X, pose.Y);
        foreach (ref Track track in CollectionsMarshal.AsSpan(tracks))
        {
            track = frame is { } moved ? Move(track, moved) : track;
            Symmetric2 own = ego.Covariance(track.X - egoX, track.Y - egoY);
            track = track with { VarX = track.VarX + own.XX, CovXY = track.CovXY + own.XY, VarY = track.VarY + own.YY };
        }
    }

    private static Track Move(in Track track, in SensorFrame frame)
    {
        SensorFrame turn = frame with { X = 0, Y = 0 };
        var ((x, y), (vx, vy), (ax, ay)) = (frame.ToWorld(track.X, track.Y), turn.ToWorld(track.Vx, track.Vy),
            turn.ToWorld(track.Ax, track.Ay));
        Symmetric2 position = new Symmetric2(track.VarX, track.CovXY, track.VarY).Turned(frame.Cos, frame.Sin);
        Symmetric2 velocity = new Symmetric2(track.VarVx, track.CovVxVy, track.VarVy).Turned(frame.Cos, frame.Sin);
        return track with
        {
            X = x,
            Y = y,
            Vx = vx,
            Vy = vy,
            Ax = ax,
            Ay = ay,
            VarX = position.XX,
            CovXY = position.XY,
            VarY = position.YY,
            VarVx = velocity.XX,
            CovVxVy = velocity.XY,
            VarVy = velocity.YY,
            Yaw = Wrap(track.Yaw + frame.Yaw),
            Shape = track.Shape is { Yaw: { } yaw } shape ? shape with { Yaw = Wrap(yaw + frame.Yaw) } : track.Shape,
        };
    }
}
