using Fusim.Formats.Text;
using Fusim.OpenScenario.Motion;

namespace Fusim.OpenScenario.Playing;

/// <summary>A scenario's entities, and the selections that name several at once.</summary>
internal sealed class EntitySet
{
    private static readonly string[] Bodies = ["Vehicle", "Pedestrian", "MiscObject"];

    /// <summary>What published scenarios call the vehicle under test.</summary>
    private static readonly string[] EgoNames = ["ego", "egovehicle", "egocar", "hero", "host", "hostvehicle", "vut", "sut"];

    private readonly Dictionary<string, Entity> entities = [];
    private readonly Dictionary<string, List<Entity>> selections = [];

    public EntitySet(Node node, Play play)
    {
        foreach (var declaration in node.All("ScenarioObject"))
        {
            var body = declaration.Children.Where(child => child.Name != "ObjectController").ToList() is [var only]
                ? play.Catalogs.Resolve(only, Bodies)
                : throw declaration.Error("give it one <Vehicle>, <Pedestrian>, <MiscObject> or <CatalogReference>.");
            var entity = new Entity(new(declaration, body), play.Roads, text => play.Warn(declaration.Element, text));
            if (string.IsNullOrWhiteSpace(entity.Name) || !entities.TryAdd(entity.Name, entity))
                throw declaration.Error($"the name {PlainText.Quote(entity.Name)} is empty or taken. Give each entity its own.");
            All.Add(entity);
        }

        foreach (var selection in node.All("EntitySelection"))
        {
            play.Spend((double)All.Count * selection.Element.Need("Members").Children.Count, selection.Element);
            selections[selection.Text("name")] = [.. selection.Need("Members").Children.SelectMany(Several).Distinct()];
        }
    }

    public List<Entity> All { get; } = [];

    public Entity One(Node node, string attribute = "entityRef") =>
        node.Text(attribute) is var name && entities.TryGetValue(name, out var entity)
            ? entity
            : throw node.Error($"there is no entity {PlainText.Quote(name)}. {Spelling.Suggest(name, entities.Keys)}");

    /// <summary>An entity whose place is needed now.</summary>
    public Entity Placed(Node node, string attribute = "entityRef") => One(node, attribute) is { IsPlaced: true } entity
        ? entity
        : throw node.Error($"{node.Text(attribute)} has no position yet. Give it a <TeleportAction> in <Init>.");

    /// <summary>Those that an EntityRef, a Private or a ByType stands for.</summary>
    public List<Entity> Several(Node node)
    {
        if (node.Name != "ByType")
            return selections.GetValueOrDefault(node.Text("entityRef")) ?? [One(node)];
        var type = node.Option<ObjectType>(node.Element["type"] is null ? "objectType" : "type");
        return All.FindAll(entity => entity.Definition.Type == type);
    }

    public Entity? Named(string name) => Spelling.Find(name, entities.Keys) is { } found ? entities[found] : null;

    /// <summary>The entity that has one of the usual names for the ego.</summary>
    public Entity? NamedEgo() => EgoNames.Select(Named).FirstOrDefault(entity => entity is not null);
}
