namespace Fusim.Formats.Settings;

/// <summary>The files of scenarios/, which the build embeds.</summary>
internal static class ScenarioLibrary
{
    public const string SchemaName = "scenario.schema.json";
    private const string Prefix = "scenarios/", RigPrefix = "rigs/";

    public static IReadOnlyList<string> Names { get; } = NamesUnder(Prefix);

    public static IReadOnlyList<string> RigNames { get; } = NamesUnder(RigPrefix);

    /// <summary>The file as it was written, comments included.</summary>
    public static string Text(string name) => Resource(Prefix + name);

    /// <inheritdoc cref="Text"/>
    public static string RigText(string name) => Resource(RigPrefix + name);

    public static string Schema(string name = SchemaName) => Resource($"schemas/{name}");

    /// <summary>The file with a <c>$schema</c> line that names a schema beside it.</summary>
    public static string WithSchema(string text, string schemaName)
    {
        var lines = text.Split('\n').Where(line => !line.TrimStart().StartsWith("\"$schema\"", StringComparison.Ordinal)).ToList();
        lines.Insert(1 + lines.FindIndex(line => line.TrimEnd() == "{"), $"  \"$schema\": \"{schemaName}\",");
        return string.Join('\n', lines);
    }

    private static string[] NamesUnder(string prefix) =>
    [
        .. typeof(ScenarioLibrary).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(prefix, StringComparison.Ordinal))
            .Select(resource => resource[prefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ScenarioLibrary).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
