using Fusim.Simulation.Paths;
using Fusim.Simulation.Randomness;

namespace Fusim.Simulation.Worlds;

/// <summary>Chooses the class and the size of each vehicle of the traffic.</summary>
internal sealed class VehicleMix(Traffic traffic, long seed)
{
    /// <summary>The classes that may take the place of a car.</summary>
    public static readonly string[] OtherClasses = ["bus", "van", "motorcycle"];

    private readonly RandomStream stream = new(seed, "", "vehicle");

    /// <summary>No vehicle is longer than this.</summary>
    public double Longest => Math.Max(
        traffic.TruckLength?[1] ?? LongestOf("truck"), traffic.ClassShares?.GetValueOrDefault("bus") > 0 ? LongestOf("bus") : 0);

    /// <param name="id">Selects the random numbers.</param>
    /// <param name="attempt">Counts the vehicles made, with those that found no gap to enter.</param>
    /// <param name="truck">Whether it is to be a truck.</param>
    /// <param name="hasRoom">Whether the road has room for trucks and buses.</param>
    public Body Make(string id, long attempt, bool truck, bool hasRoom)
    {
        var draws = stream.At(attempt, RandomStream.Hash(id));
        string objectClass = truck ? "truck" : ClassAt(draws.Unit());
        if (!hasRoom && objectClass is ("truck" or "bus"))
            objectClass = "car";
        var size = Dimensions.Of(objectClass).Grown(draws.Between(-traffic.SizeSpread, traffic.SizeSpread));
        if (objectClass == "truck" && traffic.TruckLength is [var least, var most])
            size = size with { Length = draws.Between(least, most) };
        return new(id, objectClass, size);
    }

    private double LongestOf(string objectClass) => Dimensions.Of(objectClass).Grown(traffic.SizeSpread).Length;

    private string ClassAt(double share)
    {
        foreach (string objectClass in OtherClasses)
        {
            if ((share -= traffic.ClassShares?.GetValueOrDefault(objectClass) ?? 0) < 0)
                return objectClass;
        }

        return "car";
    }
}
