using System.Security.Cryptography;

namespace Fusim.Cli.Tests;

internal static class FolderContents
{
    /// <summary>Every file under a folder, the hidden ones too, with a hash of its bytes.</summary>
    public static SortedDictionary<string, string> Of(string folder) => new(
        Directory.GetFiles(folder, "*", SearchOption.AllDirectories).ToDictionary(
            file => Path.GetRelativePath(folder, file), file => Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file)))),
        StringComparer.Ordinal);

    /// <summary>The names of the files that a user sees in the folder itself.</summary>
    public static string[] Names(string folder) =>
        [.. Directory.GetFiles(folder).Select(file => Path.GetFileName(file)).Where(name => name[0] != '.')];
}
