using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Playing;
using Fusim.OpenScenario.Storyboards;

namespace Fusim.OpenScenario.Conditions;

/// <summary>A test, with the edge that it waits for and the delay after it.</summary>
internal sealed class Condition
{
    private readonly Play play;
    private readonly Element element;
    private readonly Func<bool> test;
    private readonly Edge edge;
    private readonly int delay;

    /// <summary>The steps at which the delayed value changes.</summary>
    private readonly Queue<int> changes = [];
    private bool? before;
    private bool undelayed, delayed;

    public Condition(Node node, Play play, Func<Node, StoryElement> find)
    {
        (this.play, element, edge) = (play, node.Element, node.Option<Edge>("conditionEdge", Edge.None));
        delay = (int)Math.Ceiling((Math.Min(node.OptionalSize("delay") ?? 0, 2 * Limits.Duration) * Play.StepsPerSecond) - 1e-6);
        play.Expect(wait: delay * Play.Step);
        var kind = node.Choice;
        test = kind.Name == "ByValueCondition" ? ValueConditions.Read(kind.Choice, play, find) : ByEntity(kind);
    }

    private enum Edge
    {
        None,
        Rising,
        Falling,
        RisingOrFalling,
    }

    private enum Quantifier
    {
        Any,
        All,
    }

    /// <summary>The entities that passed the test when it last held.</summary>
    public List<Entity> Triggering { get; } = [];

    public bool Holds()
    {
        play.Spend(1, element);
        bool now = test();

        // The first value has none before it, and so is no edge.
        bool met = edge switch
        {
            Edge.None => now,
            Edge.Rising => now && before == false,
            Edge.Falling => !now && before == true,
            _ => before == !now,
        };
        before = now;
        if (met != undelayed)
            changes.Enqueue(play.Tick + delay);
        undelayed = met;
        for (; changes.TryPeek(out int due) && due <= play.Tick; changes.Dequeue())
            delayed = !delayed;
        return delayed;
    }

    public void Reset()
    {
        (before, undelayed, delayed) = (null, false, false);
        changes.Clear();
    }

    private Func<bool> ByEntity(Node node)
    {
        var who = node.Need("TriggeringEntities");
        bool needsAll = who.Option<Quantifier>("triggeringEntitiesRule") == Quantifier.All;
        List<Entity> entities = [.. who.Children.SelectMany(play.Entities.Several).Distinct()], passed = [];
        if (who.Element.Children.Count == 0)
            throw who.Error("it names no entity. Add an <EntityRef>.");
        var passes = EntityConditions.Read(node.Need("EntityCondition").Choice, play);
        return () =>
        {
            play.Spend(5 * entities.Count, element);
            passed.Clear();
            foreach (var entity in entities)
            {
                if (entity.IsPresent && passes(entity))
                    passed.Add(entity);
            }

            if (passed.Count == 0 || (needsAll && passed.Count < entities.Count))
                return false;
            Triggering.Clear();
            Triggering.AddRange(passed);
            return true;
        };
    }
}
