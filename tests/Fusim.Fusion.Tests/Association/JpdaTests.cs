using Fusim.Fusion.Association;
using Fusim.Fusion.Filtering;
using Fusim.Fusion.Motion;
using Fusim.Fusion.Tests.Support;
using Fusim.Fusion.Tracks;
using Fusim.Fusion.Updating;

namespace Fusim.Fusion.Tests.Association;

public class JpdaTests
{
    [Test]
    public void Marginals_equal_the_sum_over_joint_events()
    {
        // Track 0 gates measurements 0 and 1, and track 1 gates measurement 1. The joint events weigh
        // 1 (none), 2, 3, 5 (one pair each) and 2 · 5, in all 21.
        Pair[] pairs = [new() { Odds = 2 }, new() { Measurement = 1, Odds = 3 }, new() { Track = 1, Measurement = 1, Odds = 5 }];
        var joint = new JpdaUpdate(new TrackBank(1, 0), new ExtendedFilter(new ConstantVelocity(new())));

        double[] marginals = joint.Marginals(pairs, tracks: 2, measurements: 2).ToArray();

        Assert.That(marginals, Is.EqualTo(new[] { 12 / 21.0, 3 / 21.0, 15 / 21.0 }).Within(1e-12));
    }

    [Test]
    public void Two_equally_good_detections_leave_the_track_between_them_and_less_sure([Values("default", "gnn-kalman")] string name)
    {
        Track After(AssignmentKind assignment)
        {
            var tracker = new Tracker(new Rig { Sensors = [Rigs.Lidar] }, TrackerOptions.Named(name) with { Assignment = assignment });
            for (int i = 0; i < 20; i++)
                tracker.AddScan(new Scan("lidar", Timestamp.FromSeconds(i * 0.1), new[] { Detection.Lidar(20 + i, 0) }));
            tracker.AddScan(new Scan("lidar", Timestamp.FromSeconds(2), new[] { Detection.Lidar(40, 0.2), Detection.Lidar(40, -0.2) }));
            return tracker.TracksAt(2).Single();
        }

        (Track hard, Track soft) = (After(AssignmentKind.Optimal), After(AssignmentKind.Jpda));

        Assert.That(Math.Abs(hard.Y), Is.GreaterThan(0.03));
        Assert.That(soft.Y, Is.Zero.Within(1e-9));
        Assert.That(soft.VarY, Is.EqualTo(hard.VarY + hard.Y * hard.Y).Within(2).Percent);
    }
}
