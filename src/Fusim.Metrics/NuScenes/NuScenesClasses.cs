namespace Fusim.Metrics.NuScenes;

/// <summary>The seven classes of the nuScenes tracking benchmark.</summary>
internal static class NuScenesClasses
{
    public static readonly string[] Tracked = ["bicycle", "bus", "car", "motorcycle", "pedestrian", "trailer", "truck"];

    /// <summary>Metres from the ego within which a class is scored.</summary>
    public static double RangeOf(string name) => name is "pedestrian" || IsCycle(name) ? 40 : 50;

    public static bool IsCycle(string name) => name is "bicycle" or "motorcycle";

    /// <summary>The class of a label's category; null if it is not tracked.</summary>
    public static string? OfCategory(string category) => category switch
    {
        "vehicle.car" => "car",
        "vehicle.truck" => "truck",
        "vehicle.trailer" => "trailer",
        "vehicle.bus.bendy" or "vehicle.bus.rigid" => "bus",
        "vehicle.bicycle" => "bicycle",
        "vehicle.motorcycle" => "motorcycle",
        "human.pedestrian.adult" or "human.pedestrian.child" or "human.pedestrian.construction_worker"
            or "human.pedestrian.police_officer" => "pedestrian",
        _ => null,
    };
}
