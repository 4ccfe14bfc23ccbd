using Fusim.Fusion.Consistency;
using Fusim.Fusion.Estimation;
using Fusim.Fusion.Sensing;
using static System.FormattableString;

namespace Fusim.Fusion.Health;

/// <summary>Raises inconsistent, frozen and clock-offset.</summary>
internal sealed class ConsistencyCheck(SensorState[] sensors, ConsistencyMonitor monitor, ClockSolver clocks, FaultLog log, bool corrects)
{
    // Seconds. A clock that is surely further off raises the fault, and it clears at two thirds of this.
    private const double MostClockOffset = 0.015;

    // By sensor: the offset that its fault's words give, and the other sensor that a search could not tell from it.
    private readonly (double Worded, int? Rival)[] offsets = new (double, int?)[sensors.Length];

    /// <summary>Seconds that a sensor's stamps are ahead beyond what the rig states, and the sigma; null if nothing shows that.</summary>
    public (double Offset, double Sigma)? Clock(SensorState sensor)
    {
        ClockEvidence evidence = clocks.Evidence(sensor.Index);
        double applied = sensor.Convention.ClockOffset - sensor.StatedConvention.ClockOffset, sigma = Math.Sqrt(evidence.Variance);
        return sigma < 0.1 || applied != 0 ? (applied + evidence.Estimate, sigma) : null;
    }

    public void Word(in Finding finding)
    {
        (SensorState sensor, Convention found) = (sensors[finding.Sensor], finding.Convention);
        bool hasClock = found.ClockOffset != sensor.StatedConvention.ClockOffset;
        offsets[sensor.Index].Rival = hasClock && finding is { IsNew: true, Rival: >= 0 } ? finding.Rival : offsets[sensor.Index].Rival;
        JudgeClock(sensor);
        if (found with { ClockOffset = sensor.StatedConvention.ClockOffset } == sensor.StatedConvention)
        {
            log.Clear(sensor.Index, FaultKind.Inconsistent);
            return;
        }

        // The figure of a fold is refined with every sample, and the words are not made anew each time.
        if (!finding.IsNew)
            return;
        var words = new ConventionWords(sensor, found);
        string motion = sensor.Estimate.SeesScenery ? "how the objects and the scenery move" : "the change of its own positions";
        string what = finding.Witnesses == 0
            ? $"Its {(sensor.Model.HasEchoes ? "range rates" : "velocities")} do not match {motion}"
            : $"Its detections do not match those of {log.Names(finding.Witnesses)}";
        string evidence = words.Looks.Length > 0
            ? $"{what}. It looks as if {words.Looks}." : $"{what}, and no simple mistake explains that.";
        string handling = !corrects ? ""
            : found.Trusted == 0 ? "The tracker leaves it out until it agrees again. "
            : found.Trusted < sensor.Model.Size ? $"The tracker does without its {ValueNames.Of(sensor.Stated)[found.Trusted]}. "
            : "The tracker corrects for that. ";
        string cure = words.Keys.Length > 0
            ? $"To state it in the rig, give the sensor {words.Keys}." : "Check its mount, frame and units.";
        log.Restate(sensor.Index, FaultKind.Inconsistent, evidence, handling + cure, finding.Rival);
    }

    public void JudgeRepeats(SensorState sensor)
    {
        RepeatDetector repeats = monitor.Repeats[sensor.Index];
        if (!repeats.IsFrozen && !repeats.RepeatsOften)
        {
            log.Clear(sensor.Index, FaultKind.Frozen);
        }
        else if (!log.Has(sensor.Index, FaultKind.Frozen))
        {
            log.Restate(sensor.Index, FaultKind.Frozen,
                repeats.IsFrozen
                    ? "It keeps sending the same detections under new stamps."
                    : "Many of its scans repeat the one before under a new stamp.",
                (corrects ? "The tracker drops the repeats. " : "") + "Check its driver, which must send each scan once.");
        }
    }

    public void JudgeClock(SensorState sensor)
    {
        int index = sensor.Index;
        double coarse = monitor.Conventions[index].ClockOffset - sensor.StatedConvention.ClockOffset;
        double offset = corrects || coarse == 0 ? coarse + clocks.Belief(index) : coarse;
        bool stands = log.Has(index, FaultKind.ClockOffset);
        if (Math.Abs(offset) < MostClockOffset * (stands ? 2.0 / 3 : 1))
        {
            log.Clear(index, FaultKind.ClockOffset);
            offsets[index] = default;
        }
        else if (!stands || Math.Abs(offset - offsets[index].Worded) > 0.003)
        {
            offsets[index].Worded = offset;
            log.Restate(index, FaultKind.ClockOffset,
                Invariant($"Moving objects show that its stamps are {1000 * Math.Abs(offset):0} ms {(offset > 0 ? "late" : "early")}."),
                "Synchronise its clock and stamp each scan when it is measured, or give the sensor "
                + Invariant($"\"convention\": {{ \"clockOffset\": {offset + sensor.StatedConvention.ClockOffset:0.###} }} in the rig."),
                coarse != 0 ? offsets[index].Rival ?? -1 : clocks.Rival(index));
        }
    }
}
