using System.Numerics;
using Fusim.Fusion.Tests.Support;

namespace Fusim.Fusion.Tests.Tracking;

/// <summary>Places and motions at which angles wrap, derivatives blow up or headings mean nothing.</summary>
[EveryTracker]
public class GeometryTests(string tracker)
{
    [Test]
    public void An_object_passes_behind_an_all_round_radar() =>
        new World(Rigs.Radar) { Objects = [World.Line(-20, 15, 0, -3)] }.Track(tracker).AssertFollows(0.25, 0.8);

    [Test]
    public void An_object_drives_due_west()
    {
        Drive drive =
            new World(Rigs.Lidar, Rigs.Radar) { Objects = [time => new(50 - 10 * time, 12 + 0.3 * Math.Sin(time))] }.Track(tracker);

        drive.AssertFollows(0.15, 0.7);
        Assert.That(drive.TracksAfter(1.5).Select(track => Math.Abs(track.Yaw)), Is.All.InRange(Math.PI - 0.2, Math.PI));
    }

    [Test]
    public void An_object_passes_straight_over_the_sensor([Values(0, 0.013, 0.3)] double late) =>
        new World(Rigs.Radar) { Objects = [World.Line(-40 - 8 * late, 0, 8, 0)] }.Track(tracker).AssertFollows(0.3, 0.9);

    [Test]
    public void A_track_starts_well_whatever_its_heading([Values(0, 45, 90, 135, 180, 225, 270, 315)] double degrees)
    {
        Complex velocity = Complex.FromPolarCoordinates(20, double.DegreesToRadians(degrees));
        new World(Rigs.Lidar,
            Rigs.Radar)
        { Duration = 3, Ego = World.Line(0, 0, 15, 0), Objects = [time => new Complex(60, 8) + velocity * time] }
            .Track(tracker).AssertFollows(0.2, 1, from: 0.6);
    }

    [Test]
    public void Any_one_sensor_is_enough(
        [Values(SensorType.Lidar, SensorType.Radar, SensorType.Camera, SensorType.Objects)] SensorType type) =>
        new World(Rigs.OfType(type)) { Ego = World.Line(0, 0, 15, 0), Objects = [World.Line(15, 2, 16, 0), World.Line(25, -3, 14, 0)] }
            .Track(tracker).AssertFollows(0.45, 1.2);

    [Test]
    public void The_ego_circles_a_parked_car()
    {
        Drive drive =
            new World(Rigs.Lidar, Rigs.Radar) { Duration = 30, Ego = World.Circle(15, 6), Objects = [_ => new(1, 2)] }.Track(tracker);

        drive.AssertFollows(0.15, 0.6);
        double[] yaws = [.. drive.TracksAfter(1.5).Select(track => track.Yaw)];
        Assert.That(
            yaws.Zip(yaws.Skip(1), (a, b) => Math.Abs(Math.IEEERemainder(a - b, Math.Tau))).Sum(), Is.LessThan(0.1), "radians turned");
    }

    [Test]
    public void A_car_ahead_at_the_egos_speed_has_range_rate_zero()
    {
        var scans = Enumerable.Range(0, 200).Select(i =>
            new Scan("radar", Timestamp.FromSeconds(i / 20.0), new[] { Detection.Radar(30, 0, 0) }));
        new World(Rigs.Radar) { Ego = World.Line(0, 0, 25, 0), Objects = [World.Line(30, 0, 25, 0)] }.Track(tracker, scans)
            .AssertFollows(0.02, 0.02);
    }

    [Test]
    public void A_corner_radar_on_a_turning_ego_has_its_lever_arm_counted()
    {
        // The lever arm adds 0.5 rad/s · 3.9 m, about 2 m/s, to the sensor's velocity.
        Sensor corner = Rigs.Radar with { Mount = new() { X = 3.8, Y = 0.9, YawDeg = 45 } };
        new World(corner) { Noise = 0, Ego = World.Circle(10, 5), Objects = [_ => new(25, 20)] }.Track(tracker)
            .AssertFollows(0.05, 0.05, from: 3);
    }

    [Test]
    public void A_first_detection_has_its_heading_backwards()
    {
        var world = new World(Rigs.Lidar) { Objects = [World.Line(10, 5, 9, 0)] };
        var scans = world.Scans().Select((scan, i) =>
            scan with { Detections = new[] { scan.Detections.Span[0] with { Shape = new() { Yaw = i == 0 ? Math.PI : 0 } } } });

        Drive drive = world.Track(tracker, scans);

        drive.AssertFollows(0.18, 0.8);
        Assert.That(drive.TracksAfter(1.5).Select(track => track.Yaw), Is.All.InRange(-0.2, 0.2));
    }

    [Test]
    public void A_car_stops_and_reverses_still_facing_forward()
    {
        // From 8 m/s it slows at 1 m/s², stops at 8 s, and backs up to 3 m/s.
        Drive drive =
            new World(Rigs.Lidar, Rigs.Radar) { Duration = 11, Objects = [time => new(10 + 8 * time - time * time / 2, 4)] }.Track(tracker);

        drive.AssertFollows(0.15, 0.7);
        Assert.That(drive.Frames[^1].Tracks[0].Vx, Is.EqualTo(-3).Within(0.5));
        Assert.That(drive.TracksAfter(1.5).Select(track => Math.Cos(track.Yaw)), Is.All.GreaterThan(0.8));
    }

    [Test]
    public void A_pixel_on_or_above_the_horizon_starts_no_track_and_harms_none()
    {
        double horizon = 530 - 1100 * Math.Tan(double.DegreesToRadians(2));
        var world = new World(Rigs.Camera) { Objects = [World.Line(12, 1, 1, 0)] };
        var scans = world.Scans().Select(scan => scan with
        {
            Detections = new[] { scan.Detections.Span[0], Detection.Camera(900, horizon), Detection.Camera(850, horizon - 80) },
        });

        world.Track(tracker, scans).AssertFollows(0.3, 1);
    }
}
