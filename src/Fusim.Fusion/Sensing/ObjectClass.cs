namespace Fusim.Fusion.Sensing;

/// <summary>What is usual for a class of road user.</summary>
/// <param name="Length">Metres.</param>
/// <param name="Width">Metres.</param>
/// <param name="Height">Metres.</param>
/// <param name="NoiseScale">Multiplies the process noise's variance.</param>
/// <param name="Speed">The sigma of its velocity in any direction, in m/s; null for one that drives with the traffic.</param>
internal sealed record ObjectClass(double Length, double Width, double Height, double NoiseScale = 1, double? Speed = null)
{
    /// <summary>How far an object's height is from the usual one of its class, as a share of it.</summary>
    public const double HeightSigma = 0.15;

    public static readonly ObjectClass Car = new(4, 1.7, 1.5), Van = new(5, 1.9, 2.1), Truck = new(11, 2.5, 3.3, 0.5),
        Pedestrian = new(0.7, 0.6, 1.75, 0.5, 1.5), Cyclist = new(1.8, 0.6, 1.7, 0.6, 5);

    private static readonly Dictionary<string, ObjectClass> Named = new(StringComparer.OrdinalIgnoreCase)
    {
        ["pedestrian"] = Pedestrian,
        ["person"] = Pedestrian,
        ["child"] = new(0.6, 0.4, 1.1, 1, 2),
        ["animal"] = new(0.6, 0.4, 1.1, 2, 4),
        ["cyclist"] = Cyclist,
        ["bicycle"] = Cyclist,
        ["motorcycle"] = new(1.8, 0.6, 1.7, 1.5),
        ["van"] = Van,
        ["truck"] = Truck,
        ["bus"] = Truck,
        ["tram"] = Truck with { NoiseScale = 0.3 },
    };

    /// <summary>A name that is not known is taken for a car's.</summary>
    public static ObjectClass Of(string? name) => name is not null && Named.TryGetValue(name, out ObjectClass? usual) ? usual : Car;
}
