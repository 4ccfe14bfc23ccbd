namespace Fusim.OpenScenario.Motion;

internal enum ObjectType
{
    Vehicle,
    Pedestrian,
    Miscellaneous,
    External,
}

/// <summary>What a scenario says of an entity before it plays.</summary>
internal sealed class EntityDefinition
{
    private const double LeastSize = 0.01;

    /// <param name="declaration">The ScenarioObject.</param>
    /// <param name="body">Its Vehicle, Pedestrian or MiscObject.</param>
    public EntityDefinition(Node declaration, Node body)
    {
        (Name, Element) = (declaration.Text("name"), declaration.Element);
        (Type, Class) = body.Name switch
        {
            "Vehicle" => (ObjectType.Vehicle, ClassOf(body.Text("vehicleCategory"))),
            "Pedestrian" => (ObjectType.Pedestrian, body.OptionalText("pedestrianCategory") == "animal" ? "animal" : "pedestrian"),
            _ => (ObjectType.Miscellaneous, body.OptionalText("miscObjectCategory") is { } name and not ("none" or "") ? name : "obstacle"),
        };
        if (body.Child("Trailer")?.Child("TrailerRef") is { } trailer && trailer.Text("entityRef").Length > 0)
            throw trailer.NotPlayed($"the trailer of {Name}");

        var (centre, size) = (body.Need("BoundingBox").Need("Center"), body.Need("BoundingBox").Need("Dimensions"));
        Centre = new(centre.Number("x"), centre.Number("y"));
        Length = Math.Max(size.Size("length"), LeastSize);
        Width = Math.Max(size.Size("width"), LeastSize);
        Height = Math.Max(size.Size("height"), LeastSize);
        Performance = Performance.Read(body.Child("Performance"));
    }

    public string Name { get; }

    public Element Element { get; }

    public ObjectType Type { get; }

    /// <summary>In fusim's words.</summary>
    public string Class { get; }

    /// <summary>The middle of its box, from its reference point and in its own axes.</summary>
    public Vec Centre { get; }

    public double Length { get; }

    public double Width { get; }

    public double Height { get; }

    public Performance Performance { get; }

    private static string ClassOf(string category) => category switch
    {
        "motorbike" => "motorcycle",
        "bicycle" => "cyclist",
        "semitrailer" => "truck",
        _ => category,
    };
}
