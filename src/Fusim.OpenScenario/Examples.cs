namespace Fusim.OpenScenario;

/// <summary>The files of scenarios/openscenario/, which the build embeds.</summary>
internal static class Examples
{
    private const string Prefix = "examples/";

    public static IEnumerable<string> Names => typeof(Examples).Assembly.GetManifestResourceNames()
        .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
        .Select(resource => resource[Prefix.Length..])
        .Order(StringComparer.Ordinal);

    public static Stream Open(string name) => typeof(Examples).Assembly.GetManifestResourceStream(Prefix + name)!;
}
