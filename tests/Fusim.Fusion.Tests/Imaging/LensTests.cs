using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Tests.Imaging;

public class LensTests
{
    // r² = 0.25, so the radial factor is 1 - 0.075 + 0.005 = 0.93. The tangential part is (0.0024 - 0.00215, -0.0012 + 0.0057).
    [Test]
    public void The_radial_and_tangential_model_matches_a_hand_calculation()
    {
        var lens = new Lens(Fisheye: false, K1: -0.3, K2: 0.08, P1: 0.01, P2: -0.005);

        Assert.That(lens.Distort(0.3, 0.4), Is.EqualTo((0.279 + 0.00025, 0.372 + 0.0045)).Within(1e-9));
        Assert.That(lens.Undistort(0.27925, 0.3765), Is.EqualTo((0.3, 0.4)).Within(1e-6));
    }

    // At 45°, θ (1 + 0.1 θ²) = 0.785398 · 1.061685.
    [Test]
    public void The_fisheye_model_matches_a_hand_calculation()
    {
        var lens = new Lens(Fisheye: true, K1: 0.1);

        Assert.That(lens.Distort(1, 0), Is.EqualTo((0.833845, 0.0)).Within(1e-6));
        Assert.That(lens.Undistort(0.833845, 0), Is.EqualTo((1.0, 0.0)).Within(1e-5));
    }

    // r (1 - 0.3 r²) is greatest at r = 1.054, where it is 0.703.
    [Test]
    public void A_pixel_that_no_ray_reaches_has_no_place() => Assert.That(new Lens(Fisheye: false, -0.3).Undistort(0.75, 0).X, Is.NaN);

    // With no coefficient, a fisheye's radius is the angle, and the plane's radius grows by 1 + tan² = 2 for each radian at 45°.
    [Test]
    public void Rectifying_magnifies_the_noise_at_the_edge() =>
        Assert.That(new Lens(Fisheye: true, 0).NoiseGain(1, 0), Is.EqualTo((4.0, 16 / (Math.PI * Math.PI))).Within(1e-6));
}
