using Fusim.Fusion.Estimation;
using Fusim.Fusion.Sensing;
using static System.FormattableString;

namespace Fusim.Fusion.Health;

/// <summary>Raises ghosts from two things: detections that match no track, and tracks of one sensor that the others deny.</summary>
internal sealed class GhostCheck(SensorState sensor, SensorLearner learner, FaultLog log, Agreement agreement)
{
    // Denied tracks fade in this many seconds. The counts that raise the fault, cast doubt on the sensor, and clear it.
    private const double Memory = 8, Many = 5, Some = 2.5, Few = 1.5;

    // Clutter may be this many times the rig's, plus a few, plus the new objects of a crowd as a share of the scan.
    private const double ClutterFactor = 1.5, ClutterSlack = 2, NewShare = 0.03;

    private const double RecentScans = 30;

    private double ghosts, faded, least = double.PositiveInfinity;
    private ulong deniers;

    /// <summary>Whether this sensor's word alone is no longer enough to accuse another.</summary>
    public bool IsSuspect => ghosts > Some;

    /// <summary>A track that only this sensor ever detected has vanished in plain view, or has stood denied for long.</summary>
    public void Add(ulong deniedBy, double weight) => (ghosts, deniers) = (ghosts + weight, deniers | deniedBy);

    /// <summary>A noisy or misaligned sensor also starts extra tracks, so while <paramref name="isExcused"/> nothing is raised.</summary>
    public void Judge(double now, bool isExcused)
    {
        // A detection that the sensor itself thinks more likely false than real is no ghost.
        double clutter = learner.Clutter.Value * learner.ConfidentShare.Value, detections = learner.Detections.Value;
        long scans = learner.Clutter.Samples;
        (ghosts, faded) = (isExcused ? 0 : ghosts / (1 + Math.Max(now - faded, 0) / Memory), Math.Max(now, faded));
        least = scans < RecentScans ? least : Math.Min(least, clutter);
        double usual = sensor.Stated.ClutterPerScan ?? least + 1, limit = ClutterFactor * usual + ClutterSlack + NewShare * detections;
        limit += 4 * Math.Sqrt(usual / (2 * RecentScans));

        // A ghost that the others deny early never becomes a track and shows as clutter, so the two kinds of evidence add up.
        double excess = Math.Clamp((clutter - usual) / (limit - usual), 0, 1);
        if (ghosts < Few && clutter < (usual + limit) / 2)
        {
            log.Clear(sensor.Index, FaultKind.Ghosts);
            deniers = ghosts < 0.2 ? 0 : deniers;
        }
        else if (log.Has(sensor.Index, FaultKind.Ghosts))
        {
            if (deniers != 0 && agreement.Rival(sensor.Index, deniers) < 0)
                log.Settle(sensor.Index, FaultKind.Ghosts);
        }
        else if (ghosts > Many - (Many - Some) * excess && agreement.HasPartner(sensor.Index))
        {
            string denial = deniers == 0 ? "" : $", or that {log.Names(deniers)} could not find";
            string evidence =
                Invariant($"In about {Memory} s it alone detected {ghosts:0} or more tracks that vanished in plain view{denial}.");
            log.Raise(sensor.Index, FaultKind.Ghosts, evidence, agreement.Rival(sensor.Index, deniers));
        }
        else if (scans >= RecentScans && clutter > limit && !isExcused)
        {
            log.Raise(sensor.Index, FaultKind.Ghosts,
                Invariant($"{clutter:0.0} detections in a scan match no track; {usual:0.#} would be usual."));
        }
    }
}
