using Fusim.Studies;

namespace Fusim.Experiments;

/// <summary>How often a study's 95% interval holds the true mean, on the metrics of real runs, which are skewed.</summary>
internal sealed class StudyCoverageExperiment : IExperiment
{
    private const int Seeds = 30_000;
    private static readonly int[] Sizes = [10, 30, 100];

    public string Name => "study-coverage";

    public string Run(Folders folders)
    {
        using var work = new StudyFolder();
        var study = new StudyFile
        {
            Scenario = "turn-missing",
            Runs = Seeds,
            Trackers = ["ukf-ctrv", "gnn-kalman"],
            Set = new() { ["duration"] = 2 },
        };
        var plan = StudyPlan.Of(study, work.PathTo("study.json"));
        using var journal = new Journal(plan, [work.Run(plan)], Shard.Whole);
        var rows = new RunsTable(plan, journal.Refresh()).Rows(default).ToLookup(row => row.Key.Tracker, row => row.Outcome);
        double[] Column(string tracker, string metric) => [.. rows[tracker].Select(outcome => outcome[plan.Metrics.IndexOf(metric)])];

        double[] paired = [.. Column("gnn-kalman", "gospa").Zip(Column("ukf-ctrv", "gospa"), (a, b) => a - b)];
        return $"""
            # Coverage of a study's intervals

            The first 2 s of `turn-missing` are run with {Seeds:N0} seeds, whose mean is taken as the true one. The seeds are then cut into
            separate studies of one size. A cell is the share of those studies whose 95% interval holds the true mean; chance alone
            moves it by about the figure in the heading.

            | metric | {string.Join(" | ", Sizes.Select(size => $"{size} runs (± {196 * Math.Sqrt(0.95 * 0.05 * size / Seeds):F1})"))} |
            | --- | ---: | ---: | ---: |
            {Row("`gospa` of `ukf-ctrv`", Column("ukf-ctrv", "gospa"))}
            {Row("`rmse.lateral` of `ukf-ctrv`", Column("ukf-ctrv", "rmse.lateral"))}
            {Row("`hota` of `ukf-ctrv`", Column("ukf-ctrv", "hota"))}
            {Row("`gospa`, `gnn-kalman` minus `ukf-ctrv`", paired)}
            """;
    }

    private static string Row(string name, double[] values)
    {
        double mean = values.Average();
        double Coverage(int size) =>
            values.Chunk(size).Select(runs => Sample.Describe(runs)!).Average(one => one.Low <= mean && mean <= one.High ? 100 : 0);
        return $"| {name} | {string.Join(" | ", Sizes.Select(size => $"{Coverage(size):F1}%"))} |";
    }
}
