using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Consistency;

/// <summary>A mistake with one free figure, and the grid on which that is first searched.</summary>
internal sealed record MistakeFamily(double From, double To, double Step, Func<double, Convention> At, bool Wraps = false);

/// <summary>The mistakes that a sensor's positions are searched for, each on top of the convention that the rig states.</summary>
internal sealed class PositionMistakes
{
    // cm, mm, feet and km.
    private static readonly double[] Units = [1, 100, 1000, 3.28084, 0.001];

    private readonly Convention stated;

    public PositionMistakes(SensorState sensor, bool searchesClock)
    {
        stated = sensor.StatedConvention;
        Discrete.Add(stated);
        Families.Add(new(-Math.PI, Math.PI, 0.06, yaw => stated with { Yaw = Wrap(yaw) }, Wraps: true));
        if (searchesClock)
            Families.Add(new(-0.6, 1, 0.05, seconds => stated with { ClockOffset = stated.ClockOffset + seconds }));
        if (sensor.Model.Camera is { } camera)
        {
            AddPixels(camera.Lens);
            return;
        }
        Discrete.AddRange([stated with { Frame = DetectionFrame.Ego }, stated with { Frame = DetectionFrame.World }]);
        if (sensor.Model.HasEchoes)
            AddPolar();
        else
            AddCartesian();
    }

    /// <summary>Those with no free figure. The first is the stated convention itself.</summary>
    public List<Convention> Discrete { get; } = [];

    public List<MistakeFamily> Families { get; } = [];

    // A factor is searched by its logarithm.
    private void AddFactor(Func<double, Convention> at) => Families.Add(new(-1.2, 1.2, 0.06, log => at(Math.Exp(log))));

    private void AddCartesian()
    {
        foreach (double unit in Units)
        {
            for (int axes = unit == 1 ? 1 : 0; axes < 8; axes++)
            {
                Convention scaled = stated.With(0, (axes & 1) == 0 ? unit : -unit).With(1, (axes & 2) == 0 ? unit : -unit);
                Discrete.Add(scaled with { SwapAxes = stated.SwapAxes ^ (axes >= 4) });
            }
        }
        AddFactor(factor => stated.With(0, factor).With(1, factor));
        AddFactor(factor => stated.With(0, factor));
        AddFactor(factor => stated.With(1, factor));
        Families.Add(new(-12, 12, 1, metres => stated.With(0, 1, metres)));
        Families.Add(new(-12, 12, 1, metres => stated.With(1, 1, metres)));
    }

    private void AddPolar()
    {
        foreach (double angle in (double[])[1, 180 / Math.PI])
        {
            foreach (double sign in (double[])[1, -1])
            {
                Convention turned = stated.With(1, sign * angle);
                Discrete.AddRange([turned, turned with { SwapAxes = !stated.SwapAxes }, turned.With(1, 1, Math.PI)]);
            }
        }
        Discrete.AddRange(Units[1..].Select(unit => stated.With(0, unit)));
        AddFactor(factor => stated.With(0, factor));
        AddFactor(factor => stated.With(1, factor));
        Families.Add(new(-12, 12, 1, metres => stated.With(0, 1, metres)));
    }

    private void AddPixels(CameraIntrinsics image)
    {
        (double width, double height) = (image.Width, image.Height);
        Discrete.AddRange(
        [
            stated.With(0, -1, width), stated.With(1, -1, height), stated.With(0, -1, width).With(1, -1, height),
            stated.With(0, 1 / width).With(1, 1 / height), stated.With(0, 1, -image.Cx).With(1, 1, -image.Cy),
            stated.With(0, 1, -image.Cx).With(1, -1, image.Cy), stated.With(0, 0.5).With(1, 0.5), stated.With(0, 2).With(1, 2),
        ]);
        if (stated.Lens == default)
        {
            Discrete.Add(stated with { Lens = new(Fisheye: true, 0) });
            Families.Add(new(-0.6, 0.4, 0.04, k1 => stated with { Lens = new(Fisheye: false, k1, K2: k1 < 0 ? 0.8 * k1 * k1 : 0) }));
            Families.Add(new(-0.4, 0, 0.04, k1 => stated with { Lens = new(Fisheye: false, k1) }));
            Families.Add(new(-0.3, 0.3, 0.04, k1 => stated with { Lens = new(Fisheye: true, k1) }));
        }
        Families.Add(new(-0.5, 0.5, 0.04, roll => stated with { Roll = stated.Roll + roll }));
        Families.Add(new(-0.5, 0.5, 0.025, pitch => stated with { Pitch = pitch }));

        // A resized image, a wrong focal length, and a wrong height, which stretches the rows.
        Families.Add(new(-1.2, 1.2, 0.03, log => stated.With(0, Math.Exp(log)).With(1, Math.Exp(log))));
        AddFactor(factor => stated.With(0, factor, image.Cx * (1 - factor)).With(1, factor, image.Cy * (1 - factor)));
        AddFactor(factor => stated.With(1, factor, image.Cy * (1 - factor)));
    }
}
