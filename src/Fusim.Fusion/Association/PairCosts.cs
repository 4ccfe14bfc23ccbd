using Fusim.Fusion.Motion;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Association;

/// <summary>Prices the gated pairs.</summary>
internal sealed class PairCosts(TrackerOptions options, TrackBank bank, Visibility visibility)
{
    // Below both these odds and this likelihood, a measurement is better explained as a new object than by the track.
    private const double LeastRatio = 0.01, LeastLikelihood = 0.2;

    // Innovations have a tail that is so many times wider: a share of new objects is far faster than the first guess allows, and a
    // smaller share of those at racing speed has just entered or left a bend.
    private const double TailFactor = 3, FastShare = 0.1, SuddenShare = 1e-4;

    // A new track's wide covariance makes all things near, so it must not outbid a confirmed track.
    private const double TentativeBid = 0.02;

    // The share of measurements that are taken to have a reference-point error.
    private const double WidenedShare = 0.02;

    // How much likelier an overlapping box is from the track than from clutter, and the overlap that a confirmed track is given ahead.
    private const double BoxLikelihood = 30, ConfirmedBonus = 0.1;

    private static readonly double[] GaussianScale = [.. Enumerable.Range(0, 5).Select(size => Math.Pow(Math.Tau, -size / 2.0))];

    private readonly MatchCost kind = options.Cost;
    private readonly bool needsLikelihood = options.Cost == MatchCost.Likelihood || options.Assignment == AssignmentKind.Jpda
        || options.Lifecycle.Kind == LifecycleKind.Existence;

    private readonly double gateSquared = options.Gate * options.Gate, matchDistance = options.MatchDistance;

    public void Price(SensorState sensor, Associations result)
    {
        double perClutter = 1 / sensor.ClutterDensity, detection = Math.Clamp(sensor.Estimate.DetectionProbability, 0.1, 0.99);
        foreach (ref Pair pair in result.Pairs.Span)
        {
            ref readonly Measurement measurement = ref result.Measurements[pair.Measurement];
            ref readonly TrackRecord record = ref bank.Records[pair.Track];
            if (needsLikelihood)
            {
                double ratio = pair.Overlap > 0 ? BoxLikelihood : Density(pair, record) * perClutter / measurement.AreaScale;
                double detected = record.Existence * detection;
                pair.Likelihood = ratio * measurement.Evidence;
                pair.Odds = detected * pair.Likelihood / (1 - detected * visibility.InView(pair.Track));
            }

            // log(1 + odds) ranks as the log-odds do, and keeps a weak track's pair worth taking.
            if (pair.Overlap > 0)
                pair.Cost = -pair.Overlap - (record is { Confirmed: true, Doubted: false } ? ConfirmedBonus : 0);
            else if (kind == MatchCost.Likelihood)
                pair.Cost = pair.Odds > LeastRatio || pair.Likelihood > LeastLikelihood ? -Math.Log(1 + pair.Odds) : 0;
            else
                pair.Cost = -Nearness(pair, measurement) * (pair.IsWidened ? 5 * TentativeBid : record.Confirmed ? 1 : TentativeBid);
        }
    }

    // N(ν; 0, S)
    private double Density(in Pair pair, in TrackRecord record)
    {
        double bell = Math.Exp(-pair.Nis / 2);
        bool mayBeSudden = bell < SuddenShare && record.Confirmed && bank.MeanOf(pair.Track) is var mean
            && double.Hypot(mean.Vx, mean.Vy) > Manoeuvre.RacingSpeed;
        double tail = record.Hits == 1 ? FastShare : mayBeSudden ? SuddenShare : 0;
        if (tail > 0)
            bell += tail / (TailFactor * TailFactor) * Math.Exp(-pair.Nis / (2 * TailFactor * TailFactor));
        return (pair.IsWidened ? WidenedShare : 1) * GaussianScale[pair.Innovation.Size] * Math.Sqrt(pair.InverseDeterminant) * bell;
    }

    // 1 for a perfect fit, and always above 0, so that whatever the gate admits can be matched.
    private double Nearness(in Pair pair, in Measurement measurement)
    {
        double gain = kind == MatchCost.Euclidean && measurement.IsLocated
            ? 1 - bank.Distance(pair.Track, measurement.X, measurement.Y) / matchDistance
            : 1 - pair.Nis / gateSquared;
        return gain > 0.01 ? gain : 0.01 / (1.01 - gain);
    }
}
