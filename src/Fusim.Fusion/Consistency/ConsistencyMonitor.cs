using Fusim.Fusion.Association;
using Fusim.Fusion.Estimation;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Consistency;

/// <summary>
/// The sixth stage, with one rule for every sensor: a value that keeps disagreeing with the sensor's other values, or with the other
/// sensors, is corrected if a simple mistake explains it, and is no longer trusted if none does. It looks at raw detections, since a
/// mistake spoils the tracks. Like the estimates, it sees each scan once.
/// </summary>
internal sealed class ConsistencyMonitor
{
    private readonly SensorState[] sensors;
    private readonly SensorEstimator estimator;
    private readonly EgoHistory ego;
    private readonly PositionAudit? positions;
    private readonly VelocityAudit?[] velocities;
    private readonly bool isEnabled, corrects;

    public ConsistencyMonitor(
        TrackerOptions options, SensorState[] sensors, TrackBank bank, Visibility visibility, EgoHistory ego, SensorEstimator estimator)
    {
        (this.sensors, this.estimator, this.ego) = (sensors, estimator, ego);
        (isEnabled, corrects) = (options.Health.Enabled, options.Health.Discount);
        Conventions = [.. sensors.Select(sensor => sensor.StatedConvention)];
        Repeats = [.. sensors.Select(sensor => new RepeatDetector(sensor, bank))];
        velocities = [.. sensors.Select(sensor =>
            sensor.Model is { Size: > 2 } and not CustomModel && sensor.StatedConvention.Trusted >= sensor.Model.Size
                ? new VelocityAudit(sensor, bank, visibility, SensorState.RadarsAmong(sensors))
                : null)];
        positions = isEnabled && sensors.Length > 1 && estimator.CanCompare
            ? new(sensors, Conventions, bank, ego, options.LateScans == LateScanPolicy.Replay) : null;
    }

    /// <summary>By sensor, the convention that its data is found to have, whether or not the tracker acts on that.</summary>
    public Convention[] Conventions { get; }

    /// <summary>By sensor.</summary>
    public RepeatDetector[] Repeats { get; }

    /// <summary>Whether a sensor's velocities are in such doubt that its stray tracks should not be called ghosts.</summary>
    public bool IsSuspect(int sensor) => velocities[sensor]?.IsSuspect == true;

    /// <summary>Takes every scan before it is fused, and returns whether it only repeats the last and is to be dropped.</summary>
    public bool IsStale(SensorState sensor, in Scan scan) =>
        isEnabled && Repeats[sensor.Index].IsStale(scan, ego, estimator.Learners[sensor.Index].Noise) && corrects;

    /// <summary>Takes a scan with its raw detections, and acts on what it finds. There are no associations if it was not fused.</summary>
    public Finding? Observe(in SensorScan scan, ReadOnlySpan<Detection> raw, Associations? associations)
    {
        if (!isEnabled)
            return null;
        int index = scan.Sensor.Index;
        Finding? finding = positions?.Observe(scan, raw, associations, estimator.Mounts.IsCorrected(index));
        if (finding is null && associations is not null && Conventions[index].Trusted >= 2)
            finding = velocities[index]?.Observe(scan, raw, associations, Conventions[index]);
        estimator.WithholdVelocities(index, corrects && sensors.Length > 1 && velocities[index]?.IsQuarantined == true);
        if (finding is not { } found)
            return null;
        Conventions[found.Sensor] = found.Convention;
        if (corrects)
            estimator.Assume(sensors[found.Sensor], found.Convention, found.IsNew);
        if (found.IsNew)
            velocities[found.Sensor]?.Restart();
        if (found is { IsNew: true, Witnesses: not 0 })
            positions?.Restart(found.Sensor);
        return found;
    }
}
