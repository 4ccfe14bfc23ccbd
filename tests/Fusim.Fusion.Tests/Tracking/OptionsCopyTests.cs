using System.Reflection;

namespace Fusim.Fusion.Tests.Tracking;

public class OptionsCopyTests
{
    [Test]
    public void Changing_a_copy_leaves_the_original_alone()
    {
        var grid = new NoiseGrid { Cells = [new() { X = 1, Y = 1, Sigma = new() { X = 1 } }] };
        var original = new TrackerOptions { Sensors = [new() { NoiseGrid = grid }], DrivableArea = new() };

        TrackerOptions copy = original with { };
        Assert.That(copy, Is.EqualTo(original));
        (copy.Lifecycle.CoastSeconds, copy.Birth.SpeedSigma, copy.ProcessNoise.Scale, copy.Health.Enabled) = (9, 9, 9, false);
        (copy.Modes[0].Share, copy.DrivableArea!.Width, copy.Sensors[0].NoiseGrid!.Cells[0].Sigma.X) = (9, 9, 9);

        Assert.That(original with { Sensors = [], DrivableArea = null }, Is.EqualTo(new TrackerOptions()));
        Assert.That((original.DrivableArea.Width, grid.Cells[0].Sigma.X), Is.EqualTo((15, 1)));
    }

    [Test]
    public void A_copy_has_every_setting()
    {
        var original = new TrackerOptions();
        PropertyInfo[] settings = typeof(TrackerOptions).GetProperties(BindingFlags.Public | BindingFlags.Instance);
        foreach (PropertyInfo setting in settings)
        {
            Type type = Nullable.GetUnderlyingType(setting.PropertyType) ?? setting.PropertyType;
            if (type.IsValueType)
                setting.SetValue(original, type.IsEnum ? Enum.ToObject(type, 1) : Convert.ChangeType(1, type, null));
        }

        TrackerOptions copy = original with { };

        Assert.That(settings.Select(setting => setting.GetValue(copy)), Is.EqualTo(settings.Select(setting => setting.GetValue(original))));
    }
}
