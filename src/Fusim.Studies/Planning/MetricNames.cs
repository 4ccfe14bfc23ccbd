using Fusim.Formats.Text;
using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Metrics.Frames;

namespace Fusim.Studies;

/// <summary>Checks the names of metrics that users give.</summary>
internal static class MetricNames
{
    /// <summary>
    /// Stands for whichever target comes nearest to the ego in a run, since the scenarios of a suite name it differently.
    /// </summary>
    public const string Conflict = "conflict.";

    private const string Targets = "targets.", Classes = "classes.", Ranges = "ranges.";

    private static readonly string[] OfTheScene =
    [
        .. FlatScores.Names,
        .. FlatScores.Names.Where(name => !name.StartsWith("faults.", StringComparison.Ordinal)).Select(name => $"visible.{name}"),
        .. FlatScores.TargetNames.Select(name => Conflict + name),
    ];

    /// <summary>The name as tables have it.</summary>
    /// <param name="name">As the user wrote it.</param>
    /// <param name="targets">The ids of the targets; null where they are not known in advance, as with seeded traffic.</param>
    /// <param name="path">Where the user wrote it.</param>
    /// <param name="classes">The classes of the objects, in lower case; null where they are not known in advance.</param>
    public static string Resolve(
        string name, IReadOnlyCollection<string>? targets, string path, IReadOnlyCollection<string>? classes = null)
    {
        if (name.StartsWith(Targets, StringComparison.OrdinalIgnoreCase))
            return OfAPart(name, new(Targets, "ID", "target", targets, FlatScores.TargetNames), path);
        if (name.StartsWith(Classes, StringComparison.OrdinalIgnoreCase))
            return OfAPart(name.ToLowerInvariant(), new(Classes, "NAME", "class", classes, FlatScores.PartNames), path);
        if (name.StartsWith(Ranges, StringComparison.OrdinalIgnoreCase))
            return OfAPart(name, new(Ranges, "BAND", "band", BreakdownTally.Bands, FlatScores.PartNames), path);
        if (Spelling.Find(name, OfTheScene) is { } known)
            return known;
        string cure = Spelling.Find(name, FlatScores.TargetNames) is { } figure
            ? $"It is a figure of one target: write targets.ID.{figure}."
            : Spelling.Suggest(name, OfTheScene);
        throw new SettingException(path, $"there is no metric {PlainText.Quote(name)}. {cure}");
    }

    /// <summary>The same for a metric that runs are ranked by.</summary>
    public static string ResolveRanked(
        string name, IReadOnlyCollection<string>? targets, string path, IReadOnlyCollection<string>? classes = null)
    {
        string metric = Resolve(name, targets, path, classes);
        Require.That(FlatScores.Badness(metric, 1) is not null, path, $"{metric} has no better or worse. Choose another, such as gospa.");
        return metric;
    }

    /// <summary>The id in a resolved name; null for a metric that is not of one target.</summary>
    public static string? TargetOf(string metric) => metric.StartsWith(Targets, StringComparison.Ordinal)
        ? metric[Targets.Length..^(FigureOf(metric, FlatScores.TargetNames)!.Length + 1)]
        : null;

    /// <summary>A metric in a run's figures. A class or band that the run lacks has no errors to count, and no mean.</summary>
    public static double ValueIn(Scores scores, IReadOnlyDictionary<string, double> figures, string metric) =>
        figures.TryGetValue(metric, out double value) ? value
        : metric.StartsWith(Conflict, StringComparison.Ordinal) ? OfConflict(scores, figures, metric[Conflict.Length..])
        : FlatScores.ExtrasFor(metric) == ScoreExtras.Breakdown && FigureOf(metric, ["gospa", "missed", "falseTracks"]) is not null ? 0
        : double.NaN;

    /// <summary>A conflict that was never in the truth has only its gap. No other target may stand in for it.</summary>
    private static double OfConflict(Scores scores, IReadOnlyDictionary<string, double> figures, string figure) =>
        scores.Conflict is not var (id, gap) ? double.NaN
        : figure == "closestApproach" ? gap
        : figures.GetValueOrDefault($"{Targets}{id}.{figure}", double.NaN);

    private static string? FigureOf(string name, IEnumerable<string> figures) =>
        figures.FirstOrDefault(known => name.EndsWith($".{known}", StringComparison.OrdinalIgnoreCase));

    private static string OfAPart(string name, Family family, string path)
    {
        string rest = name[family.Prefix.Length..];
        string figure = FigureOf(rest, family.Figures) ?? throw new SettingException(
            path, $"{PlainText.Quote(name)} should be {family.Prefix}{family.Slot} and then one of: {string.Join(", ", family.Figures)}.");
        string id = rest[..^(figure.Length + 1)];
        id = family.Members is not { } members ? id : Spelling.Find(id, members)
            ?? throw new SettingException(path, $"there is no {family.Noun} {PlainText.Quote(id)}. {Spelling.Suggest(id, members)}");
        return $"{family.Prefix}{id}.{figure}";
    }

    private sealed record Family(
        string Prefix, string Slot, string Noun, IReadOnlyCollection<string>? Members, IEnumerable<string> Figures);
}
