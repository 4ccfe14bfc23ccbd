namespace Fusim.Formats.Output;

/// <summary>Tells whether two paths name one file.</summary>
internal static class RealPath
{
    private const int MostLinks = 40;

    public static StringComparer Comparer { get; } = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    /// <summary>The absolute path with every symbolic link resolved. The file need not exist.</summary>
    public static string Of(string path) => Resolve(Path.GetFullPath(path), MostLinks);

    private static string Resolve(string path, int linksLeft)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        parent = Resolve(parent, linksLeft);
        path = Path.Combine(parent, Path.GetFileName(path));
        return linksLeft > 0 && new FileInfo(path).LinkTarget is { } target
            ? Resolve(Path.GetFullPath(target, parent), linksLeft - 1)
            : path;
    }
}
