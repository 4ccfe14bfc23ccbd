using Fusim.Formats.Text;

namespace Fusim.Formats.Settings;

/// <summary>The files of scenarios/, which the build embeds.</summary>
internal static class ScenarioLibrary
{
    public const string SchemaName = "scenario.schema.json";
    private static readonly EmbeddedFiles Scenarios = Under("scenarios/"), Rigs = Under("rigs/"), Schemas = Under("schemas/");

    public static IReadOnlyList<string> Names => Scenarios.Names;

    public static IReadOnlyList<string> RigNames => Rigs.Names;

    /// <summary>The file as it was written, comments included.</summary>
    public static string Text(string name) => Scenarios.Text(name);

    /// <inheritdoc cref="Text"/>
    public static string RigText(string name) => Rigs.Text(name);

    public static string Schema(string name = SchemaName) => Schemas.Text(name);

    /// <summary>The file with a <c>$schema</c> line that names a schema beside it.</summary>
    public static string WithSchema(string text, string schemaName)
    {
        var lines = text.Split('\n').Where(line => !line.TrimStart().StartsWith("\"$schema\"", StringComparison.Ordinal)).ToList();
        lines.Insert(1 + lines.FindIndex(line => line.TrimEnd() == "{"), $"  \"$schema\": \"{schemaName}\",");
        return string.Join('\n', lines);
    }

    private static EmbeddedFiles Under(string prefix) => new(typeof(ScenarioLibrary).Assembly, prefix);
}
