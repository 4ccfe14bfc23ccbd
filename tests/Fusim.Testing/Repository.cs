using NUnit.Framework;

namespace Fusim.Testing;

/// <summary>Finds files of the checkout, and the reference data beside it.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathTo(params string[] parts) => Path.Combine([Root, .. parts]);

    /// <summary>A path in the reference data. Skips the test, which must carry the category Reference, where that is absent.</summary>
    public static string Reference(params string[] parts)
    {
        string path = Path.GetFullPath(Path.Combine([Root, "..", "shared", .. parts]));
        if (!Path.Exists(path))
            Assert.Ignore($"Needs the reference data {string.Join('/', parts)} in ../shared, which is not part of the repository.");
        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Simulator.sln")))
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        return folder.FullName;
    }
}
