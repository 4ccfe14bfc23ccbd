using Fusim.Studies;

namespace Fusim.Experiments;

/// <summary>How often a study that stops as soon as it is decided gives each verdict, on the metrics of real runs.</summary>
internal sealed class EarlyStopExperiment : IExperiment
{
    private const int Studies = 500;
    private static readonly Looks Doubling = new(30, 240);

    public string Name => "early-stop";

    public string Run(Folders folders)
    {
        using var work = new StudyFolder();
        var study = new StudyFile
        {
            Scenario = "turn-missing",
            Runs = Studies * Doubling.Most,
            Trackers = ["gnn-kalman"],
            Set = new() { ["duration"] = 1 },
        };
        var plan = StudyPlan.Of(study, work.PathTo("study.json"));
        using var journal = new Journal(plan, [work.Run(plan)], Shard.Whole);
        int column = plan.Metrics.IndexOf("gospa");
        double[] gospa = [.. new RunsTable(plan, journal.Refresh()).Rows(default).Select(row => row.Outcome[column])];
        double[] sorted = [.. gospa.Order()];
        Requirement InNineOfTen(double trueShare) => new() { AtMost = Sample.Quantile(sorted, trueShare), PercentOfRuns = 90 };

        return $"""
            # Verdicts of studies that stop early

            The first second of `turn-missing` is run with {gospa.Length:N0} seeds, whose GOSPA values are taken as the true distribution.
            The seeds are then cut into {Studies} separate studies with `"runs": 30, "maxRuns": {Doubling.Most}`, at 95% confidence.
            A requirement that is exactly on its limit is the hardest case: there `pass` and `fail` may each come in at most 5% of the
            studies, and chance alone moves such a share by about {196 * Math.Sqrt(0.95 * 0.05 / Studies):F1} points. The last
            column is what would happen if each of the {Doubling.Count} looks were judged as a study of fixed size is.

            | requirement | in truth | pass | fail | unproven | mean runs | pass, fail if judged so |
            | --- | --- | ---: | ---: | ---: | ---: | ---: |
            {Row("a limit in 90% of runs", "met in 90%", InNineOfTen(0.9), gospa)}
            {Row("a limit on the median", "on the limit", new() { AtMost = Sample.Quantile(sorted, 0.5), Percentile = 50 }, gospa)}
            {Row("a limit on the mean", "on the limit", new() { AtMost = gospa.Average() }, gospa)}
            {Row("a limit in 90% of runs", "met in 80%", InNineOfTen(0.8), gospa)}
            {Row("a limit in 90% of runs", "met in 88%", InNineOfTen(0.88), gospa)}
            {Row("a limit in 90% of runs", "met in 92%", InNineOfTen(0.92), gospa)}
            {Row("a limit in 90% of runs", "met in 99%", InNineOfTen(0.99), gospa)}
            """;
    }

    private static string Row(string name, string truth, Requirement requirement, double[] values)
    {
        var (corrected, naive) = (Stop(requirement with { Looks = Doubling.Count }, values), Stop(requirement, values));
        static string Share(List<(Verdict Verdict, int Runs)> ends, Verdict verdict) =>
            $"{ends.Average(end => end.Verdict == verdict ? 100 : 0):F1}%";
        return $"| {name} | {truth} | {string.Join(" | ", Enum.GetValues<Verdict>().Select(verdict => Share(corrected, verdict)))} "
            + $"| {corrected.Average(end => end.Runs):F0} | {Share(naive, Verdict.Pass)}, {Share(naive, Verdict.Fail)} |";
    }

    private static List<(Verdict Verdict, int Runs)> Stop(Requirement requirement, double[] values) => [.. values.Chunk(Doubling.Most)
        .Select(study =>
        {
            Verdict After(int runs) => RequirementJudge.Judge(requirement, study.AsSpan(..runs).ToArray()).Verdict;
            int last = Doubling.Follow(runs => After(runs) != Verdict.Unproven).Runs;
            return (After(last), last);
        })];
}
