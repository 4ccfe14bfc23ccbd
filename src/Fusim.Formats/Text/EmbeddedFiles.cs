using System.Reflection;

namespace Fusim.Formats.Text;

/// <summary>The files that the build embeds in an assembly under one prefix, such as <c>rigs/</c>.</summary>
internal sealed class EmbeddedFiles(Assembly assembly, string prefix)
{
    /// <summary>Their names without the prefix, sorted.</summary>
    public IReadOnlyList<string> Names { get; } =
    [
        .. assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(prefix, StringComparison.Ordinal))
            .Select(resource => resource[prefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    public Stream Open(string name) => assembly.GetManifestResourceStream(prefix + name)!;

    public string Text(string name)
    {
        using var reader = new StreamReader(Open(name));
        return reader.ReadToEnd();
    }
}
