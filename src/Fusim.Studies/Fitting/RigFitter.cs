using System.Globalization;
using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Simulation;

namespace Fusim.Studies.Fitting;

/// <summary>Estimates each sensor's noise, detection probability, clutter and latency from a recording and its truth.</summary>
internal static class RigFitter
{
    private const int LeastMatches = 20, RoughRounds = 2, Rounds = 6;

    // Enough for three digits, and it bounds the time and memory that a long recording takes.
    private const int MostDetections = 50_000;

    /// <param name="recording">Its mounts and fields of view are taken as stated.</param>
    /// <param name="truth">On the recording's clock.</param>
    /// <param name="leastConfidence">Detections with a lower confidence are passed over.</param>
    /// <param name="warn">Told of each sensor that cannot be fitted, and which keeps the rig's values.</param>
    /// <exception cref="SettingException">No sensor can be fitted.</exception>
    public static List<SensorFit> Fit(Recording recording, TruthTimeline truth, double leastConfidence, Action<string> warn)
    {
        var ego = EgoHistory.Of(recording.Ego);
        var scans = recording.Rig.Sensors.ToDictionary(sensor => sensor.Id, _ => new List<Scan>());
        var sizes = recording.Rig.Sensors.ToDictionary(sensor => sensor.Id, _ => 0);
        foreach (var scan in recording.Scans.Where(scan => truth.Covers(scan.Time) && sizes[scan.Sensor] < MostDetections))
        {
            Detection[] kept = [.. scan.Detections.ToArray().Where(item => !(item.Confidence < leastConfidence)).OrderBy(item => item[0])];
            scans[scan.Sensor].Add(scan with { Detections = kept });
            sizes[scan.Sensor] += Math.Max(1, kept.Length);
        }

        var fits = recording.Rig.Sensors.Select(sensor => Fit(sensor, new IdealSensor(sensor, ego), scans[sensor.Id], truth)).ToList();
        if (fits.TrueForAll(fit => fit.Values.Count == 0))
        {
            throw new SettingException("truth", $"no sensor has {LeastMatches} detections near a true object; "
                + "check that the truth is in the world frame and on the detections' clock.");
        }

        foreach (var fit in fits.Where(fit => fit.Values.Count == 0))
            warn($"Sensor '{fit.Sensor.Id}' has under {LeastMatches} detections near a true object, so it keeps the rig's values.");
        return fits;
    }

    // Matching needs the noise and the noise needs the matches, so they take turns, from a wide gate.
    private static SensorFit Fit(Sensor stated, IdealSensor ideal, List<Scan> scans, TruthTimeline truth)
    {
        var (sensor, size) = (Copy(stated) with { Occlusion = truth.HasOcclusion }, ideal.Values.Length);
        var noise = new NoiseModel(new double[size], [.. ideal.Values.Select(value => Math.Max(value.Wide, value.Stated ?? 0))], 0);
        double offset = 0;
        (Detection[], Expected[])[] Compare() =>
        [
            .. from scan in scans
               let time = scan.Time.AddSeconds(-offset)
               select (scan.Detections.ToArray(), ideal.Expect(truth.At(time), time)),
        ];

        var compared = Compare();
        for (int round = 1; ; round++)
        {
            var pairing = new Pairing(ideal, noise, compared);
            if (pairing.Pairs.Count < LeastMatches)
                return new SensorFit(sensor, scans.Count, pairing.Pairs.Count, [], []);
            noise = round <= RoughRounds ? NoiseModel.Rough(pairing.Pairs, size) : NoiseModel.Fit(pairing.Pairs, size);
            if (round == Rounds)
                return Describe(WithTiming(sensor, scans, offset), ideal, scans, pairing, noise);
            if (round < Rounds - 1 && noise.ClockOffset(pairing.Pairs) is var change && Math.Abs(change) is > 1e-3 and < 1)
            {
                offset += change;
                compared = Compare();
            }
        }
    }

    private static SensorFit Describe(ScenarioSensor sensor, IdealSensor ideal, List<Scan> scans, Pairing pairing, NoiseModel noise)
    {
        ValueFit[] values =
        [
            .. ideal.Values.Select((value, k) => new ValueFit(value.Name, value.Stated, Round(noise.Sigma[k]), Round(noise.Bias[k])))
                .Where(value => !double.IsNaN(value.Sigma)),
        ];
        double? Sigma(string name, double? stated) => Array.Find(values, value => value.Name == name)?.Sigma ?? stated;
        var (bins, was) = (RangeBin.Of(pairing.Chances), sensor.Sigma);
        double probability = pairing.Chances.Average(chance => (double?)(chance.Detected ? 1 : 0)) ?? 1;
        return new SensorFit(
            sensor with
            {
                Sigma = new SensorSigma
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
                },
                Noise = noise.IsUniform(pairing.Pairs) ? NoiseKind.Uniform : NoiseKind.Gaussian,
                NoiseGrowth = noise.Growth > 0 ? new NoiseGrowth { Range = noise.Growth } : null,
                DetectionProbability = Round(probability),
                DetectionByRange = RangeBin.Differ(bins, probability)
                    ? bins.ConvertAll(bin => new DetectionAtRange { Range = bin.Range, Probability = bin.Probability })
                    : null,
                ClutterPerScan = Round((double)pairing.Clutter / scans.Count),
            },
            scans.Count, pairing.Pairs.Count, values, bins);
    }

    // The simulator draws a delay evenly above the least one, so this keeps the recording's least and mean delay.
    private static ScenarioSensor WithTiming(ScenarioSensor sensor, List<Scan> scans, double offset)
    {
        double[] delays = [.. scans.Select(scan => Math.Max(0, scan.Arrival.SecondsSince(scan.Time) + offset))];
        double least = delays.Min();
        return sensor with
        {
            Latency = Math.Round(least, 5),
            LatencyJitter = Math.Round(2 * (delays.Average() - least), 5),
            ClockOffset = Math.Round(offset, 4),
        };
    }

    private static ScenarioSensor Copy(Sensor stated) => new()
    {
        Id = stated.Id,
        Type = stated.Type,
        RateHz = stated.RateHz,
        Mount = stated.Mount,
        Fov = stated.Fov,
        Intrinsics = stated.Intrinsics,
        Sigma = stated.Sigma,
        DetectionProbability = stated.DetectionProbability,
        ClutterPerScan = stated.ClutterPerScan,
    };

    private static double Round(double value) =>
        double.Parse(value.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
