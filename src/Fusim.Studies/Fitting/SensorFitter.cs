using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Simulation;
using Fusim.Simulation.Sensing;

namespace Fusim.Studies.Fitting;

/// <summary>
/// Fits one sensor. Association needs the noise and the noise needs the associations, so the two alternate, starting from a wide gate.
/// </summary>
/// <param name="sensor">As the rig states it, with the point that it reports.</param>
/// <param name="ego">The recording's.</param>
/// <param name="scans">In order of time, each with its detections in order of their first value.</param>
/// <param name="truth">On the recording's clock.</param>
internal sealed class SensorFitter(ScenarioSensor sensor, EgoHistory ego, List<Scan> scans, TruthTimeline truth)
{
    public const int LeastMatches = 20;

    private const int RoughRounds = 2, Rounds = 6;

    /// <summary>Fewer chances than this to see a hidden object do not show whether the sensor can.</summary>
    private const int LeastHiddenChances = 30;

    private readonly IdealSensor ideal = new(sensor, ego);

    public SensorFit Fit() => ideal.ReportsSides ? FitToSides() : FitToPoints();

    private static double Round(double value) => Figure.Round(value, 4);

    private ComparedScan[] Compare(double clockOffset) =>
    [
        .. from scan in scans
           let time = scan.Time.AddSeconds(-clockOffset)
           select new ComparedScan(time, scan.Detections.ToArray(), ideal.Expect(truth, time)),
    ];

    private SensorFit Unfitted(int matches) => new(sensor with { Occlusion = truth.HasOcclusion }, scans.Count, matches, [], []);

    private SensorFit FitToPoints()
    {
        var (size, offset, compared) = (ideal.Values.Length, 0.0, Compare(0));
        var noise = new NoiseModel(new double[size], ideal.InitialSigmas(), 0);
        for (int round = 1; ; round++)
        {
            var matching = new PointMatching(ideal, noise, compared);
            if (matching.Pairs.Count < LeastMatches)
                return Unfitted(matching.Pairs.Count);
            noise = round <= RoughRounds ? NoiseModel.Rough(matching.Pairs, size) : NoiseModel.Fit(matching.Pairs, size);
            if (round == Rounds)
                return Describe(WithCorrelatedNoise(WithTiming(offset), compared, matching.Pairs, noise), compared, matching, noise);
            if (round < Rounds - 1 && noise.ClockOffset(matching.Pairs) is var change && Math.Abs(change) is > 1e-3 and < 1)
                compared = Compare(offset += change);
        }
    }

    private SensorFit FitToSides()
    {
        var (compared, sigma) = (Compare(0), ideal.InitialSigmas());

        // Only detections clear of the corners are used, and a wide gate would leave few of them.
        (sigma[0], sigma[1]) = (ideal.Values[0].Wide / 3, ideal.Values[1].Wide / 3);
        for (int round = 1; ; round++)
        {
            var matching = new SideMatching(ideal, sigma, compared);
            if (matching.Errors.Count < LeastMatches)
                return Unfitted(matching.Errors.Count);
            var noise = SideNoise.Fit(matching.Errors, sigma);
            double? returns = sensor.Point == ReportedPoint.Outline ? Round(Math.Min(matching.ReturnsPerMetre, 20)) : null;
            if (round == Rounds)
                return Describe(WithTiming(0) with { ReturnsPerMetre = returns }, compared, matching, noise);

            // In clutter a wider gate gives a larger sigma, which widens the gate again, so the initial sigma is the limit.
            sigma = [.. noise.Sigma.Zip(ideal.InitialSigmas(), (found, wide) => double.IsNaN(found) ? wide : Math.Min(found, wide))];
        }
    }

    private ScenarioSensor WithCorrelatedNoise(ScenarioSensor fitted, ComparedScan[] compared, List<Pair> pairs, NoiseModel noise)
    {
        var lasting = new PersistenceFitter(compared).OfErrors(pairs, noise);
        return fitted with
        {
            Noise = noise.IsUniform(pairs) ? NoiseKind.Uniform : NoiseKind.Gaussian,
            CorrelationTime = lasting?.Time ?? (sensor.Type == SensorType.Objects ? 0 : null),
            CorrelatedShare = lasting?.Share,
        };
    }

    // The simulator draws a delay evenly above the least one, so this keeps the recording's least and mean delay.
    private ScenarioSensor WithTiming(double offset)
    {
        double[] delays = [.. scans.Select(scan => Math.Max(0, scan.Arrival.SecondsSince(scan.Time) + offset))];
        double least = delays.Min();
        return sensor with
        {
            Latency = Math.Round(least, 5),
            LatencyJitter = Math.Round(2 * delays.Average(delay => delay - least), 5),
            ClockOffset = Math.Round(offset, 4),
        };
    }

    /// <summary>Whether objects behind others are detected less than half as often as the rest.</summary>
    private bool HasOcclusion(List<Opportunity> chances)
    {
        var (hidden, open) = (chances.FindAll(chance => chance.IsHidden), chances.FindAll(chance => !chance.IsHidden));
        static double Detected(List<Opportunity> some) => (double)some.Count(chance => chance.Detected) / some.Count;

        return hidden.Count < LeastHiddenChances ? truth.HasOcclusion : truth.HasSizes && Detected(hidden) < Detected(open) / 2;
    }

    private SensorFit Describe(ScenarioSensor fitted, ComparedScan[] compared, Matching matching, NoiseModel noise)
    {
        // The middle of a box's bottom edge is the mean of two edges, each of which the simulator gives the noise of u.
        double Factor(int value) => value == 0 && sensor.GivesImageBoxes ? Math.Sqrt(2) : 1;
        ValueFit[] values =
        [
            .. ideal.Values
                .Select((value, k) => new ValueFit(value.Name, value.Stated, Round(Factor(k) * noise.Sigma[k]), Round(noise.Bias[k])))
                .Where(value => !double.IsNaN(value.Sigma)),
        ];

        bool occlusion = HasOcclusion(matching.Chances);
        var chances = matching.Chances.FindAll(chance => !(occlusion && chance.IsHidden));
        var bins = RangeBin.Of(chances);
        double probability = chances.Average(chance => (double?)(chance.Detected ? 1 : 0)) ?? 1;
        var curve = RangeBin.Differ(bins, probability)
            ? bins.ConvertAll(bin => new DetectionAtRange { Range = bin.Range, Probability = bin.Probability })
            : null;
        var persistence = new PersistenceFitter(compared);
        return new SensorFit(
            fitted with
            {
                Sigma = Sigmas(values),
                NoiseGrowth = noise.Growth > 0 ? new NoiseGrowth { Range = noise.Growth } : null,
                Occlusion = occlusion,
                DetectionProbability = Round(probability),
                DetectionByRange = curve,
                MissPersistence = persistence.OfMisses(chances, curve is null ? _ => probability : new DetectionCurve(curve).At),
                ClutterPerScan = Round(matching.Clutter.Average(scan => scan.Length)),
                ClutterPersistence = persistence.OfClutter(matching.Clutter, ideal),
            },
            scans.Count, matching.Matches, values, bins);
    }

    private SensorSigma Sigmas(ValueFit[] values)
    {
        double? Sigma(string name, double? stated) => Array.Find(values, value => value.Name == name)?.Sigma ?? stated;
        var was = sensor.Sigma;
        return new()
        {
            X = Sigma("x", was.X),
            Y = Sigma("y", was.Y),
            Vx = Sigma("vx", was.Vx),
            Vy = Sigma("vy", was.Vy),
            Range = Sigma("range", was.Range),
            Bearing = Sigma("bearing", was.Bearing),
            RangeRate = Sigma("rangeRate", was.RangeRate),
            U = Sigma("u", was.U),
            V = Sigma("v", was.V),
        };
    }
}
