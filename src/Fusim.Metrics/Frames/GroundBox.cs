using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Metrics.Frames;

/// <summary>An object's or a track's footprint in the world. A size that is not known is 0, so a box with none is a point.</summary>
internal readonly record struct GroundBox(double X, double Y, double Yaw, double Length, double Width)
{
    /// <summary>No part of it is further than this from its centre.</summary>
    public double Radius => Math.Sqrt(Length * Length + Width * Width) / 2;

    public static GroundBox Of(in TruthObject truth) =>
        new(truth.X, truth.Y, truth.Yaw ?? truth.Shape?.Yaw ?? 0, truth.Shape?.Length ?? 0, truth.Shape?.Width ?? 0);

    public static GroundBox Of(in Track track) =>
        new(track.X, track.Y, track.Shape?.Yaw ?? track.Yaw, track.Shape?.Length ?? 0, track.Shape?.Width ?? 0);

    /// <summary>Its point that is nearest to another, which is that point itself if it is inside.</summary>
    public (double X, double Y) NearestTo(double x, double y)
    {
        if (Length == 0 && Width == 0)
            return (X, Y);
        var (sin, cos) = Math.SinCos(Yaw);
        double along = Math.Clamp(cos * (x - X) + sin * (y - Y), -Math.Abs(Length) / 2, Math.Abs(Length) / 2);
        double across = Math.Clamp(cos * (y - Y) - sin * (x - X), -Math.Abs(Width) / 2, Math.Abs(Width) / 2);
        return (X + cos * along - sin * across, Y + sin * along + cos * across);
    }

    /// <summary>Metres from its outline to a point; 0 inside.</summary>
    public double DistanceTo(double x, double y)
    {
        var nearest = NearestTo(x, y);
        return double.Hypot(x - nearest.X, y - nearest.Y);
    }
}
