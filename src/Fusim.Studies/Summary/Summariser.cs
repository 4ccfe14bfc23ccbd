using Fusim.Metrics;

namespace Fusim.Studies;

/// <summary>Turns a complete journal into the summary. It holds a few metrics of one cell at a time, however many runs there are.</summary>
internal sealed class Summariser(StudyPlan plan, Journal journal, string folder)
{
    private const int ValuesHeld = 1 << 19;
    private const int WorstOfEachTracker = 5;
    private const int FailuresNamed = 100;

    private readonly double[] scratch = new double[plan.Looks.Most];
    private readonly bool comparesAllPairs =
        plan.Cells.Count * plan.Trackers.Count * (plan.Trackers.Count - 1) / 2 <= AxisDifferences.MostPairs;

    private readonly int mostQuantiles = plan.Cells.Count * plan.Trackers.Count <= 500 ? 101 : 11;
    private readonly List<Ranked>[] worst = [.. plan.Trackers.Select(_ => new List<Ranked>())];
    private readonly StudySummary summary = new()
    {
        Name = plan.Name,
        Description = plan.Study.Description,
        Runs = plan.Runs,
        MaxRuns = plan.Looks.Count > 1 ? plan.Looks.Most : null,
        Truth = plan.Truth.Statement,
        Warnings = [.. plan.Warnings],
        Seed = plan.Study.Seed,
        Metric = plan.Metric,
        Metrics = plan.Metrics,
        Scenarios = [.. plan.Scenarios.Select(scenario => scenario.Label)],
        Trackers = [.. plan.Trackers.Select(tracker => tracker.Label)],
        Sensors = [.. plan.Subsets.Select(StudyPlan.LabelOf)],
        Sweep = [.. plan.Axes.Select(axis => new SweepAxis(axis.Name, axis.Labels))],
    };

    /// <summary>How many metrics of a cell with so many runs fit in memory together.</summary>
    public static int MetricsAtOnce(StudyPlan plan, int runs) =>
        (int)Math.Clamp(ValuesHeld / ((long)runs * plan.Trackers.Count), 1, plan.Metrics.Count);

    public StudySummary Summarise(CancellationToken cancellation)
    {
        var work = new ShardWork(plan, Shard.Whole);
        int[] runsOf = [.. plan.Cells.Select(cell => work.RunsOf(cell, journal))];

        // Indexed by metric, tracker and run.
        int width = MetricsAtOnce(plan, runsOf.Max());
        double[][][] columns = [];
        foreach (var cell in plan.Cells)
        {
            int runs = runsOf[cell.Index];
            if (columns.Length == 0 || columns[0][0].Length != runs)
                columns = [.. Enumerable.Range(0, width).Select(_ => plan.Trackers.Select(_ => new double[runs]).ToArray())];
            Group[] groups = [.. plan.Trackers.Select((_, tracker) =>
                new Group(plan.KeyOf(cell, tracker), 0, [], null) { Runs = plan.Looks.Count > 1 ? runs : null, Quantiles = [] })];
            for (int first = 0; first < plan.Metrics.Count; first += width)
            {
                cancellation.ThrowIfCancellationRequested();
                int count = Math.Min(width, plan.Metrics.Count - first);
                Load(cell, first, count, columns, groups);
                for (int i = 0; i < count; i++)
                    AddMetric(cell, plan.Metrics[first + i], columns[i], groups);
            }

            summary.Groups.AddRange(groups.Select(group =>
                group with { Nees = group.Metrics.TryGetValue("nees", out var nees) ? Sample.TestNees(nees.Mean, nees.Count) : null }));
        }

        var titles = plan.Requirements.Select(requirement => requirement.Title).ToList();
        summary.Requirements = [.. summary.Requirements.OrderBy(result => titles.IndexOf(result.Name))];
        summary.DifferencesAlong.AddRange(new AxisDifferences(plan, journal, runsOf).Find(cancellation));
        summary.BreakingPoints = [.. plan.Searches.Select(search => work.Find(search, journal)!)];
        summary.WorstRuns = [.. worst
            .SelectMany((runs, tracker) => runs.Select(one => (one.Badness, Run: Name(one.Cell, tracker, one.Run, one.Value, null))))
            .OrderByDescending(one => one.Badness).Select(one => one.Run)];
        return summary;
    }

    private void Load(Cell cell, int first, int count, double[][][] columns, Group[] groups)
    {
        var batch = plan.BatchOf(cell);
        int ranked = plan.Metrics.IndexOf(plan.Metric) - first;
        for (int run = 0; run < columns[0][0].Length; run++)
        {
            var outcomes = journal.Read(batch, run, first..(first + count));
            for (int tracker = 0; tracker < outcomes.Length; tracker++)
            {
                var outcome = outcomes[tracker];
                for (int i = 0; i < count; i++)
                    columns[i][tracker][run] = outcome[i];
                if (outcome.Error is null && ranked >= 0 && ranked < count)
                    Rank(cell, tracker, run, outcome[ranked]);
                if (outcome.Error is null || first > 0)
                    continue;

                groups[tracker] = groups[tracker] with { FailedRuns = groups[tracker].FailedRuns + 1 };
                if (++summary.FailedRunCount <= FailuresNamed)
                    summary.FailedRuns.Add(Name(cell, tracker, run, double.NaN, outcome.Error));
            }
        }
    }

    private void AddMetric(Cell cell, string metric, double[][] values, Group[] groups)
    {
        var requirements = plan.Requirements.Where(requirement => requirement.Metric == metric).ToList();
        foreach (var (tracker, group) in groups.Index())
        {
            bool isOfNote = metric == plan.Metric || requirements.Count > 0;
            if (Sample.Describe(Copy(values[tracker])) is { } estimate)
            {
                // Describing has left the finite values at the start, in order.
                group.Metrics[metric] = estimate;
                if (isOfNote)
                    group.Quantiles![metric] = Sample.Quantiles(scratch.AsSpan(0, estimate.Count), mostQuantiles);
            }

            foreach (var requirement in requirements.Where(requirement => plan.Scope.Applies(requirement, group.Key)))
            {
                var evidence = plan.Judge(cell, requirement, Copy(values[tracker]));
                summary.Requirements.Add(
                    new(requirement.Title, requirement.Statement, group.Key, evidence) { Criterion = Criterion.Of(requirement) });
            }

            if (plan.Draws.Count + plan.Permutations.Draws.Count > 0 && isOfNote)
                AddSensitivity(group.Key, metric, values[tracker]);

            for (int versus = 0; versus < (comparesAllPairs ? tracker : Math.Min(tracker, 1)); versus++)
            {
                for (int run = 0; run < values[tracker].Length; run++)
                    scratch[run] = values[tracker][run] - values[versus][run];
                if (Sample.Describe(scratch.AsSpan(0, values[tracker].Length)) is { } difference)
                    summary.Differences.Add(new PairedDifference(group.Key, plan.Trackers[versus].Label, metric, difference));
            }
        }
    }

    private void AddSensitivity(GroupKey key, string metric, double[] values)
    {
        int[] runs = [.. Enumerable.Range(0, values.Length).Where(run => double.IsFinite(values[run]))];
        if (runs.Length < SensitivityIndex.FewestRuns)
            return;

        summary.Sensitivity.AddRange(plan.Draws.Concat(plan.Permutations.Draws).Select(draw =>
        {
            var (share, correlation) =
                SensitivityIndex.Of(Array.ConvertAll(runs, draw.NumberOf), Array.ConvertAll(runs, run => values[run]));
            return new Sensitivity(key, metric, draw.Path, share, correlation);
        }).OrderByDescending(one => one.Share));
    }

    private void Rank(Cell cell, int tracker, int run, double value)
    {
        // A run without the metric, such as one that never tracked the target, is the worst of all.
        double badness = double.IsNaN(value) ? double.PositiveInfinity : FlatScores.Badness(plan.Metric, value) ?? 0;
        var runs = worst[tracker];
        int place = runs.Count;
        while (place > 0 && runs[place - 1].Badness < badness)
            place--;
        runs.Insert(place, new Ranked(badness, cell, run, value));
        if (runs.Count > WorstOfEachTracker)
            runs.RemoveAt(WorstOfEachTracker);
    }

    private NamedRun Name(Cell cell, int tracker, int run, double value, string? error) => new(
        plan.KeyOf(cell, tracker), plan.SeedOf(run), double.IsFinite(value) ? value : null, error,
        Shell.Join(RunCommandLine.Of(plan, cell, tracker, run, folder)));

    private Span<double> Copy(double[] values)
    {
        values.CopyTo(scratch, 0);
        return scratch.AsSpan(0, values.Length);
    }

    private readonly record struct Ranked(double Badness, Cell Cell, int Run, double Value);
}
