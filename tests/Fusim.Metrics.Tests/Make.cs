using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Metrics.Tests;

/// <summary>Short ways to write frames of standing objects.</summary>
internal static class Make
{
    public static TruthFrame Truth(double time, params (string Id, double X, double Y)[] objects) =>
        new(Timestamp.FromSeconds(time), [.. objects.Select(item => new TruthObject(item.Id, item.X, item.Y, 0, 0))]);

    public static TrackFrame Tracks(double time, params (long Id, double X, double Y)[] tracks) =>
        new(Timestamp.FromSeconds(time), [.. tracks.Select(track => new Track(track.Id, track.X, track.Y, 0, 0))]);
}
