using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Playing;
using Fusim.OpenScenario.Storyboards;

namespace Fusim.OpenScenario.Conditions;

/// <summary>Groups of conditions. It fires when all of any one group hold.</summary>
internal sealed class Trigger(Condition[][] groups)
{
    /// <summary>The entities that made it fire last.</summary>
    public List<Entity> Triggering { get; private set; } = [];

    /// <summary>Null for a trigger that is absent or empty.</summary>
    public static Trigger? Read(Node? node, Play play, Func<Node, StoryElement> find)
    {
        Condition[][] groups =
        [
            .. (node?.Children ?? []).Select(group => group.Children.Select(one => new Condition(one, play, find)).ToArray())
                .Where(group => group.Length > 0),
        ];
        return groups.Length > 0 ? new(groups) : null;
    }

    public bool Fires()
    {
        // No test is cut short, since edges and delays need every step's value.
        bool fires = false;
        foreach (var group in groups)
        {
            bool all = true;
            foreach (var condition in group)
                all &= condition.Holds();
            if (all && !fires)
                (fires, Triggering) = (true, [.. group.SelectMany(condition => condition.Triggering)]);
        }

        return fires;
    }

    public void Reset()
    {
        foreach (var condition in groups.SelectMany(group => group))
            condition.Reset();
    }
}
