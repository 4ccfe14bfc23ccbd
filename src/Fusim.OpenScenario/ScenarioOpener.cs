namespace Fusim.OpenScenario;

/// <summary>Opens a scenario in either language. Those that one opener gives share their roads and catalogs.</summary>
internal sealed class ScenarioOpener
{
    private const string Extension = ".xosc";

    private readonly FileCache files = new();

    public static bool IsOpenScenario(string path) => path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase);

    /// <inheritdoc cref="ScenarioFile.Open"/>
    public ScenarioFile Open(string nameOrPath, string folder = "", ReadOptions? options = null)
    {
        string path = Path.Combine(folder, nameOrPath);
        if (path.EndsWith(".xodr", StringComparison.OrdinalIgnoreCase))
            throw new InputException(path, "this is a road, on which nothing moves. Name an OpenSCENARIO file (.xosc) that uses it.");
        if (path.EndsWith(".osc", StringComparison.OrdinalIgnoreCase))
            throw new InputException(path, "OpenSCENARIO DSL (2.x) is not played. Name an OpenSCENARIO XML file (.xosc).");
        return IsOpenScenario(path) ? new(path, new PlayedScript(path, files)) : ScenarioFile.Open(nameOrPath, folder, options);
    }

    /// <summary>The suite in a folder and its subfolders: its variation files or, if it has none, its scenarios.</summary>
    public List<string> FindSuite(string folder) => Find(folder, "ParameterValueDistribution") is [_, ..] variations
        ? variations
        : FindScenarios(folder);

    /// <summary>Those that are neither variations nor catalogs.</summary>
    public List<string> FindScenarios(string folder) => Find(folder, "Storyboard");

    public static IEnumerable<string> FilesIn(string folder)
    {
        var options = new EnumerationOptions
        {
            MatchCasing = MatchCasing.CaseInsensitive,
            RecurseSubdirectories = true,
            MaxRecursionDepth = Limits.Depth / 4,
        };
        return Directory.EnumerateFiles(folder, $"*{Extension}", options).Order(StringComparer.Ordinal);
    }

    private List<string> Find(string folder, string part) => [.. FilesIn(folder).Where(path => files.Xml(path).Child(part) is not null)];
}
