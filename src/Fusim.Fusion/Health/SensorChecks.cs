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

    // The variance over the stated one from which a sensor scatters, although not enough for a fault, and below which it surely does not.
    private const double Wandering = 1.5, Steady = 1.2;

    private static readonly FaultKind[] Kinds =
        [FaultKind.Blind, FaultKind.Blocked, FaultKind.RangeLoss, FaultKind.Misaligned, FaultKind.Noisy, FaultKind.Ghosts];

    private readonly SensorLearner learner = estimator.Learners[sensor.Index];
    private readonly CoverageCheck coverage = new(sensor, finder, log, estimator.Agreement);
    private readonly AlignmentCheck alignment = new(sensor, options, estimator.Mounts, log);
    private readonly double mostNoise = options.NoiseFactor * options.NoiseFactor;
    private double lastVerdict, excusedUntil = double.NegativeInfinity;
    private Verdict verdict;

    public GhostCheck Ghosts { get; } = new(sensor, estimator.Learners[sensor.Index], log, estimator.Agreement);

    public MissedRegions Missed { get; } = new(sensor);

    /// <summary>Whether one of these checks has a fault standing that another sensor's mistake cannot be behind.</summary>
    public bool HasOwnFault(SensorState other) =>
        Kinds.Any(kind => log.Standing(sensor.Index, kind) is { } fault && fault.AmbiguousWith != other.Stated.Id);

    /// <summary>Gives what is left of another sensor's mistake time to show as that sensor's.</summary>
    public void BeWary(double now) => alignment.WaryUntil = now + Aftermath;

    public void ClearFaults()
    {
        foreach (FaultKind kind in Kinds)
            log.Clear(sensor.Index, kind);
    }

    /// <summary>Takes a scan's evidence. Tracks that wrong velocities may have split are not held against the sensor.</summary>
    public ref readonly Verdict Judge(Timestamp time, ScanEvidence evidence, bool doubtsVelocities)
    {
        foreach (ref readonly Window window in evidence.Windows.Span)
            coverage.Add(window);
        foreach (LostObject lost in evidence.Lost.Span)
            Missed.Note(time, lost);
        double now = evidence.Now;
        if (evidence.Clutter is { } place)
            coverage.Clutter.Add(place, now);
        coverage.Judge(now);
        if (now - lastVerdict >= SecondsBetweenVerdicts)
        {
            lastVerdict = now;
            JudgeNoise();
            alignment.Judge(now);
            bool isSuspect = doubtsVelocities || learner.Noise.Level > Suspect * mostNoise || alignment.IsSuspect;
            excusedUntil = isSuspect ? now + Aftermath : excusedUntil;
            Ghosts.Judge(now, now < excusedUntil || !estimator.CanCompare);
            (verdict.Blind, verdict.Tilt, verdict.IsNoisy) = (coverage.Region, alignment.Tilt, Has(FaultKind.Noisy));
            (verdict.HasGhosts, verdict.IsMisaligned) = (Has(FaultKind.Ghosts), Has(FaultKind.Misaligned));
        }

        verdict.MayHaveGhosts = verdict.HasGhosts || Ghosts.IsSuspect;
        return ref verdict;
    }

    private bool Has(FaultKind kind) => log.Has(sensor.Index, kind);

    // If the other sensors of three or more scatter too, as far as that is known, it is the points on the objects that wander.
    private bool DoPointsWander()
    {
        (int wandering, int steady) = (0, 0);
        foreach (SensorLearner other in estimator.Learners)
        {
            bool wanders = other.Noise.WorstPlace > Wandering;
            if (other != learner && (wanders || other.Noise is { IsKnown: true, WorstPlace: < Steady }))
                (wandering, steady) = wanders ? (wandering + 1, steady) : (wandering, steady + 1);
        }
        return wandering > 0 && steady == 0 && estimator.Learners.Length > 2;
    }

    private void JudgeNoise()
    {
        learner.Noise.Summarise();
        double worst = Math.Max(learner.Noise.Level, learner.Noise.Growth);
        if (learner.Noise.IsKnown && worst < Recovered * mostNoise)
            log.Clear(sensor.Index, FaultKind.Noisy);
        else if (worst > mostNoise && !Has(FaultKind.Noisy) && !DoPointsWander())
            log.Raise(sensor.Index, FaultKind.Noisy,
                Invariant($"Its detections scatter {Math.Sqrt(worst):0.0} times as much as they should."));
    }
}
