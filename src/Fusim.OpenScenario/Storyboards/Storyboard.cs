using Fusim.Formats.Text;
using Fusim.OpenScenario.Actions;
using Fusim.OpenScenario.Conditions;
using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Playing;

namespace Fusim.OpenScenario.Storyboards;

/// <summary>The stories of a scenario, and the trigger that ends them.</summary>
internal sealed class Storyboard
{
    private readonly Node node;
    private readonly Play play;
    private readonly List<StoryElement> stories;
    private readonly List<(StoryElement Element, Node Node)> elements = [];
    private readonly Trigger? stop;

    public Storyboard(Node node, Play play)
    {
        (this.node, this.play) = (node, play);
        stories = [.. node.All("Story").Select(story => Build(story, null, () => []))];

        // Triggers come last, since they may name any element.
        foreach (var (element, source) in elements)
        {
            element.StartTrigger = Trigger.Read(source.Child("StartTrigger"), play, one => Find(one, element));
            element.StopTrigger = Trigger.Read(source.Child("StopTrigger"), play, one => Find(one, element));
        }

        stop = Trigger.Read(node.Child("StopTrigger"), play, one => Find(one, null));
        stories.ForEach(story => story.StandBy());
    }

    /// <summary>Without a stop trigger of its own, it ends with its stories, provided that those say when they stop.</summary>
    public bool HasEnd => stop is not null || elements.Exists(one => one.Element.StopTrigger is not null);

    public bool IsOver { get; private set; }

    public void Update()
    {
        play.Spend(elements.Count, node.Element);
        foreach (var story in stories)
            story.Conclude();
        foreach (var story in stories)
            story.Update();
        IsOver |= stop?.Fires() ?? stories.TrueForAll(static story => story.State == ElementState.CompleteState);
    }

    private StoryElement Build(Node source, StoryElement? parent, Func<IEnumerable<Entity>> actors)
    {
        play.Spend(1000, source.Element);
        var element = new StoryElement(Enum.Parse<ElementType>(source.Name), source.OptionalText("name") ?? "", parent, () => play.Tick)
        {
            MostRuns = source.OptionalWhole("maximumExecutionCount") ?? 1,
            Priority = source.Option<Priority>("priority", Priority.Parallel),
        };
        if (element.MostRuns < 1)
            throw source.Error("maximumExecutionCount is below 1. Give 1 or more, or remove the element.");
        elements.Add((element, source));
        if (source.Child("Actors") is { } group)
        {
            List<Entity> named = [.. group.Children.SelectMany(play.Entities.Several).Distinct()];
            actors = group.Flag("selectTriggeringEntities", false)
                ? () => named.Union(parent!.StartTrigger?.Triggering ?? [])
                : () => named;
        }

        if (element.Type == ElementType.Action)
            element.Perform = () => Perform(source, actors());
        var parts = source.Children.Where(child => child.Name == "CatalogReference" || Enum.TryParse<ElementType>(child.Name, out _));
        element.Children.AddRange(parts.Select(part => Build(play.Catalogs.Resolve(part, "Maneuver"), element, actors)));
        return element;
    }

    private List<Activity> Perform(Node source, IEnumerable<Entity> actors)
    {
        var action = ActionStarter.Unwrap(source);
        if (source.Choice.Name == "GlobalAction")
        {
            ActionStarter.RunGlobal(action, play);
            return [];
        }

        if (!actors.Any())
            play.Warn(action.Element, "its <ManeuverGroup> has no actors, so it moves nobody.");
        return [.. actors.Select(actor => ActionStarter.StartPrivate(action, actor, play)).OfType<Activity>()];
    }

    /// <summary>
    /// The element that a condition names. A name may have its parents' before it, as in Act::Event; of several the nearest holds.
    /// </summary>
    private StoryElement Find(Node condition, StoryElement? asker)
    {
        static IEnumerable<StoryElement> Lineage(StoryElement? element) => element is null ? [] : Lineage(element.Parent).Append(element);

        play.Spend(elements.Count, condition.Element);
        var (type, name) = (condition.Option<ElementType>("storyboardElementType"), condition.Text("storyboardElementRef"));
        var ofType = elements.Select(one => one.Element).Where(element => element.Type == type).ToList();
        string[] path = name.Split("::", StringSplitOptions.RemoveEmptyEntries);
        var nearest = ofType
            .Where(element => element.Name == name
                || (element.Name == path.LastOrDefault() && !path.Except(Lineage(element).Select(one => one.Name)).Any()))
            .GroupBy(element => Lineage(element).Intersect(Lineage(asker)).Count())
            .MaxBy(group => group.Key)
            ?? throw condition.Error(
                $"there is no {type} {PlainText.Quote(name)}. {Spelling.Suggest(name, ofType.Select(one => one.Name))}");
        if (nearest.Count() > 1)
        {
            play.Warn(
                condition.Element, $"several elements are called {PlainText.Quote(name)}, and the first is taken. Give each its own name.");
        }

        return nearest.First();
    }
}
