using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Metrics;

namespace Fusim.Studies;

/// <summary>Runs scenarios and recordings, and compares their metrics with their snapshots.</summary>
internal sealed record Checker
{
    /// <summary>With more targets than this, a snapshot holds only the figures of the whole scene.</summary>
    private const int MostTargets = 10;
    private const int Digits = 6;

    public required RunOptions Run { get; init; }

    public IReadOnlyList<Override> Changes { get; init; } = [];

    /// <summary>The metrics are means over this many seeds.</summary>
    public int Runs { get; init; } = 1;

    /// <summary>In place of each snapshot's own relative tolerance.</summary>
    public double? RelativeTolerance { get; init; }

    /// <summary>The options as the user gave them, to note in the snapshot.</summary>
    public string? Options { get; init; }

    public List<CheckResult> Check(IReadOnlyList<CheckSubject> subjects, int jobs, CancellationToken cancellation)
    {
        // All is read before anything is run, so that bad input is refused at once.
        var drives = subjects.SelectMany((subject, i) => DrivesOf(subject.Scenario).Select(run => (Index: i, Run: run))).ToList();
        var snapshots = subjects.Select(subject => Path.Exists(subject.Snapshot) ? SnapshotFile.Read(subject.Snapshot) : null).ToList();
        var trials = Workers.Map(
            drives, jobs, drive => InputException.Guard(subjects[drive.Index].Scenario.Source, () => Try(drive.Run)), cancellation);
        return
        [
            .. drives.Zip(trials).GroupBy(one => one.First.Index, one => one.Second, (i, runs) =>
                runs.Select(run => run.Error).FirstOrDefault(error => error is not null) is { } error
                    ? new CheckResult(subjects[i], snapshots[i], new SnapshotFile { Metrics = [] }, []) { Error = error }
                    : Compare(subjects[i], snapshots[i], Means([.. runs.Select(run => run.Figures!)]))),
        ];
    }

    /// <summary>A scenario's seeds, or a recording's one drive.</summary>
    private IEnumerable<Func<Scores>> DrivesOf(DriveSource source)
    {
        if (source.Recording?.Bind(Changes) is { } recorded)
            return [() => recorded.Score(Run)];
        var scenario = source.Bind(Changes);
        return Enumerable.Range(0, Runs).Select<int, Func<Scores>>(run =>
            () => Runner.Run(scenario, Run with { Seed = (Run.Seed ?? scenario.Seed) + run }).Scores);
    }

    private static (IReadOnlyDictionary<string, double>? Figures, string? Error) Try(Func<Scores> run)
    {
        try
        {
            var scores = run();
            return (scores.Flatten(includeTargets: scores.Targets.Count <= MostTargets), null);
        }
        catch (TrackerException failure)
        {
            return (null, failure.Message);
        }
    }

    private static Dictionary<string, double?> Means(IReadOnlyDictionary<string, double>[] runs) => runs
        .SelectMany(run => run).GroupBy(figure => figure.Key, figure => figure.Value)
        .ToDictionary(metric => metric.Key, metric =>
            metric.Any(double.IsFinite) ? Figure.Round(metric.Where(double.IsFinite).Average(), Digits) : (double?)null);

    public CheckResult Compare(CheckSubject subject, SnapshotFile? accepted, Dictionary<string, double?> metrics)
    {
        var tolerance = accepted?.Tolerance ?? new Tolerance();
        var kept = accepted?.Tolerances?.Where(own => metrics.ContainsKey(own.Key)).ToDictionary();
        var now = new SnapshotFile
        {
            Options = Options,
            Tolerance = tolerance with { Relative = RelativeTolerance ?? tolerance.Relative },
            Tolerances = kept,
            Metrics = metrics,
        };

        // Only what was accepted is compared, so a release that adds a metric fails no check.
        var moved = new List<MetricChange>();
        foreach (var (metric, before) in accepted?.Metrics ?? [])
        {
            double? after = metrics.GetValueOrDefault(metric);
            if (before is { } a && after is { } b ? !(kept?.GetValueOrDefault(metric) ?? now.Tolerance).Allows(a, b) : before != after)
                moved.Add(new MetricChange(metric, before, after, DirectionOf(metric, before, after)));
        }

        return new CheckResult(subject, accepted, now, moved);
    }

    private static Direction DirectionOf(string metric, double? before, double? after) =>
        (FlatScores.Badness(metric, after ?? double.NaN) - FlatScores.Badness(metric, before ?? double.NaN)) switch
        {
            < 0 => Direction.Better,
            > 0 => Direction.Worse,
            _ => Direction.Changed,
        };
}
