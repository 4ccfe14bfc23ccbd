using Fusim.Formats.Text;
using Fusim.Metrics.Identity;
using Fusim.Metrics.Kitti;

namespace Fusim.Formats.Kitti;

/// <summary>A sequence's label file and result file.</summary>
internal sealed record KittiScoring(string Labels, string Results)
{
    public string Name => Path.GetFileNameWithoutExtension(Results);

    /// <summary>Whether a .txt file starts as labels do: with a frame's number and sixteen more words, and no header.</summary>
    public static bool LooksLikeLabels(string path)
    {
        if (!path.EndsWith(".txt", StringComparison.OrdinalIgnoreCase) || !File.Exists(path))
            return false;
        using var lines = new LineReader(path);
        return lines.Read() && lines.Line is [>= '0' and <= '9', ..] && lines.Line.Trim().Count(' ') is 16 or 17;
    }

    /// <summary>Two files, or each .txt file in a folder of results with the labels of the same name.</summary>
    public static List<KittiScoring> Find(string labels, string results, Action<string> warn)
    {
        if (!Directory.Exists(labels))
        {
            return Directory.Exists(results)
                ? throw new InputException(labels, "the results are a folder, so this must be the folder of labels.")
                : [new KittiScoring(labels, results)];
        }

        string[] files = Directory.Exists(results) ? [.. Directory.GetFiles(results, "*.txt").Order(StringComparer.Ordinal)] : [results];
        if (files.Length == 0)
            throw new InputException(results, "there is no .txt file here. Write one for each sequence with 'fusim export kitti'.");
        int left = Directory.GetFiles(labels, "*.txt").Select(Path.GetFileName).Except(files.Select(Path.GetFileName)).Count();
        if (left > 0 && Directory.Exists(results))
            warn($"{left} of the sequences in {labels} have no results, and were not scored.");
        return [.. files.Select(file => new KittiScoring(Path.Combine(labels, Path.GetFileName(file)), file))];
    }

    public IdentityCounts Count(ReadOptions? options = null) =>
        KittiProtocol.Count(KittiRows.ReadLabels(Labels, options), KittiRows.ReadLabels(Results, options));
}
