using Fusim.Formats.Output;

namespace Fusim.Cli.Starters;

internal static class StarterFiles
{
    /// <summary>What <c>init</c> writes is there to be edited, so only <c>--force</c> replaces it, even where fusim wrote it.</summary>
    public static void RefuseExisting(params IEnumerable<string> paths)
    {
        foreach (string path in paths.Where(File.Exists))
            OutputPolicy.Current.Refuse(path, "the name is taken, and the file may hold your edits");
    }
}
