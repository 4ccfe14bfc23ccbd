using Fusim.Fusion.Estimation;
using Fusim.Fusion.Sensing;
using static System.FormattableString;

namespace Fusim.Fusion.Health;

/// <summary>The checks of one sensor.</summary>
internal sealed class SensorChecks(SensorState sensor, HealthOptions options, SensorEstimator estimator, GapFinder finder, FaultLog log)
{
    private const double SecondsBetweenVerdicts = 0.19;

    // Seconds for which extra tracks are put down to a fault of noise or mount that has just passed.
    private const double Aftermath = 3;

    // Shares of the greatest healthy variance: above which a sensor is suspect, and below which it has recovered.
    private const double Suspect = 0.7, Recovered = 0.6;

    private readonly SensorLearner learner = estimator.Learners[sensor.Index];
    private readonly CoverageCheck coverage = new(sensor, finder, log, estimator.Agreement);
    private readonly AlignmentCheck alignment = new(sensor, options, estimator.Mounts, log);
    private readonly double mostNoise = options.NoiseFactor * options.NoiseFactor;
    private double lastVerdict, excusedUntil = double.NegativeInfinity;
    private Verdict verdict;

    public GhostCheck Ghosts { get; } = new(sensor, estimator.Learners[sensor.Index], log, estimator.Agreement);

    public MissedRegions Missed { get; } = new(sensor);

    public ref readonly Verdict Judge(Timestamp time, ScanEvidence evidence)
    {
        foreach (ref readonly Window window in evidence.Windows.Span)
        {
            coverage.Add(window);
            if (window.Lost is { } lost)
                Missed.Note(time, lost);
        }

        double now = evidence.Now;
        if (evidence.Clutter is { } place)
            coverage.Clutter.Add(place, now);
        coverage.Judge(now);
        if (now - lastVerdict >= SecondsBetweenVerdicts)
        {
            lastVerdict = now;
            JudgeNoise();
            alignment.Judge(now);
            bool isSuspect = learner.Noise.Level > Suspect * mostNoise || learner.RateSign.IsReversed || alignment.IsSuspect;
            excusedUntil = isSuspect ? now + Aftermath : excusedUntil;
            Ghosts.Judge(now, now < excusedUntil);
            (verdict.Blind, verdict.Tilt, verdict.IsNoisy) = (coverage.Region, alignment.Tilt, Has(FaultKind.Noisy));
            (verdict.HasGhosts, verdict.IsMisaligned) = (Has(FaultKind.Ghosts), Has(FaultKind.Misaligned));
        }

        verdict.MayHaveGhosts = verdict.HasGhosts || Ghosts.IsSuspect;
        return ref verdict;
    }

    private bool Has(FaultKind kind) => log.Has(sensor.Index, kind);

    private void JudgeNoise()
    {
        if (learner.RateSign.IsReversed && !Has(FaultKind.Noisy))
        {
            log.Raise(sensor.Index, FaultKind.Noisy, "Its range rates have the opposite sign to the change of its ranges.").Action =
                "Negate range_rate: it must be positive for an object that recedes.";
        }

        learner.Noise.Summarise();
        double worst = Math.Max(learner.Noise.Level, learner.Noise.Growth);
        if (learner.Noise.IsKnown && worst < Recovered * mostNoise && !learner.RateSign.IsReversed)
            log.Clear(sensor.Index, FaultKind.Noisy);
        else if (worst > mostNoise && !Has(FaultKind.Noisy))
            log.Raise(sensor.Index, FaultKind.Noisy,
                Invariant($"Its detections scatter {Math.Sqrt(worst):0.0} times as much as they should."));
    }
}
