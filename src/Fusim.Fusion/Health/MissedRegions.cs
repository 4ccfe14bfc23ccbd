using Fusim.Fusion.Estimation;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Health;

/// <summary>The latest objects that one sensor lost while others saw them.</summary>
internal sealed class MissedRegions(SensorState sensor)
{
    private const int Capacity = 16;

    // The region is drawn round a body of this radius and height, in metres.
    private const double Radius = 2.5, Height = 2;

    // Misses of one object further apart than this, in seconds, are two events.
    private const double Break = 1.5;

    private readonly Entry[] entries = new Entry[Capacity];
    private int count;

    public void Note(Timestamp time, LostObject lost)
    {
        var entry = new Entry(lost.Track, time.AddSeconds(Math.Round(-lost.Seconds, 6)), time, lost.X, lost.Y, lost.Occluded);
        int oldest = 0;
        for (int i = 0; i < count; i++)
        {
            if (entries[i].Track == entry.Track && entry.Since.SecondsSince(entries[i].Time) < Break)
            {
                entries[i] = entry with { Since = entries[i].Since };
                return;
            }

            oldest = entries[i].Time < entries[oldest].Time ? i : oldest;
        }

        entries[count < Capacity ? count++ : oldest] = entry;
    }

    public List<MissedRegion> List() => [.. entries.Take(count).OrderBy(entry => (entry.Time, entry.Track)).Select(Describe)];

    private MissedRegion Describe(Entry entry)
    {
        double range = double.Hypot(entry.X, entry.Y), bearing = Math.Atan2(entry.Y, entry.X);
        double half = Math.Asin(Math.Min(Radius / range, 1));
        return new MissedRegion
        {
            Track = entry.Track,
            Since = entry.Since,
            Time = entry.Time,
            X = entry.X,
            Y = entry.Y,
            FromDeg = double.RadiansToDegrees(bearing - half),
            ToDeg = double.RadiansToDegrees(bearing + half),
            FromRange = Math.Max(range - Radius, 0),
            ToRange = range + Radius,
            Box = sensor.Model.Camera is { } camera ? sensor.AsGiven(InImage(camera, entry.X, entry.Y)) : null,
            Occluded = entry.Occluded,
        };
    }

    private static ImageBox InImage(Pinhole camera, double x, double y)
    {
        (double U, double V) Pixel(double ahead, double left, double up) => camera.Project(ahead, left, up) is var (u, v, _)
            ? (Math.Clamp(u, camera.Bounds.Left, camera.Bounds.Right), Math.Clamp(v, camera.Bounds.Top, camera.Bounds.Bottom))
            : default;

        double top = Math.Min(Pixel(x - Radius, y, Height).V, Pixel(x + Radius, y, Height).V);
        return new ImageBox(Pixel(x, y + Radius, 0).U, top, Pixel(x, y - Radius, 0).U, Pixel(x - Radius, y, 0).V);
    }

    private readonly record struct Entry(long Track, Timestamp Since, Timestamp Time, double X, double Y, bool Occluded);
}
