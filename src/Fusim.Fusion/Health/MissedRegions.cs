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

    public void Note(long track, Timestamp since, Timestamp time, (double X, double Y) place, bool isHidden)
    {
        int oldest = 0;
        for (int i = 0; i < count; i++)
        {
            if (entries[i].Track == track && since.SecondsSince(entries[i].Time) < Break)
            {
                entries[i] = new Entry(track, entries[i].Since, time, place.X, place.Y, isHidden);
                return;
            }

            oldest = entries[i].Time < entries[oldest].Time ? i : oldest;
        }

        entries[count < Capacity ? count++ : oldest] = new Entry(track, since, time, place.X, place.Y, isHidden);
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
            Box = sensor.Stated is { Type: SensorType.Camera, Intrinsics: { } lens } ? InImage(lens, entry.X, entry.Y) : null,
            Occluded = entry.IsHidden,
        };
    }

    private ImageBox InImage(CameraIntrinsics lens, double x, double y)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(sensor.Stated.Mount.PitchDeg));
        (double U, double V) Pixel(double ahead, double left, double up)
        {
            double drop = sensor.Stated.Mount.Z - up, depth = Math.Max(ahead * cos + drop * sin, 0.1);
            (double u, double v) = (lens.Cx - lens.Fx * left / depth, lens.Cy + lens.Fy * (drop * cos - ahead * sin) / depth);
            return (Math.Clamp(u, 0, lens.Width), Math.Clamp(v, 0, lens.Height));
        }

        double top = Math.Min(Pixel(x - Radius, y, Height).V, Pixel(x + Radius, y, Height).V);
        return new ImageBox(Pixel(x, y + Radius, 0).U, top, Pixel(x, y - Radius, 0).U, Pixel(x - Radius, y, 0).V);
    }

    private readonly record struct Entry(long Track, Timestamp Since, Timestamp Time, double X, double Y, bool IsHidden);
}
