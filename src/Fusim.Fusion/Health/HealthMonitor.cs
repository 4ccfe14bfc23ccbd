using Fusim.Fusion.Consistency;
using Fusim.Fusion.Ego;
using Fusim.Fusion.Estimation;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Health;

/// <summary>The last stage: judges the sensors' estimates, and words the faults.</summary>
internal sealed class HealthMonitor
{
    private readonly SensorState[] sensors;
    private readonly SensorEstimator estimator;
    private readonly SensorChecks[] checks;
    private readonly FaultLog log;
    private readonly TimingCheck timing;
    private readonly HealthOptions options;
    private readonly ConsistencyMonitor monitor;
    private readonly ConsistencyCheck consistency;
    private readonly EgoCheck egoCheck;
    private readonly GapFinder finder = new();
    private readonly bool isEnabled;
    private double now;

    public HealthMonitor(
        HealthOptions options, SensorState[] sensors, SensorEstimator estimator, ConsistencyMonitor monitor, EgoEstimator ego)
    {
        (this.sensors, this.estimator, isEnabled, log) = (sensors, estimator, options.Enabled, new FaultLog(sensors));
        timing = new TimingCheck(sensors, options, log);
        (this.options, this.monitor, egoCheck) = (options, monitor, new EgoCheck(ego, log));
        consistency = new ConsistencyCheck(sensors, monitor, estimator.Mounts.Clocks, log, options.Discount);
        checks = [.. sensors.Select(sensor => new SensorChecks(sensor, options, estimator, finder, log))];
    }

    /// <summary>Call after each ego state.</summary>
    public void JudgeEgo(Timestamp time)
    {
        if (isEnabled)
            egoCheck.Judge(time);
    }

    /// <summary>
    /// Words a finding. What the checks made of the misread data is dropped, and so is what they made of the others by it.
    /// </summary>
    public void Note(in Finding finding)
    {
        consistency.Word(finding);
        if (!finding.IsNew || !options.Discount)
            return;
        foreach (SensorState sensor in sensors)
        {
            if (sensor.Index != finding.Sensor && checks[sensor.Index].HasOwnFault(sensors[finding.Sensor]))
                continue;
            checks[sensor.Index].ClearFaults();
            checks[sensor.Index] = new SensorChecks(sensor, options, estimator, finder, log);
            if (sensor.Index != finding.Sensor)
                checks[sensor.Index].BeWary(now);
        }
    }

    /// <summary>Call for each scan that is given, even if it is then dropped as too old.</summary>
    public void Arrived(SensorState sensor, in Scan scan)
    {
        log.Now = scan.Arrival > log.Now ? scan.Arrival : log.Now;
        if (!isEnabled)
            return;
        timing.Arrived(sensor.Index, scan);
        consistency.JudgeRepeats(sensor);
        consistency.JudgeClock(sensor);
    }

    public Verdict Judge(in SensorScan scan, ScanEvidence evidence)
    {
        now = evidence.Now;
        foreach (var (sensor, deniedBy, weight) in evidence.Ghosts.Span)
            checks[sensor].Ghosts.Add(deniedBy, weight);
        return estimator.IsMonitoring
            ? checks[scan.Sensor.Index].Judge(scan.Time, evidence, monitor.IsSuspect(scan.Sensor.Index)) : default;
    }

    /// <summary>The report as of a time up to which no further scan has come.</summary>
    public HealthReport Report(Timestamp now) => new()
    {
        Sensors = sensors.ToDictionary(sensor => sensor.Stated.Id, Describe),
        Faults = isEnabled ? [.. log.Copy().Concat(timing.SilentBy(now)).OrderBy(fault => fault.Time)] : [],
    };

    private static MountError InDegrees(in Offset offset) =>
        new() { X = offset.X, Y = offset.Y, YawDeg = double.RadiansToDegrees(offset.Yaw) };

    private SensorHealth Describe(SensorState sensor)
    {
        var health = new SensorHealth();
        if (estimator.Projection is not null)
        {
            health.MountError = InDegrees(sensor.Estimate.MountCorrection);
        }
        else if (estimator.Mounts.Solver.Partners(sensor.Index) != 0)
        {
            MountEvidence evidence = estimator.Mounts.Solver.Evidence(sensor.Index);
            Symmetric3 doubt = evidence.Covariance;
            health.MountError = InDegrees(evidence.Estimate);
            health.MountSigma = InDegrees(new(Math.Sqrt(doubt.XX), Math.Sqrt(doubt.YY), Math.Sqrt(doubt.TT)));
            if (estimator.Mounts.Pitches[sensor.Index] is { IsKnown: true } pitch)
                (health.MountError.PitchDeg, health.MountSigma.PitchDeg) =
                    (double.RadiansToDegrees(pitch.Error), double.RadiansToDegrees(pitch.Sigma));
        }

        health.MountError.YawDeg += double.RadiansToDegrees(sensor.Convention.Yaw);
        if (sensor.Convention.Pitch != 0)
            health.MountError.PitchDeg = double.RadiansToDegrees(sensor.Convention.Pitch) + (health.MountError.PitchDeg ?? 0);
        if (consistency.Clock(sensor) is var (offset, sigma))
            (health.ClockOffset, health.ClockOffsetSigma) = (offset, sigma);
        if (!isEnabled)
            return health;
        SensorLearner learner = estimator.Learners[sensor.Index];
        health.DetectionProbability = learner.DetectionProbability.Samples > 0 ? learner.DetectionProbability.Value : null;
        health.ClutterPerScan = learner.Clutter.Samples > 0 ? learner.Clutter.Value : null;
        (health.Sigma, health.Latency) = (learner.Noise.Sigma(), timing.Latency(sensor.Index));
        health.Missed = checks[sensor.Index].Missed.List();
        return health;
    }
}
