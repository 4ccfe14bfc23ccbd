using Fusim.Formats.Text;
using Fusim.Fusion;
using Fusim.Metrics;

namespace Fusim.Studies;

/// <summary>Checks the names of metrics that users give.</summary>
internal static class MetricNames
{
    private const string Prefix = "targets.";

    /// <summary>The name as tables have it.</summary>
    /// <param name="name">As the user wrote it.</param>
    /// <param name="targets">The ids of the targets; null where they are not known in advance, as with seeded traffic.</param>
    /// <param name="path">Where the user wrote it.</param>
    public static string Resolve(string name, IReadOnlyCollection<string>? targets, string path)
    {
        if (!name.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase))
        {
            return Spelling.Find(name, FlatScores.Names)
                ?? throw new SettingException(
                    path, $"there is no metric {PlainText.Quote(name)}. {Spelling.Suggest(name, FlatScores.Names)}");
        }

        string rest = name[Prefix.Length..];
        string figure = FlatScores.TargetNames.FirstOrDefault(known => rest.EndsWith($".{known}", StringComparison.OrdinalIgnoreCase))
            ?? throw new SettingException(
                path, $"{PlainText.Quote(name)} should be targets.ID and then one of: {string.Join(", ", FlatScores.TargetNames)}.");
        string id = rest[..^(figure.Length + 1)];
        id = targets is null ? id : Spelling.Find(id, targets)
            ?? throw new SettingException(path, $"there is no target {PlainText.Quote(id)}. {Spelling.Suggest(id, targets)}");
        return $"{Prefix}{id}.{figure}";
    }

    /// <summary>The same for a metric that runs are ranked by.</summary>
    public static string ResolveRanked(string name, IReadOnlyCollection<string>? targets, string path)
    {
        string metric = Resolve(name, targets, path);
        Require.That(FlatScores.Badness(metric, 1) is not null, path, $"{metric} has no better or worse. Choose another, such as gospa.");
        return metric;
    }
}
