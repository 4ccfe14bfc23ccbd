using Fusim.Formats.Text;

namespace Fusim.OpenScenario.Parameters;

/// <summary>Finds the entries that a scenario's catalog references name.</summary>
internal sealed class Catalogs(Node? locations, FileCache files)
{
    /// <summary>The node itself, or the entry that it refers to, with its parameters assigned.</summary>
    /// <param name="node">A catalog reference, or one of the kinds.</param>
    /// <param name="kinds">The elements that may stand here, such as Vehicle.</param>
    public Node Resolve(Node node, params string[] kinds)
    {
        if (node.Name != "CatalogReference")
            return node;
        if (node.Scope.CatalogDepth >= Limits.CatalogDepth)
            throw node.Error($"catalog entries refer to each other more than {Limits.CatalogDepth} deep, or in a circle. Break the chain.");

        var entry = Find(node, kinds);
        Vocabulary.Check(entry);
        List<Assignment> assignments =
        [
            .. (node.Child("ParameterAssignments")?.Children ?? [])
                .Select(one => new Assignment(one.Element.Text("parameterRef"), one.Text("value"), one.Error)),
        ];
        var scope = new Scope(entry, node.Scope, assignments) { CatalogDepth = node.Scope.CatalogDepth + 1 };
        return new Node(entry, scope.WithinConstraints());
    }

    private Element Find(Node reference, string[] kinds)
    {
        var (catalogName, entryName) = (reference.Text("catalogName"), reference.Text("entryName"));
        var names = new List<string>();
        var entries = new List<string>();
        InputException? unreadable = null;
        foreach (string path in Files(kinds))
        {
            Element? catalog;
            try
            {
                catalog = files.Xml(path).Child("Catalog");
            }
            catch (InputException error)
            {
                // A damaged file in the folder matters only if the entry is found nowhere else.
                unreadable ??= error;
                continue;
            }

            // Some tools call a catalog by the name of its file.
            names.AddRange(catalog?["name"] is { } name ? [name] : []);
            if (catalog is null || (catalog["name"] != catalogName && Path.GetFileNameWithoutExtension(path) != catalogName))
                continue;
            var fitting = catalog.Children.FindAll(entry => kinds.Contains(entry.Name));
            if (fitting.Find(entry => entry["name"] == entryName) is { } found)
                return found;
            entries.AddRange(fitting.Select(entry => entry["name"] ?? ""));
        }

        throw unreadable ?? reference.Error(entries.Count > 0
            ? $"the catalog {PlainText.Quote(catalogName)} has no entry {PlainText.Quote(entryName)}. "
                + Spelling.Suggest(entryName, entries)
            : $"the folders of <CatalogLocations> have no catalog {PlainText.Quote(catalogName)} with a <{string.Join("> or <", kinds)}>. "
                + (names.Count > 0 ? Spelling.Suggest(catalogName, names) : "Give their paths from the scenario's folder."));
    }

    /// <summary>The folders that are named for these kinds come first.</summary>
    private IEnumerable<string> Files(string[] kinds) => (locations?.Children ?? [])
        .OrderBy(location => !kinds.Any(kind => location.Name == $"{kind}Catalog"))
        .SelectMany(location => location.All("Directory"))
        .SelectMany(folder => files.InFolder(folder.Element, folder.Text("path")));
}
