using System.Runtime.Intrinsics;
using Fusim.Fusion.Estimation;
using Fusim.Fusion.Measuring;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Consistency;

/// <summary>
/// Follows one object through a sensor's scans for about half a second, by a straight line through its positions alone. No track can
/// judge a velocity, since a wrong one spoils each track from its first scan.
/// </summary>
internal struct VelocityProbe
{
    private const double Seconds = 0.42;
    private const int LeastReadings = 5, MostMisses = 2, MostWindows = 4;

    // The sigmas of an unknown relative speed in m/s and of an acceleration in m/s², and the gate on the next position.
    private const double FirstSpeed = 20, Acceleration = 4, Gate = 11;

    // Positions that scatter about the line by more than so many variances are of several objects.
    private const double MostScatter = 3;

    // Metres within which two returns may be of one object, and within which an object may be alongside.
    private const double ObjectMetres = 4, PassingMetres = 15;

    // How many times the variance of the slope is too small for a sensor whose errors last.
    private const double SmoothedFactor = 3;

    private Timestamp start;
    private double count, sumT, sumTT, firstT, latestT;
    private int misses, windows;

    // Of the two positions less their first readings, and of the raw velocities.
    private Vector128<double> origin, sumP, sumTP, sumPP, sumRaw;
    private Reading middle, latest, boundary;
    private Window? before;

    public readonly bool IsActive => count > 0 || before is not null;

    public void Start(in SensorScan scan, int detection, ReadOnlySpan<Detection> raw)
    {
        this = new() { start = scan.Time.AddSeconds(-scan.Shift), origin = Position(scan.Detections.Span[detection]) };
        Add(0, default, raw[detection], scan.Ego);
    }

    /// <summary>Takes the detection that continues the line, and returns its index or -1.</summary>
    public int Follow(in SensorScan scan, ReadOnlySpan<Detection> raw)
    {
        double t = scan.Time.SecondsSince(start) - scan.Shift;
        var (predicted, lead, doubt) = Predict(t);
        double metres = count > 1 || before is not null ? Acceleration * lead * lead / 2 : FirstSpeed * t;
        var (along, across) = scan.Sensor.Model.Change(Math.Max(origin[0], 1), metres, metres);
        Vector128<double> variance = Noise(scan.Sensor) * (1 + doubt);
        (double first, double second) = (1 / (variance[0] + along * along), 1 / (variance[1] + across * across));
        (double x, double y) = (origin[0] + predicted[0], origin[1] + predicted[1]);
        (int best, int candidates) = (-1, 0);
        ReadOnlySpan<Detection> detections = lead > 0 ? scan.Detections.Span : [];
        for (int d = 0; d < detections.Length; d++)
        {
            double dx = detections[d][0] - x, distance = dx * dx * first;
            if (distance < Gate && scan.Sensor.Model.Residual(1, detections[d][1], y) is var dy && distance + dy * dy * second < Gate)
                (best, candidates) = (d, candidates + 1);
        }

        // A line that has a choice may hop between two objects, and then has any slope.
        if (candidates > 1 || (best >= 0 && MaySlide(scan, best)))
        {
            this = default;
        }
        else if (best >= 0 && !double.IsNaN(raw[best][2]))
        {
            ref readonly Detection found = ref detections[best];
            Add(t, Vector128.Create(found[0] - origin[0], scan.Sensor.Model.Residual(1, found[1], origin[1])), raw[best], scan.Ego);
        }
        else if (++misses > (count > 2 || before is not null ? MostMisses : 0) || t > 6 * Seconds)
        {
            this = default;
        }
        return best;
    }

    /// <summary>Ends the probe if it has gone on long enough, with a sample if the line fits.</summary>
    public VelocitySample? Finish(in SensorScan scan)
    {
        if (count < LeastReadings || misses > 0 || latestT - firstT < Seconds)
            return null;
        (double readings, double spread, Vector128<double> slope) = (count, sumTT - sumT * sumT / count, Slope);
        Vector128<double> scatter = (sumPP - sumP * sumP / readings - slope * slope * spread) / (readings - 2), noise = Noise(scan.Sensor);
        if (!Vector128.LessThanAll(scatter, noise * MostScatter))
        {
            this = default;
            return null;
        }
        Vector128<double> variance = Vector128.Max(scatter, noise) * (Correlation(scan.Sensor, SmoothedFactor) / spread);

        var window = new Window(start.AddSeconds(sumT / readings), origin + sumP / readings, sumRaw / readings, noise / readings, slope);
        VelocitySample sample = before is { } last ? Between(scan.Sensor, last, window) : Sample(scan.Sensor, window, variance, middle);

        // It goes on with the same object, since the step from one window's mean to the next is far surer than a slope within one.
        if (++windows < MostWindows)
            this = new() { before = window, windows = windows, boundary = latest, start = window.Time, origin = window.Place };
        else
            this = default;
        return sample;
    }

    // On the last window's line until this one has its own. Also the seconds from that line's middle, and its variance in those of a
    // reading.
    private readonly (Vector128<double> Position, double Lead, double Doubt) Predict(double t)
    {
        if (before is { } last && count < LeastReadings)
            return (last.Slope * t, t, 2);
        double mean = sumT / count, lead = t - mean;
        return count > 1 ? (sumP / count + Slope * lead, lead, 1 / count + lead * lead / (sumTT - sumT * mean)) : (sumP, lead, 1);
    }

    // A point that is not a centre slides along its object: in passing, and among several returns from one side.
    private static bool MaySlide(in SensorScan scan, int detection)
    {
        if (scan.Detections.Span[detection].Shape?.Outline is not null)
            return true;
        if (scan.Sensor.Estimate is { Point: null or ReferencePoint.Centre, SeesScenery: false })
            return false;
        ReadOnlySpan<Detection> all = scan.Detections.Span;
        (double first, double second, bool isPolar) = (all[detection][0], all[detection][1], scan.Sensor.Model.HasEchoes);
        int near = 0;
        foreach (ref readonly Detection other in isPolar ? all : [])
            near += Math.Abs(other[0] - first) < ObjectMetres && Math.Abs(Wrap(other[1] - second)) * first < ObjectMetres ? 1 : 0;
        return near > 1 || (scan.Sensor.Estimate.Point is not (null or ReferencePoint.Centre) && Math.Abs(first) < PassingMetres);
    }

    private static VelocitySample Sample(SensorState sensor, in Window window, Vector128<double> variance, in Reading at)
    {
        // The sensor's axes turn, so v = ṗ + ω × p.
        Vector128<double> turning = sensor.Model is CartesianModel ? Vector128.Create(-window.Place[1], window.Place[0]) : default;
        return new(Vector256.Create(at.Position, window.Raw), at.Ego, window.Slope + turning * at.Ego.YawRate, variance);
    }

    private readonly VelocitySample Between(SensorState sensor, in Window last, in Window next)
    {
        double dt = next.Time.SecondsSince(last.Time);
        Window both = next with
        {
            Place = (last.Place + next.Place) / 2,
            Raw = (last.Raw + next.Raw) / 2,
            Slope = (next.Place - last.Place) / dt
        };
        Vector128<double> variance = (last.Variance + next.Variance) * (Correlation(sensor, 2 * SmoothedFactor) / (dt * dt));
        return Sample(sensor, both, variance, boundary);
    }

    private static double Correlation(SensorState sensor, double factor) => sensor.Model.IsSmoothed ? factor : 1;

    private readonly Vector128<double> Slope => (sumTP - sumP * (sumT / count)) / (sumTT - sumT * sumT / count);

    private static Vector128<double> Position(in Detection detection) => Vector128.Create(detection[0], detection[1]);

    // A point of an outline wanders over its object by about half a metre.
    private readonly Vector128<double> Noise(SensorState sensor)
    {
        double metres = sensor.Estimate.Point is null or ReferencePoint.Centre ? 0.05 : 0.5;
        var (along, across) = sensor.Model.Change(Math.Max(origin[0], 1), metres, metres);
        return Vector128.Create(
            Math.Max(sensor.Estimate.Variances[0], sensor.StatedVariances[0]) + along * along,
            Math.Max(sensor.Estimate.Variances[1], sensor.StatedVariances[1]) + across * across);
    }

    private void Add(double t, Vector128<double> position, in Detection raw, in EgoState now)
    {
        (firstT, latestT) = (count == 0 ? t : firstT, t);
        (count, sumT, sumTT, misses) = (count + 1, sumT + t, sumTT + t * t, 0);
        (sumP, sumTP, sumPP) = (sumP + position, sumTP + position * t, sumPP + position * position);
        sumRaw += Vector128.Create(raw[2], raw[3]);
        latest = new(Position(raw), now);
        middle = t - firstT < 0.6 * Seconds || count <= (LeastReadings + 1) / 2 ? latest : middle;
    }

    private readonly record struct Reading(Vector128<double> Position, EgoState Ego);

    // The means over one window, the variance of its place, and its slope.
    private readonly record struct Window(
        Timestamp Time, Vector128<double> Place, Vector128<double> Raw, Vector128<double> Variance, Vector128<double> Slope);
}
