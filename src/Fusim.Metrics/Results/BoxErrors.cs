using Fusim.Fusion;
using Fusim.Metrics.Frames;
using Fusim.Simulation;

namespace Fusim.Metrics;

/// <summary>How a track's box differs from its object's. Each error is NaN where either lacks what it needs.</summary>
/// <param name="Length">Metres.</param>
/// <param name="Width">Metres.</param>
/// <param name="Heading">Radians, within ±90°: a box that faces backwards covers the same ground.</param>
/// <param name="NearestSquared">Square metres between the two boxes' points nearest to the ego. A track with no size is a point.</param>
internal readonly record struct BoxErrors(double Length, double Width, double Heading, double NearestSquared)
{
    public static BoxErrors Of(in TruthObject truth, in Track track, (double X, double Y) ego)
    {
        // A file with neither a yaw nor a velocity leaves the track's yaw at 0.
        double? trackYaw = track.Shape?.Yaw ?? (track.Yaw == 0 && double.IsNaN(track.Vx) ? null : track.Yaw);
        double turn = (trackYaw - (truth.Yaw ?? truth.Shape?.Yaw)) ?? double.NaN, nearest = double.NaN;
        if (truth.Shape is { Length: not null, Width: not null })
        {
            var (real, estimated) = (GroundBox.Of(truth).NearestTo(ego.X, ego.Y), GroundBox.Of(track).NearestTo(ego.X, ego.Y));
            double dx = estimated.X - real.X, dy = estimated.Y - real.Y;
            nearest = dx * dx + dy * dy;
        }

        return new(
            (track.Shape?.Length - truth.Shape?.Length) ?? double.NaN,
            (track.Shape?.Width - truth.Shape?.Width) ?? double.NaN,
            turn - Math.PI * Math.Round(turn / Math.PI),
            nearest);
    }
}
