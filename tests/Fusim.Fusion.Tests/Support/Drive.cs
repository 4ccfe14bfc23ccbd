using System.Numerics;

namespace Fusim.Fusion.Tests.Support;

/// <summary>What a tracker made of a <see cref="Support.World"/>.</summary>
internal sealed record Drive(World World, Tracker Tracker, List<TrackFrame> Frames)
{
    public IEnumerable<Track> TracksAfter(double seconds) =>
        Frames.Where(frame => frame.Time.Seconds >= seconds).SelectMany(frame => frame.Tracks);

    /// <summary>
    /// From a time on, each object has one track under one id in every frame, there are no others, and the RMS errors are within limits.
    /// </summary>
    public void AssertFollows(double metres, double metresASecond, double from = 1.5)
    {
        TrackFrame[] frames = [.. Frames.Where(frame => frame.Time.Seconds >= from)];
        Assert.That(frames.Select(frame => frame.Tracks.Count), Is.Not.Empty.And.All.EqualTo(World.Objects.Length), "tracks in each frame");
        foreach (var path in World.Objects)
        {
            var nearest = frames.Select(frame => frame.Tracks.Select(track => (
                track.Id,
                Place: (new Complex(track.X, track.Y) - path(frame.Time.Seconds)).Magnitude,
                Velocity: (new Complex(track.Vx, track.Vy) - World.Velocity(path, frame.Time.Seconds)).Magnitude)).MinBy(error =>
                    error.Place)).ToArray();
            Assert.That(nearest.Select(error => error.Id).Distinct(), Has.Exactly(1).Items, "ids");
            Assert.That(Math.Sqrt(nearest.Average(error => error.Place * error.Place)), Is.LessThan(metres), "position RMSE");
            Assert.That(Math.Sqrt(nearest.Average(error => error.Velocity * error.Velocity)), Is.LessThan(metresASecond), "velocity RMSE");
        }
    }

    /// <summary>The same ids in every frame, with positions and velocities within a tolerance once moved by a turn and a shift.</summary>
    public void AssertSameAs(Drive expected, double tolerance, double turn = 0, Complex shift = default)
    {
        Assert.That(expected.TracksAfter(0), Is.Not.Empty);
        Assert.That(Frames.Select(f => f.Tracks.Select(t => t.Id)), Is.EqualTo(expected.Frames.Select(f => f.Tracks.Select(t => t.Id))));
        Complex rotation = Complex.FromPolarCoordinates(1, turn);
        double worst = TracksAfter(0).Zip(expected.TracksAfter(0)).Max(pair =>
            (new Complex(pair.First.X, pair.First.Y) - shift - new Complex(pair.Second.X, pair.Second.Y) * rotation).Magnitude
            + (new Complex(pair.First.Vx, pair.First.Vy) - new Complex(pair.Second.Vx, pair.Second.Vy) * rotation).Magnitude);
        Assert.That(worst, Is.LessThanOrEqualTo(tolerance));
    }
}

/// <summary>A fixture that runs once for each named tracker.</summary>
public sealed class EveryTrackerAttribute() : TestFixtureSourceAttribute(typeof(TrackerOptions), nameof(TrackerOptions.Names));
