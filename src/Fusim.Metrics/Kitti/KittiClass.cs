namespace Fusim.Metrics.Kitti;

/// <summary>A class that the KITTI tracking benchmark scores.</summary>
/// <param name="Name">Its type in labels and results, in lower case.</param>
/// <param name="Distractor">The type that a detector may fairly take for it. <c>person</c> is KITTI's word for one who sits.</param>
internal sealed record KittiClass(string Name, string Distractor)
{
    public static KittiClass Car { get; } = new("car", "van");

    public static KittiClass Pedestrian { get; } = new("pedestrian", "person");

    public static IReadOnlyList<KittiClass> All { get; } = [Car, Pedestrian];
}
