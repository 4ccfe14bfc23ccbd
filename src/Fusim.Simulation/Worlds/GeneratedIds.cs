namespace Fusim.Simulation.Worlds;

/// <summary>What the ids of seeded objects begin with; a number follows.</summary>
internal static class GeneratedIds
{
    public const string Traffic = "traffic-", Oncoming = "oncoming-", Walker = "walker-";

    /// <summary>Whether the scenario's traffic or crowd could give an object this id.</summary>
    public static bool MayUse(Scenario scenario, string id)
    {
        bool Numbers(string prefix) => id.StartsWith(prefix, StringComparison.Ordinal) && id[prefix.Length..].All(char.IsAsciiDigit);
        return (scenario.Traffic is not null && (Numbers(Traffic) || Numbers(Oncoming))) || (scenario.Crowd is not null && Numbers(Walker));
    }
}
