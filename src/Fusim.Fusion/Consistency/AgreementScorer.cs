using System.Numerics;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Consistency;

/// <summary>One way to read a sensor's positions.</summary>
/// <param name="Convention">How its data is decoded.</param>
internal readonly record struct Trial(Convention Convention)
{
    /// <summary>Added to the stated mount; null for the corrections of mount and clock that were in use at each scan.</summary>
    public Offset? Mount { get; init; }

    /// <summary>Metres by which it reports a nearer point of each object than the others do.</summary>
    public double Nearer { get; init; }
}

/// <summary>Of the objects that other sensors saw in a sensor's view, how many it found. A match counts less the worse it fits.</summary>
internal readonly record struct Tally(double Found, double Expected)
{
    public static Tally operator +(Tally a, Tally b) => new(a.Found + b.Found, a.Expected + b.Expected);
}

/// <summary>Scores how well one sensor's kept scans, read in some way, match the other sensors' sightings.</summary>
internal sealed class AgreementScorer(SensorState[] sensors, ScanSamples[] samples, EgoHistory ego)
{
    // A match counts 1 / (1 + d² / Width) for a squared Mahalanobis distance d². The heavy tail lets a coarse search feel it from afar.
    private const double Width = 6;

    // The most seconds between two scans that are compared.
    private const double LongestGap = 0.3;

    // Metres beyond its field of view that a sensor's noise cannot explain.
    private const double OutsideMetres = 3;

    private readonly Buffer<(double First, double Second)> decoded = new(64);

    /// <summary>The last score, by the sensor whose sightings it used.</summary>
    public Tally[] ByWitness { get; } = new Tally[sensors.Length];

    /// <param name="sensor">Whose scans.</param>
    /// <param name="trial">How they are read. With one trusted value, only that is compared.</param>
    /// <param name="count">How many scans. The newest is left out, since the others' scans of its time may not have come.</param>
    /// <param name="stride">Every how many of those are used.</param>
    public Tally Score(SensorState sensor, in Trial trial, int count, int stride = 1)
    {
        Array.Clear(ByWitness);
        (ScanSamples own, SensorFrame kept, Tally total) = (samples[sensor.Index], sensor.Model.Frame, default);
        for (int age = 1; age <= count && age < own.Count; age += stride)
        {
            ref readonly ScanSample sample = ref own[age];
            double earlier = trial.Convention.ClockOffset - sample.ClockOffset - (trial.Mount is null ? 0 : sample.ClockCorrection);
            EgoState pose = earlier == 0 ? sample.Ego : ego.At(sample.Time.AddSeconds(-earlier));
            Offset mount = trial.Mount ?? sample.MountCorrection;
            sensor.Model.Frame = sensor.FrameOn(pose, mount with { Yaw = mount.Yaw + trial.Convention.Yaw - sensor.Convention.Yaw });
            ReadOnlySpan<(double, double)> positions = Decode(sensor, trial.Convention, pose, own.Positions(age));
            for (int witness = 0; witness < sensors.Length; witness++)
            {
                if (witness == sensor.Index || samples[witness].Nearest(sample.Time, LongestGap) is not (>= 0 and var nearest))
                    continue;
                ref readonly ScanSample theirs = ref samples[witness][nearest];
                Tally tally = Compare(sensor, trial, positions, theirs, sample.Time.SecondsSince(theirs.Time) - earlier, sample.PitchSigma);
                (ByWitness[witness], total) = (ByWitness[witness] + tally, total + tally);
            }
        }
        sensor.Model.Frame = kept;
        return total;
    }

    /// <summary>How many of a sensor's detections lie where some of the others look, or where it cannot see at all.</summary>
    public int CountExposed(SensorState sensor, int count, ulong others)
    {
        (ScanSamples own, SensorFrame kept, int exposed) = (samples[sensor.Index], sensor.Model.Frame, 0);
        for (int age = 1; age <= count && age < own.Count; age++)
        {
            sensor.Model.Frame = sensor.FrameOn(own[age].Ego);
            foreach (var (first, second) in Decode(sensor, sensor.Convention, own[age].Ego, own.Positions(age)))
            {
                Measurement measurement = sensor.Model.Located(first, second, sensor.StatedVariances);
                bool isExposed = !(Margin(sensor, own[age].Ego, measurement) > -OutsideMetres);
                for (ulong left = others; left != 0 && !isExposed; left &= left - 1)
                    isExposed = Margin(sensors[BitOperations.TrailingZeroCount(left)], own[age].Ego, measurement) > 0;
                exposed += isExposed ? 1 : 0;
            }
        }
        sensor.Model.Frame = kept;
        return exposed;
    }

    private static double Margin(SensorState sensor, in EgoState ego, in Measurement place) =>
        place.IsLocated && sensor.FrameOn(ego).ToLocal(place.X, place.Y) is var (x, y) ? sensor.View.Margin(x, y) : double.NaN;

    private static Lanes Load(in ScanSample.Column column, int first) => new(((ReadOnlySpan<double>)column)[first..]);

    private static Tally Compare(
        SensorState sensor, in Trial trial, ReadOnlySpan<(double First, double Second)> positions, in ScanSample theirs, double dt,
        double pitchSigma)
    {
        (MeasurementModel model, Tally tally) = (sensor.Model, default);
        double sway = model.Camera is { } camera ? pitchSigma * camera.Lens.Fy : 0;
        (PerValue<Lanes> values, PerValue<Gradient> rows) = (default, default);
        for (int first = 0; first < theirs.Sightings; first += Lanes.Count)
        {
            var state = new State
            {
                X = Fma(Load(theirs.Vx, first), All(dt), Load(theirs.X, first)),
                Y = Fma(Load(theirs.Vy, first), All(dt), Load(theirs.Y, first)),
            };
            var (x, y) = model.Frame.ToLocal(state.X, state.Y);
            Lanes isDue = Less(Vector.CreateSequence<double>(first, 1), All(theirs.Sightings)) & Less(Lanes.Zero, sensor.View.Margin(x, y));
            if (!Any(isDue))
                continue;
            if (trial.Nearer != 0 && All(trial.Nearer) / Sqrt(Fma(x, x, y * y)) is var share)
            {
                state = new State
                {
                    X = state.X - share * (state.X - All(model.Frame.X)),
                    Y = state.Y - share * (state.Y - All(model.Frame.Y)),
                };
            }
            model.Measure(state, ref values);
            model.Linearise(state, ref rows);

            // S = H P Hᵀ + R for the first two values, as L D Lᵀ.
            Lanes drift = Load(theirs.VelocityVariance, first) * (dt * dt), xy = Load(theirs.XY, first);
            (Lanes xx, Lanes yy) = (Load(theirs.XX, first) + drift, Load(theirs.YY, first) + drift);
            (Lanes ax, Lanes ay) = (rows[0].X * xx + rows[0].Y * xy, rows[0].X * xy + rows[0].Y * yy);
            Lanes firstWeight = Lanes.One / (ax * rows[0].X + ay * rows[0].Y + All(sensor.Estimate.Variances[0]));
            Lanes cross = ax * rows[1].X + ay * rows[1].Y, slope = cross * firstWeight;
            Lanes second = rows[1].X * (rows[1].X * xx + rows[1].Y * xy * 2) + rows[1].Y * rows[1].Y * yy;
            Lanes secondWeight = Lanes.One / (second + All(sensor.Estimate.Variances[1] + sway * sway) - slope * cross);
            (Lanes least, bool isAngle, bool usesBoth) = (All(double.MaxValue), model.IsAngle(1), trial.Convention.Trusted != 1);
            foreach (var position in positions)
            {
                Lanes e = All(position.First) - values[0], distance = e * e * firstWeight;
                if (usesBoth && !double.IsNaN(position.Second))
                {
                    e = (isAngle ? Wrap(All(position.Second) - values[1]) : All(position.Second) - values[1]) - slope * e;
                    distance = Fma(e * e, secondWeight, distance);
                }
                least = Select(Less(distance, least), distance, least);
            }
            tally += new Tally(Vector.Sum(isDue & (All(Width) / (All(Width) + least))), Vector.Sum(isDue & Lanes.One));
        }
        return tally;
    }

    private ReadOnlySpan<(double, double)> Decode(
        SensorState sensor, in Convention convention, in EgoState pose, ReadOnlySpan<(double First, double Second)> raw)
    {
        if (convention.KeepsValues)
            return raw;
        var decoder = new Decoder(sensor.Stated, convention, pose);
        Span<(double, double)> all = decoded.Resize(raw.Length);
        for (int d = 0; d < raw.Length; d++)
            all[d] = decoder.Position(raw[d].First, raw[d].Second);
        return all;
    }
}
