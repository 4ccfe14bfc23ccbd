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

    public static readonly ObjectClass Car = new(4.4, 1.8, 1.5) { Spread = (0.08, 0.05) }, Van = new(5.4, 2, 2.2) { Spread = (0.1, 0.05) },
        Truck = new(10.5, 2.5, 3.3, 0.5) { Spread = (0.25, 0.04) }, Pedestrian = new(0.6, 0.55, 1.75, 0.5, 1.5),
        Cyclist = new(1.8, 0.6, 1.7, 0.6, 5);

    private static readonly Dictionary<string, ObjectClass> Named = new(StringComparer.OrdinalIgnoreCase)
    {
        ["pedestrian"] = Pedestrian,
        ["person"] = Pedestrian,
        ["child"] = new(0.45, 0.4, 1.1, 1, 2),
        ["animal"] = new(1, 0.4, 1, 2, 4) { Spread = (0.4, 0.4) },
        ["wheelchair"] = new(1.1, 0.7, 1.3, 0.5, 1.5),
        ["cyclist"] = Cyclist,
        ["bicycle"] = Cyclist,
        ["scooter"] = Cyclist with { Length = 1.2 },
        ["micromobility"] = Cyclist with { Length = 1.2 },
        ["motorcycle"] = new(2.1, 0.8, 1.6, 1.5),
        ["car"] = Car,
        ["van"] = Van,
        ["truck"] = Truck,
        ["trailer"] = Truck,
        ["bus"] = Truck with { Length = 12, Spread = (0.15, 0.04) },
        ["tram"] = Truck with { Length = 25, NoiseScale = 0.3 },
    };

    /// <summary>The sigmas of its length and width, as shares of them.</summary>
    public (double Length, double Width) Spread { get; init; } = (0.2, 0.2);

    /// <summary>Whether it can step sideways.</summary>
    public bool Walks => Speed < 5;

    /// <summary>A name that is not known is taken for a car's.</summary>
    public static ObjectClass Of(string? name) => Find(name) ?? Car;

    public static ObjectClass? Find(string? name) => name is null ? null : Named.GetValueOrDefault(name);
}
