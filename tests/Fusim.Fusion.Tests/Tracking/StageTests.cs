using Fusim.Fusion.Numerics;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tests.Support;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Tests.Tracking;

public class StageTests
{
    [Test]
    public void A_rewind_makes_a_mount_corrections_move_again()
    {
        SensorState[] sensors = [new(Rigs.Lidar with { Mount = new() }, 0)];
        var (options, ego) = (new TrackerOptions(), new EgoHistory());
        var step = new FusionStep(options, sensors, ego, new(options, null, ego));
        void Fuse(double time, params Detection[] detections) =>
            step.Fuse(sensors[0], new Scan("lidar", Timestamp.FromSeconds(time), detections), isReplay: true);
        for (int i = 0; i < 20; i++)
            Fuse(i * 0.1, Detection.Lidar(50, 0));
        TrackBank checkpoint = step.Bank.Blank();
        checkpoint.CopyFrom(step.Bank);

        sensors[0].Estimate.MountCorrection = new Offset(0, 0, 0.04);
        Fuse(2);
        double moved = step.Bank.MeanOf(0).Y;
        step.Bank.CopyFrom(checkpoint);
        Fuse(1.95);

        Assert.That(new[] { moved, step.Bank.MeanOf(0).Y }, Is.All.EqualTo(50 * Math.Sin(0.04)).Within(1e-6));
    }

    [Test]
    public void A_detections_own_covariance_is_used_whole([Values(FilterKind.Ekf, FilterKind.Ukf, FilterKind.Information)] FilterKind kind)
    {
        // Two detections at one moment, each vague along another diagonal, fix the point where the diagonals cross: (21, 1).
        var rig = new Rig { Sensors = [Rigs.Lidar with { Id = "a", Mount = new() }, Rigs.Lidar with { Id = "b", Mount = new() }] };
        var tracker = new Tracker(rig, new() { Filter = kind, ReportTentative = true });
        Detection Vague(double x, double bearing) =>
            Detection.Lidar(x, 0) with { Covariance = PositionCovariance.AlongLineOfSight(bearing, 3, 0.1) };

        tracker.AddScan(new Scan("a", default, new[] { Vague(20, Math.PI / 4) }));
        tracker.AddScan(new Scan("b", default, new[] { Vague(22, -Math.PI / 4) }));

        Track track = tracker.TracksAt(0).Single();
        Assert.That((track.X, track.Y), Is.EqualTo((21, 1)).Within(0.01));
        Assert.That((track.VarX, track.CovXY, track.VarY), Is.EqualTo((0.01, 0, 0.01)).Within(1e-4));
    }
}
