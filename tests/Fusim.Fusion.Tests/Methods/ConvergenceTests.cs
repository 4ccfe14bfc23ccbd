using System.Numerics;
using Fusim.Fusion.Estimation;
using Fusim.Fusion.Filtering;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Tests.Support;

namespace Fusim.Fusion.Tests.Methods;

public class ConvergenceTests
{
    private static readonly Mount Stated = new() { X = 3, Y = 0.5, YawDeg = 20 };

    private static World Street(params Sensor[] sensors) => new(sensors)
    {
        Duration = 20,
        Objects = [World.Line(12, 4, 2, 0), World.Line(55, -9, -2, 0), World.Line(25, -12, 0, 1.2), World.Line(-20, 30, 2, 0)],
    };

    [Test]
    public void Merging_equals_the_cross_covariance_formula([Values(0, 0.4, 0.5)] double correlation)
    {
        var random = new Random(5);
        (Dense a, Dense b) = (Dense.Random(random, 4), Dense.Random(random, 4));
        (Gaussian first, Gaussian second) = (default, default);
        a.Write(ref first, 0);
        b.Write(ref second, 0);

        double distance = CrossCovarianceFusion.Fuse(ref first, second, correlation)[0];

        Matrix cross = 2 * correlation * (a.P.Inverse() + b.P.Inverse()).Inverse(), u = a.P + b.P - 2 * cross,
            gain = (a.P - cross) * u.Inverse();
        Dense.Read(first, 0, 4).AssertEquals(new(a.X + gain * (b.X - a.X), a.P - gain * (a.P - cross).Transpose()), 1e-10);
        Assert.That(distance, Is.EqualTo((b.X - a.X) * u.Inverse() * (b.X - a.X)).Within(1e-8).Percent);
    }

    [Test]
    public void Two_sensors_tracks_of_one_object_become_one_under_the_older_id([Values(FilterKind.Ekf, FilterKind.Imm)] FilterKind filter)
    {
        // The second sensor's reports start 3 m off and settle beside the first's.
        var world = new World(Rigs.Lidar, Rigs.Lidar with { Id = "other" }) { Noise = 0, Objects = [World.Line(20, 0, 5, 0)] };
        Scan[] scans = [.. world.Scans().Select(scan => scan.Sensor == "lidar" ? scan
            : scan with { Detections = new[] { Detection.Lidar(scan.Detections.Span[0][0], 0.14 + 3 * Math.Exp(-scan.Time.Seconds)) } })];
        var options = TrackerOptions.Named("convergence") with { Filter = filter, MergeTracks = false, StraySigma = 0 };
        (options.Calibration, options.Health.Discount) = (CalibrationKind.None, false);
        options.Modes = [new() { Acceleration = 1, LateralAcceleration = 1 }, new() { Acceleration = 2, LateralAcceleration = 2 }];

        Assert.That(world.Track(options, scans).Frames[^1].Tracks.Select(track => track.Id), Is.EqualTo([1L]));
        Assert.That(world.Track(options with { CrossCorrelation = null }, scans).Frames[^1].Tracks, Has.Count.EqualTo(2));
    }

    [Test]
    public void A_known_offset_comes_back_and_outliers_do_not_move_it()
    {
        var (random, estimate, shift) = (new Random(1), new ProjectionEstimate(), new Complex(0.3, -0.4));
        for (int i = 0; i < 2000; i++)
        {
            Complex measured = Complex.FromPolarCoordinates(10 + 90 * random.NextDouble(), Math.Tau * random.NextDouble());
            bool outlier = i % 10 == 9;
            Complex reference = Complex.FromPolarCoordinates(1, 0.03) * measured + shift + (outlier ? new Complex(4, 3) : 0);
            Assert.That(estimate.Add((measured.Real, measured.Imaginary), (reference.Real, reference.Imaginary), Symmetric2.Round(0.2)),
                Is.EqualTo(!outlier));
        }

        Assert.That(new[] { estimate.Error.X, estimate.Error.Y, 100 * estimate.Error.Yaw }, Is.EqualTo([0.3, -0.4, 3]).Within(2e-3));
    }

    [Test]
    public void One_object_at_one_place_fixes_only_the_sum_of_yaw_and_lateral_offset()
    {
        var estimate = new ProjectionEstimate();
        for (int i = 0; i < 500; i++)
            estimate.Add((20, 0), (20, 0.4), Symmetric2.Round(0.1));

        Assert.That(estimate.Error.Y + 20 * estimate.Error.Yaw, Is.EqualTo(0.4).Within(1e-3));
        Assert.That(estimate.Error.Y, Is.InRange(0.05, 0.35));
    }

    [Test]
    public void Any_tracker_finds_and_corrects_the_one_sensor_that_is_out(
        [ValueSource(typeof(TrackerOptions), nameof(TrackerOptions.Names))] string name,
        [Values(SensorType.Radar, SensorType.Objects)] SensorType type)
    {
        World stated = Street(Rigs.Lidar, Rigs.Camera, Rigs.OfType(type) with { Id = "out", Mount = Stated });
        World actual = Street(Rigs.Lidar, Rigs.Camera, stated.Sensors[2] with { Mount = new() { X = 3.2, Y = 0.2, YawDeg = 22 } });

        // The merging rejoins tracks that split before the error was found.
        var options = TrackerOptions.Named(name) with { Calibration = CalibrationKind.Projection, CrossCorrelation = 0.4 };
        Drive drive = stated.Track(options, actual.Scans());

        var sensors = drive.Tracker.GetHealth().Sensors;
        Assert.That(Parts(sensors["out"].MountError), Is.EqualTo([0.2, -0.3, 2]).Within(0.12));
        Assert.That(Parts(sensors["lidar"].MountError).Concat(Parts(sensors["camera"].MountError)), Is.All.InRange(-0.06, 0.06));
        drive.AssertFollows(0.15, 0.4, from: 10);
    }

    [Test]
    public void A_mount_that_moves_in_mid_run_is_followed()
    {
        World stated = Street(Rigs.Lidar, Rigs.Camera, Rigs.Radar),
            knocked = Street(Rigs.Lidar, Rigs.Camera, Rigs.Radar with { Mount = new() { YawDeg = -3 } });
        var scans = stated.Scans().Where(scan => scan.Time.Seconds < 12).Concat(knocked.Scans().Where(scan => scan.Time.Seconds >= 12));

        Assert.That(stated.Track("convergence", scans).Tracker.GetHealth().Sensors["radar"].MountError.YawDeg, Is.EqualTo(-3).Within(0.3));
    }

    [Test]
    public void A_shift_common_to_all_sensors_is_not_seen()
    {
        Sensor[] sensors = [Rigs.Lidar, Rigs.Radar];
        var scans = Street([.. sensors.Select(sensor => sensor with { Mount = new() { X = 0.5 } })]).Scans();

        var health = Street(sensors).Track("convergence", scans).Tracker.GetHealth();
        Assert.That(health.Sensors.Values.SelectMany(sensor => Parts(sensor.MountError)), Is.All.InRange(-0.05, 0.05));
    }

    [TestCase(25, 9, 0.5, 0.1)]
    [TestCase(25, 11, 0.1, 0.1)]
    [TestCase(-5, -25, 0.2, 0.3)]
    public void A_measurement_has_its_cells_noise(double x, double y, double sigmaX, double sigmaY)
    {
        NoiseCell[] cells =
            [new() { X = 30, Y = 0, Sigma = new() { X = 0.5 } }, new() { X = -10, Y = -20, Sigma = new() { X = 0.2, Y = 0.3 } }];
        var options = TrackerOptions.Named("convergence") with { Sensors = [new() { Id = "lidar", NoiseGrid = new() { Cells = cells } }] };
        options.Lifecycle.ConfirmHits = 1;
        var tracker = new Tracker(new Rig { Sensors = [Rigs.Lidar] }, options);
        tracker.AddScan(new Scan("lidar", default, new[] { Detection.Lidar(x, y) }));

        Track track = tracker.TracksAt(0).Single();
        Assert.That(new[] { Math.Sqrt(track.VarX), Math.Sqrt(track.VarY) }, Is.EqualTo([sigmaX, sigmaY]).Within(1).Percent);
    }

    private static double[] Parts(MountError error) => [error.X, error.Y, error.YawDeg];
}
