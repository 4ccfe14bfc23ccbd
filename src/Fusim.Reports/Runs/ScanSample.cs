using System.Text.Json;
using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Reports.Html;

namespace Fusim.Reports.Runs;

/// <summary>The scans that the kept frames show, as places on the ground. Too many detections thin the frames further.</summary>
internal sealed class ScanSample(IReadOnlyList<Sensor> sensors, FrameSample frames, double period)
{
    // A place takes about 16 bytes, and a scan as much again as three places.
    public const int MostPlaces = 200_000;
    private const int PlacesOfAScan = 3;

    private readonly Dictionary<string, int> indices = sensors.Select((sensor, i) => KeyValuePair.Create(sensor.Id, i)).ToDictionary();
    private readonly GroundPlace[] ground = [.. sensors.Select(sensor => new GroundPlace(sensor))];
    private readonly List<Kept> scans = [];
    private long places;

    /// <summary>Whether a single frame had too many detections to show them all.</summary>
    public bool Cropped { get; private set; }

    public IEnumerable<long> Nanoseconds => scans.Select(scan => scan.Time.Nanoseconds);

    public void Offer(in Scan scan)
    {
        int sensor = indices[scan.Sensor];
        if (Cropped || !IsShown(sensor, scan.Time))
            return;

        var detections = scan.Detections.Span[..Math.Min(scan.Detections.Length, MostPlaces)];
        var points = new double[2 * detections.Length];
        for (int i = 0; i < detections.Length; i++)
            (points[2 * i], points[2 * i + 1]) = ground[sensor].Of(detections[i]);
        scans.Add(new Kept(sensor, scan.Time, points, sensors[sensor].Type == SensorType.Camera ? Pixels(detections) : []));
        places += scans[^1].Places;
        while (places > MostPlaces && frames.Frames.Count > 1)
        {
            frames.Halve();
            scans.RemoveAll(kept => !IsShown(kept.Sensor, kept.Time));
            places = scans.Sum(kept => kept.Places);
        }

        Cropped = places > MostPlaces;
    }

    public void Write(Utf8JsonWriter json, PageClock clock, EgoPoses ego) => json.Key("scans").Objects(scans, scan =>
    {
        var mount = sensors[scan.Sensor].Mount;
        var frame = SensorFrame.On(ego.At(scan.Time), mount.X, mount.Y, double.DegreesToRadians(mount.YawDeg));
        json.WriteNumber("sensor", scan.Sensor);
        clock.Write(json.Key("time"), scan.Time);
        json.WriteStartArray("points");
        for (int i = 0; i < scan.Points.Length; i += 2)
        {
            var (x, y) = frame.ToWorld(scan.Points[i], scan.Points[i + 1]);
            if (!double.IsFinite(x + y))
                continue;
            json.Fixed(x, 2);
            json.Fixed(y, 2);
        }

        json.WriteEndArray();
        if (scan.Pixels.Length > 0)
            json.Key("pixels").Array(scan.Pixels, pixel => json.Fixed(pixel, 0));
    });

    private static float[] Pixels(ReadOnlySpan<Detection> detections)
    {
        var pixels = new List<float>(6 * detections.Length);
        foreach (ref readonly var detection in detections)
        {
            var box = detection.Shape?.Box ?? new ImageBox(double.NaN, double.NaN, double.NaN, double.NaN);
            pixels.AddRange((float)detection[0], (float)detection[1], (float)box.Left, (float)box.Top, (float)box.Right, (float)box.Bottom);
        }

        return [.. pixels];
    }

    // A frame shows the scans of the output period before it, or of the sensor's own period if that is longer.
    private bool IsShown(int sensor, Timestamp time)
    {
        var kept = frames.Frames;
        int low = 0, high = kept.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = kept[middle].Time < time ? (middle + 1, high) : (low, middle);
        }

        bool betweenNeighbours = frames.Stride == 1 && low > 0;
        return low < kept.Count && (betweenNeighbours || kept[low].Time.SecondsSince(time) < Math.Max(period, 1 / sensors[sensor].RateHz));
    }

    /// <summary>Points are x, y... in the sensor's frame. A camera's pixels are u, v and the four sides of the box, for each.</summary>
    private sealed record Kept(int Sensor, Timestamp Time, double[] Points, float[] Pixels)
    {
        public int Places => (Points.Length / 2) + (Pixels.Length / 3) + PlacesOfAScan;
    }
}
