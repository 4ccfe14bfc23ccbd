namespace Fusim.Formats.Osi;

/// <summary>Our class names, and OSI's types of moving objects and of vehicles.</summary>
internal static class OsiClasses
{
    public const int Vehicle = 2;

    /// <summary>The last type of vehicle that OSI 3.5 knows.</summary>
    public const int LastVehicleOfVersion35 = 16;

    private const int Other = 1, Pedestrian = 3, Animal = 4;

    // An import gives the first name, and an export the first vehicle type. The other names are those of data sets.
    private static readonly (int Type, int[] Vehicles, string[] Names)[] Table =
    [
        (Pedestrian, [], ["pedestrian", "person", "child", "person-sitting"]),
        (Animal, [], ["animal"]),
        (Vehicle, [4, 0, 2, 3, 5], ["car"]),
        (Vehicle, [6], ["van"]),
        (Vehicle, [7, 16], ["truck", "lorry"]),
        (Vehicle, [9, 8], ["trailer", "semitrailer"]),
        (Vehicle, [10], ["motorcycle", "motorbike"]),
        (Vehicle, [11], ["cyclist", "bicycle"]),
        (Vehicle, [12], ["bus"]),
        (Vehicle, [13], ["tram"]),
        (Vehicle, [14], ["train"]),
        (Vehicle, [15], ["wheelchair"]),
        (Vehicle, [17], ["scooter"]),
        (Vehicle, [18], ["micromobility"]),
        (Vehicle, [19], ["work-machine", "construction-vehicle"]),
        (Vehicle, [20], ["watercraft"]),
        (Vehicle, [21], ["aircraft"]),
        (Vehicle, [1], ["vehicle"]),
    ];

    /// <summary>A vehicle that states no type is taken for a car; one of a type that is not known here is only a vehicle.</summary>
    public static string NameOf(int type, int vehicleType) =>
        Array.Find(Table, row => row.Type == type && (type != Vehicle || row.Vehicles.Contains(vehicleType))).Names?[0]
        ?? (type == Vehicle ? "vehicle" : "other");

    public static (int Type, int? VehicleType) TypesOf(string name)
    {
        name = name.ToLowerInvariant().Replace('_', '-');
        return Array.Find(Table, row => row.Names.Contains(name)) switch
        {
            (_, null, _) => (name == "unknown" ? 0 : Other, null),
            (var type, [var first, ..], _) => (type, first),
            var (type, _, _) => (type, null),
        };
    }
}
