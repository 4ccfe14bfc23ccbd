using System.Numerics;
using Fusim.Fusion.Estimation;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Fusim.Fusion.Tests.Health;

public class MountTests
{
    private static readonly World Scene = Street.ThreeSensors;

    private static Mount Knocked(Mount mount) => mount with { X = mount.X + 0.3, Y = mount.Y - 0.4, YawDeg = mount.YawDeg + 2.5 };

    [Test]
    public void Any_one_sensor_is_found_and_the_others_stay_at_zero([Values("lidar", "radar", "camera")] string sensor,
        [Values("default", "ukf-ctrv")] string tracker)
    {
        HealthReport health = Scene.Health(Scene.ScansWithMount(sensor, Knocked), tracker);
        Assert.That(health.Only(sensor, FaultKind.Misaligned).AmbiguousWith, Is.Null);
        foreach (var (id, found) in health.Sensors)
        {
            var expected = id == sensor ? (0.3, -0.4, 2.5) : (0, 0, 0);
            Assert.That((found.MountError.X, found.MountError.Y, found.MountError.YawDeg), Is.EqualTo(expected).Within(0.15), id);
        }
    }

    [Test]
    public void The_corrected_tracks_are_true() =>
        Scene.Track("default", Scene.ScansWithMount("lidar", Knocked)).AssertFollows(0.15, 0.3, from: 5);

    [Test]
    public void A_healthy_rig_is_tracked_exactly_as_without_the_checks() => Scene.Track("default").AssertSameAs(
        Scene.Track(new TrackerOptions { Calibration = CalibrationKind.None, Health = new() { Enabled = false } }), 0);

    [Test]
    public void A_drift_is_followed()
    {
        // 0.15° a second, so 3° at the end.
        List<Scan> scans = Scene.Scans().Spoil("radar", 0, 20, scan =>
            scan.Change(d =>
                Detection.Radar(d[0], Math.IEEERemainder(d[1] - double.DegreesToRadians(0.15 * scan.Time.Seconds), Math.Tau), d[2])));
        HealthReport health = Scene.Health(scans);
        health.Only("radar", FaultKind.Misaligned);
        Assert.That(health.Sensors["radar"].MountError.YawDeg, Is.EqualTo(3).Within(0.5));
    }

    [Test]
    public void A_camera_that_has_dipped_is_found([Values(-1.5, 1.2)] double degrees)
    {
        HealthReport health = Scene.Health(Scene.ScansWithMount("camera", mount => mount with { PitchDeg = mount.PitchDeg + degrees }));
        health.Only("camera", FaultKind.Misaligned);
        Assert.That(health.Sensors["camera"].MountError.PitchDeg, Is.EqualTo(degrees).Within(0.1));
    }

    [Test]
    public void Neither_the_world_frame_nor_the_order_of_rows_changes_a_correction()
    {
        (double turn, Complex shift) = (2.1, new Complex(5e5, 5e6));
        List<Scan> scans = Scene.ScansWithMount("radar", Knocked);
        var ego =
            Scene.EgoStates().Select(state => new Complex(state.X, state.Y) * Complex.FromPolarCoordinates(1, turn) + shift is var place
            ? state with { X = place.Real, Y = place.Imaginary, Yaw = state.Yaw + turn }
            : state);
        var reversed = scans.Select(scan => scan with { Detections = Enumerable.Reverse(scan.Detections.ToArray()).ToArray() });
        Scene.Track("default", reversed, ego).AssertSameAs(Scene.Track("default", scans), 1e-4, turn, shift);
    }

    [Test]
    public void A_link_equals_plain_weighted_least_squares()
    {
        var (random, link, mount) = (new Random(1), new MountLink(), new Mount { X = 3.7, Y = -0.6 });
        Matrix<double> information = Matrix<double>.Build.DenseOfDiagonalArray([4, 4, 100]);
        var pull = MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(3);
        for (int i = 0; i < 40; i++)
        {
            (double x, double y) = (80 * random.NextDouble(), 40 * random.NextDouble() - 20);
            (double gapX, double gapY) = (0.3 * random.NextDouble(), 0.002 * x * random.NextDouble());
            link.Add(new(Worth: 1, ClockWorth: 1, Bias: 0), null, (x, y), default, (gapX, gapY), new(0.09, 0.02, 0.25), default);
            var jacobian = Matrix<double>.Build.DenseOfArray(new[,] { { 1, 0, mount.Y - y }, { 0, 1, x - mount.X } });
            var weighed = jacobian.Transpose() * Matrix<double>.Build.DenseOfArray(new[,] { { 0.09, 0.02 }, { 0.02, 0.25 } }).Inverse();
            (information, pull) = (information + weighed * jacobian, pull + weighed * Dense.Of(gapX, gapY));
        }

        link.Advance(0.1);
        var (estimateX, estimateY, estimateYaw) = link.Lasting.AboutMount(mount).Estimate;
        Assert.That(new[] { estimateX, estimateY, estimateYaw }, Is.EqualTo(information.Solve(pull).ToArray()).Within(1e-9));
    }
}
