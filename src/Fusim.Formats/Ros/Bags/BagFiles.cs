using System.Text.RegularExpressions;
using Fusim.Formats.Text;

namespace Fusim.Formats.Ros.Bags;

/// <summary>Finds the files of a bag. Its metadata.yaml is written last, so a bag is read without it.</summary>
internal static partial class BagFiles
{
    private const string Metadata = "metadata.yaml";

    /// <summary>The one file that was named, or those of a folder in the order in which they were recorded.</summary>
    public static List<string> Find(string bag, Action<string>? warn)
    {
        if (File.Exists(bag) && Path.GetFileName(bag) == Metadata)
            bag = Path.GetDirectoryName(bag) is { Length: > 0 } parent ? parent : ".";
        if (File.Exists(bag))
            return [bag];
        if (!Directory.Exists(bag))
            throw new InputException(bag, "there is no such file or folder. Check the path.");

        // Playing a packed bag leaves its unpacked files beside it.
        var parts = Directory.GetFiles(bag).Select(path => (Path: path, Name: Part().Match(Path.GetFileName(path))))
            .Where(part => part.Name.Success && !(part.Name.Groups["packed"].Success && File.Exists(Path.ChangeExtension(part.Path, null))))
            .ToList();
        if (parts.Count == 0)
            throw new InputException(bag, "the folder holds no .mcap or .db3 file. Name a bag's own folder, or its file.");

        string[] listed = Listed(Path.Combine(bag, Metadata));
        bool IsListed(string path) => listed.Contains(Unpacked(path));
        if (parts.Exists(part => IsListed(part.Path)))
            parts.RemoveAll(part => !IsListed(part.Path));
        else if (parts.DistinctBy(part => (part.Name.Groups["bag"].Value, part.Name.Groups["kind"].Value)).ToList() is [var a, var b, ..])
            throw new InputException(bag, $"{a.Name} and {b.Name} are not parts of one bag. Name one file, or give each bag a folder.");
        if (listed.Except(parts.Select(part => Unpacked(part.Path))).FirstOrDefault() is { } missing)
            warn?.Invoke($"{bag}: {Metadata} lists {missing}, which is not there, so the recording may have a gap.");

        // Part 10 comes after part 9.
        return [.. parts.OrderBy(part => part.Name.Groups["number"].Value.PadLeft(20, '0'), StringComparer.Ordinal)
            .ThenBy(part => part.Path, StringComparer.Ordinal).Select(part => part.Path)];
    }

    private static string Unpacked(string path) => Part().Match(Path.GetFileName(path)).Groups["plain"].Value;

    private static string[] Listed(string metadata) => File.Exists(metadata)
        ? [.. ListItem().Matches(LineReader.ReadAll(metadata, FileLimits.JsonLength))
            .Select(item => Unpacked(item.Groups["path"].Value)).Where(name => name.Length > 0)]
        : [];

    [GeneratedRegex(@"^(?<plain>(?<bag>.*?)(_(?<number>\d+))?\.(?<kind>mcap|db3))(?<packed>\.zstd)?$")]
    private static partial Regex Part();

    // An item of relative_file_paths.
    [GeneratedRegex("""^ *- +(?!\w+: )["']?(?<path>[^\s"'][^\r\n"']*)""", RegexOptions.Multiline)]
    private static partial Regex ListItem();
}
