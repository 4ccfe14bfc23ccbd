using Fusim.Formats.Text;
using Fusim.Metrics.Identity;
using Fusim.Metrics.Kitti;

namespace Fusim.Formats.Kitti;

/// <summary>The counts of one class in one sequence.</summary>
internal sealed record KittiCounts(string Class, string Sequence, IdentityCounts Counts);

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

    /// <summary>Scores each class in each sequence, and warns where the figures would say nothing of the results.</summary>
    public static List<KittiCounts> Count(
        IEnumerable<KittiScoring> sequences, IReadOnlyList<KittiClass> classes, ReadOptions? options = null)
    {
        var counts = new List<KittiCounts>();
        var rowsOfType = new SortedDictionary<string, int>(StringComparer.Ordinal);
        foreach (var sequence in sequences)
        {
            var (labels, results) = (KittiRows.ReadLabels(sequence.Labels, options), KittiRows.ReadLabels(sequence.Results, options));
            counts.AddRange(classes.Select(one => new KittiCounts(one.Name, sequence.Name, KittiProtocol.Count(labels, results, one))));
            foreach (var (type, rows) in results.CountBy(row => row.Type.ToLowerInvariant()))
                rowsOfType[type] = rowsOfType.GetValueOrDefault(type) + rows;
        }

        foreach (string warning in Warnings(counts, classes, rowsOfType))
            options?.Warn?.Invoke(warning);
        return counts;
    }

    private static IEnumerable<string> Warnings(
        List<KittiCounts> counts, IReadOnlyList<KittiClass> classes, SortedDictionary<string, int> rows)
    {
        foreach (string name in classes.Select(one => one.Name))
        {
            if (counts.Where(one => one.Class == name).Sum(one => one.Counts.Truth) == 0)
                yield return $"the labels have no {name} to judge, so that class's figures say nothing.";
            if (rows.Count > 0 && !rows.ContainsKey(name))
                yield return $"the results have no {name}, so that class scores 0. They have {string.Join(", ", rows.Keys.Take(5))}.";
        }

        foreach (string name in KittiClass.All.Except(classes).Select(one => one.Name).Where(rows.ContainsKey))
            yield return $"{rows[name]} results of the class {name} were not scored. To score them, give --class {name}.";
    }
}
