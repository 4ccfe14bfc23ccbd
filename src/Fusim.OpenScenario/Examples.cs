using Fusim.Formats.Text;

namespace Fusim.OpenScenario;

/// <summary>The files of scenarios/openscenario/, which the build embeds.</summary>
internal static class Examples
{
    private static readonly EmbeddedFiles Files = new(typeof(Examples).Assembly, "examples/");

    public static IEnumerable<string> Names => Files.Names;

    public static Stream Open(string name) => Files.Open(name);
}
