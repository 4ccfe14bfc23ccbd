using Fusim.Fusion.Numerics;

namespace Fusim.Fusion.Tests.Numerics;

public class AngleTests
{
    [Test]
    public void Sine_and_cosine_match_the_library()
    {
        var random = new Random(1);
        double[] angles = [0, Math.PI / 2, -Math.PI, 1e9,
            .. Enumerable.Range(0, 20_000).Select(i => (random.NextDouble() - 0.5) * (1 + i))];

        double worst = angles.Max(angle =>
            Math.Max(Math.Abs(Angle.SinCos(angle).Sin - Math.Sin(angle)), Math.Abs(Angle.SinCos(angle).Cos - Math.Cos(angle))));

        Assert.That(worst, Is.LessThan(2e-15));
        Assert.That(Angle.SinCos(double.NaN).Sin, Is.NaN);
    }
}
