namespace Fusim.Simulation.Paths;

/// <summary>An object's size in metres.</summary>
internal readonly record struct Dimensions(double Length, double Width, double Height)
{
    /// <summary>The classes that have a size of their own.</summary>
    public static readonly string[] Classes =
        ["car", "van", "truck", "bus", "motorcycle", "cyclist", "pedestrian", "child", "animal", "wheelchair", "scooter", "micromobility"];

    /// <summary>The usual size of a class; a car's for one that is not known.</summary>
    public static Dimensions Of(string objectClass) => objectClass.ToLowerInvariant() switch
    {
        "van" => new(5.5, 2.0, 2.3),
        "truck" => new(10, 2.5, 3.5),
        "bus" => new(12, 2.5, 3.2),
        "motorcycle" => new(2.2, 0.8, 1.5),
        "cyclist" => new(1.8, 0.6, 1.7),
        "pedestrian" => new(0.5, 0.5, 1.75),
        "child" => new(0.35, 0.35, 1.15),
        "animal" => new(1.2, 0.4, 0.9),
        "wheelchair" => new(1.1, 0.7, 1.3),
        "scooter" or "micromobility" => new(1.1, 0.5, 1.8),
        _ => new(4.5, 1.8, 1.5),
    };

    public static Dimensions Of(Actor actor)
    {
        var usual = Of(actor.Class);
        return new(actor.Length ?? usual.Length, actor.Width ?? usual.Width, actor.Height ?? usual.Height);
    }

    /// <summary>Longer by a share. Real vehicles differ less in height, and less again in width, which lanes limit.</summary>
    public Dimensions Grown(double share) =>
        new(Length * (1 + share), Math.Min(Width * (1 + (share / 3)), Math.Max(Width, Of("truck").Width)), Height * (1 + (share / 2)));

    /// <summary>Whether the class turns round where a vehicle would reverse.</summary>
    public static bool Walks(string objectClass) => objectClass.ToLowerInvariant() is "pedestrian" or "child" or "animal";
}
