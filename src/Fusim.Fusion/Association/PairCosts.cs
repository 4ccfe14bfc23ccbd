using Fusim.Fusion.Lifecycle;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Association;

/// <summary>Prices the gated pairs.</summary>
internal sealed class PairCosts(TrackerOptions options)
{
    // Below both these odds and this likelihood, a measurement is better explained as a new object than by the track.
    private const double LeastRatio = 0.01, LeastLikelihood = 0.2;

    // This share of new objects is taken to be so many times faster than the first guess allows.
    private const double FastShare = 0.1, FastFactor = 3;

    // A new track's wide covariance makes all things near, so it must not outbid a confirmed track.
    private const double TentativeBid = 0.02;

    // The share of measurements that are taken to stray from the tracked point.
    private const double StrayShare = 0.02;

    private static readonly double[] GaussianScale = [.. Enumerable.Range(0, 5).Select(size => Math.Pow(Math.Tau, -size / 2.0))];

    private readonly MatchCost kind = options.Cost;
    private readonly bool needsLikelihood = options.Cost == MatchCost.Likelihood || options.Assignment == AssignmentKind.Jpda
        || options.Lifecycle.Kind == LifecycleKind.Existence;

    private readonly double gateSquared = options.Gate * options.Gate, matchDistance = options.MatchDistance;

    /// <summary>Metres between a pair's track and measurement.</summary>
    public static double GroundDistance(ScanWork work, in Pair pair)
    {
        Kinematics track = work.Bank.MeanOf(pair.Track);
        ref readonly Measurement measurement = ref work.Measurements[pair.Measurement];
        (double x, double y) = (measurement.X - track.X, measurement.Y - track.Y);
        return Math.Sqrt(x * x + y * y);
    }

    /// <summary>
    /// False detections for each square metre of a scan. The floor keeps a rig that states none from trusting everything.
    /// </summary>
    public static double ClutterDensity(SensorState sensor) => Math.Max(sensor.ClutterPerScan, 0.02) / sensor.View.Area;

    /// <summary>The odds of "this track made the measurement" against "the track was missed, and the measurement is clutter".</summary>
    public static double Odds(ScanWork work, in Pair pair)
    {
        double detected = work.Bank.Records[pair.Track].Existence * Math.Clamp(work.Sensor.DetectionProbability, 0.1, 0.99);
        return detected * pair.Likelihood / (1 - detected * work.Visibility[pair.Track]);
    }

    public void Price(ScanWork work)
    {
        double perClutter = 1 / ClutterDensity(work.Sensor);
        foreach (ref Pair pair in work.Pairs.Span)
        {
            ref readonly Measurement measurement = ref work.Measurements[pair.Measurement];
            ref readonly TrackRecord record = ref work.Bank.Records[pair.Track];
            if (needsLikelihood)
            {
                // N(ν; 0, S) / λ
                double bell = Math.Exp(-pair.Distance / 2);
                if (record.Hits == 1)
                    bell += FastShare / (FastFactor * FastFactor) * Math.Exp(-pair.Distance / (2 * FastFactor * FastFactor));
                double density = GaussianScale[measurement.Size] * Math.Sqrt(pair.Sharpness) * bell;
                pair.Likelihood = (pair.Strays ? StrayShare : 1) * density * measurement.Evidence * perClutter / measurement.AreaScale;
            }

            if (kind == MatchCost.Likelihood)
            {
                // log(1 + odds) ranks as the log-odds do, and keeps a weak track's pair worth taking.
                double odds = Odds(work, pair);
                pair.Cost = odds > LeastRatio || pair.Likelihood > LeastLikelihood ? -Math.Log(1 + odds) : 0;
                continue;
            }

            // Each gain is 1 for a perfect fit and stays above 0, so that whatever the gate admits can be matched.
            double gain = kind == MatchCost.Euclidean && measurement.IsLocated
                ? 1 - GroundDistance(work, pair) / matchDistance
                : 1 - pair.Distance / gateSquared;
            pair.Cost =
                -(gain > 0.01 ? gain : 0.01 / (1.01 - gain)) * (pair.Strays ? 5 * TentativeBid : record.Confirmed ? 1 : TentativeBid);
        }
    }
}
