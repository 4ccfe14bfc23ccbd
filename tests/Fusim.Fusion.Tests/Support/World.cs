using System.Numerics;
using Fusim.Fusion.Tests.Filtering;

namespace Fusim.Fusion.Tests.Support;

/// <summary>A small world made of formulas, with a place as a complex number. It is independent of the simulator.</summary>
internal sealed record World(params Sensor[] Sensors)
{
    public double Duration { get; init; } = 10;

    public Func<double, Complex>? Ego { get; init; }

    public Func<double, Complex>[] Objects { get; init; } = [];

    /// <summary>Multiplies the sensors' sigmas.</summary>
    public double Noise { get; init; } = 1;

    public int ClutterPerScan { get; init; }

    /// <summary>Seconds by which each sensor's scans follow the one before it in the rig.</summary>
    public double Stagger { get; init; } = 0.011;

    public int Seed { get; init; } = 1;

    public static Complex Velocity(Func<double, Complex> path, double time) => (path(time + 1e-3) - path(time - 1e-3)) / 2e-3;

    public static Func<double, Complex> Line(double x, double y, double vx, double vy) => time => new(x + vx * time, y + vy * time);

    /// <summary>Counter-clockwise about the origin.</summary>
    public static Func<double, Complex> Circle(double radius, double speed) => time =>
        Complex.FromPolarCoordinates(radius, speed / radius * time);

    public EgoState EgoAt(double time)
    {
        if (Ego is null)
            return new EgoState(Timestamp.FromSeconds(time), 0, 0, 0, 0, 0);
        Complex velocity = Velocity(Ego, time), turn = Velocity(Ego, time + 0.01) / Velocity(Ego, time - 0.01);
        return new EgoState(
            Timestamp.FromSeconds(time), Ego(time).Real, Ego(time).Imaginary, velocity.Phase, velocity.Magnitude, turn.Phase / 0.02);
    }

    public IEnumerable<EgoState> EgoStates() =>
        Enumerable.Range(0, Ego is null ? 0 : (int)(Duration * 50) + 2).Select(i => EgoAt(i / 50.0));

    public List<Scan> Scans()
    {
        var random = new Random(Seed);
        return [.. Sensors
            .SelectMany((sensor, index) => Enumerable.Range(0, (int)(Duration * sensor.RateHz)).Select(i =>
                Observe(sensor, i / sensor.RateHz + index * Stagger, random)))
            .OrderBy(scan => scan.Time)];
    }

    public Drive Track(string tracker, IEnumerable<Scan>? scans = null, IEnumerable<EgoState>? ego = null) =>
        Track(TrackerOptions.Named(tracker), scans, ego);

    /// <summary>Gives the scans in order of arrival, and asks for the tracks ten times a second.</summary>
    public Drive Track(TrackerOptions options, IEnumerable<Scan>? scans = null, IEnumerable<EgoState>? ego = null)
    {
        var tracker = new Tracker(new Rig { Sensors = Sensors }, options);
        foreach (EgoState state in ego ?? EgoStates())
            tracker.AddEgo(state);
        var (waiting, frames) = (new Queue<Scan>((scans ?? Scans()).OrderBy(scan => scan.Arrival)), new List<TrackFrame>());
        for (int frame = 0; frame <= Duration * 10; frame++)
        {
            var now = Timestamp.FromSeconds(frame / 10.0);
            while (waiting.TryPeek(out Scan next) && next.Arrival <= now)
                tracker.AddScan(waiting.Dequeue());
            frames.Add(new TrackFrame(now, tracker.TracksAt(now.Seconds)));
        }

        return new Drive(this, tracker, frames);
    }

    private Scan Observe(Sensor sensor, double time, Random random)
    {
        Complex Place(double at) =>
            (Ego?.Invoke(at) ?? 0) + new Complex(sensor.Mount.X, sensor.Mount.Y) * Complex.FromPolarCoordinates(1, EgoAt(at).Yaw);
        (Complex place, Complex velocity) = (Place(time), Velocity(Place, time));
        var pose = (place.Real, place.Imaginary, Yaw: EgoAt(time).Yaw + double.DegreesToRadians(sensor.Mount.YawDeg), velocity.Real,
            velocity.Imaginary);
        SensorSigma s = sensor.Sigma;
        double[] sigmas = [.. new[] { s.X, s.Y, s.Vx, s.Vy, s.Range, s.Bearing, s.RangeRate, s.U, s.V }.OfType<double>()];
        var clutter = Enumerable.Range(0, ClutterPerScan).Select(_ =>
            (P: place + Complex.FromPolarCoordinates(150 * Math.Sqrt(random.NextDouble()), pose.Yaw + Math.Tau * random.NextDouble()),
                V: Complex.Zero));
        var detections = new List<Detection>();
        foreach (var (p, v) in Objects.Select(path => (P: path(time), V: Velocity(path, time))).Concat(clutter))
        {
            Complex local = (p - place) * Complex.FromPolarCoordinates(1, -pose.Yaw);
            if (local.Magnitude > sensor.Fov.Range
                || (sensor.Type == SensorType.Camera && (Math.Abs(local.Phase) > 0.65 || local.Real < 3.5)))
                continue;
            double[] z = [.. Textbook.Measure(sensor, pose, Dense.Of(p.Real, p.Imaginary, v.Real, v.Imaginary))
                .Select((value, k) =>
                    value + Noise * sigmas[k] * MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1)), double.NaN, double.NaN];
            detections.Add(sensor.Type == SensorType.Radar
                ? new(Math.Abs(z[0]), Math.IEEERemainder(z[1], Math.Tau), z[2]) : new(z[0], z[1], z[2], z[3]));
        }

        return new Scan(sensor.Id, Timestamp.FromSeconds(time), detections.ToArray());
    }
}
