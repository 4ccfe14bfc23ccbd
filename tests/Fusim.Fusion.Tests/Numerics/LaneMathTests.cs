using Fusim.Fusion.Numerics;

namespace Fusim.Fusion.Tests.Numerics;

public class LaneMathTests
{
    [Test]
    public void Atan2_equals_the_scalar_one_all_round()
    {
        for (int step = -2000; step <= 2000; step++)
        {
            var (y, x) = Math.SinCos(step * Math.PI / 2000);
            Assert.That(LaneMath.Atan2(new(70 * y), new(70 * x))[0], Is.EqualTo(Math.Atan2(y, x)).Within(2e-15));
        }

        Assert.That(LaneMath.Atan2(Lanes.Zero, Lanes.Zero)[0], Is.Zero);
    }

    /// <summary>CI runs the filter tests at each width; this shows that the runtime took the setting.</summary>
    [Test]
    public void Lanes_have_the_width_that_was_asked_for()
    {
        if (Environment.GetEnvironmentVariable("DOTNET_EnableHWIntrinsic") == "0")
            Assert.That(System.Numerics.Vector.IsHardwareAccelerated, Is.False);
        else if (Environment.GetEnvironmentVariable("DOTNET_MaxVectorTBitWidth") is { } bits)
            Assert.That(Lanes.Count * 64, Is.LessThanOrEqualTo(int.Parse(bits, System.Globalization.CultureInfo.InvariantCulture)));
        else
            Assert.That(Lanes.Count, Is.GreaterThanOrEqualTo(2));
    }
}
