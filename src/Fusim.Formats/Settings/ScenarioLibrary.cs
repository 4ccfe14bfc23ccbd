namespace Fusim.Formats.Settings;

/// <summary>The files of scenarios/, which the build embeds.</summary>
internal static class ScenarioLibrary
{
    public const string SchemaName = "scenario.schema.json";
    private const string Prefix = "scenarios/";

    public static IReadOnlyList<string> Names { get; } =
    [
        .. typeof(ScenarioLibrary).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(resource => resource[Prefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The file as it was written, comments included.</summary>
    public static string Text(string name) => Resource(Prefix + name);

    public static string Schema() => Resource($"schemas/{SchemaName}");

    /// <summary>The file with a <c>$schema</c> line that names a schema beside it.</summary>
    public static string TextWithSchema(string name)
    {
        var lines = Text(name).Split('\n').Where(line => !line.TrimStart().StartsWith("\"$schema\"", StringComparison.Ordinal)).ToList();
        lines.Insert(1 + lines.FindIndex(line => line.TrimEnd() == "{"), $"  \"$schema\": \"{SchemaName}\",");
        return string.Join('\n', lines);
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ScenarioLibrary).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
