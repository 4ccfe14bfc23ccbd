using System.Globalization;
using Fusim.Studies;

namespace Fusim.Reports.Tests;

/// <summary>A study's summary whose GOSPA is latency + clutter for the first tracker, and 0.5 m more for each later one.</summary>
internal static class HandMadeStudy
{
    public static StudySummary Summary(string[] trackers, string[] latencies, string[] clutters)
    {
        static Estimate Around(double mean) =>
            new(20, mean, mean - 0.1, mean + 0.2, 0.3, mean - 1, mean - 0.5, mean, mean + 0.5, mean + 0.9, mean + 1);
        static Evidence Shown(Verdict verdict, double value) => new(verdict, value, value - 0.1, value + 0.1, 2, "the evidence");

        var study = new StudySummary
        {
            Name = "Made by hand",
            Runs = 20,
            Seed = 1,
            Metrics = ["gospa", "hota"],
            Scenarios = ["turn"],
            Sensors = ["all"],
            Trackers = [.. trackers],
            Sweep = [new("sensors.lidar.latency", latencies), new("sensors.lidar.clutterPerScan", clutters)],
        };
        foreach (string[] point in latencies.SelectMany(latency => clutters.Select(clutter => new[] { latency, clutter })))
        {
            foreach (var (i, tracker) in trackers.Index())
            {
                var key = new GroupKey("turn", "all", point, tracker);
                double gospa = point.Sum(value => double.Parse(value, CultureInfo.InvariantCulture)) + 0.5 * i;
                study.Groups.Add(
                    new(key, 0, new() { ["gospa"] = Around(gospa), ["hota"] = Around(0.75) }, new(2, 1.8, 2.2, Consistency.Consistent)));
                study.Differences.AddRange(
                    trackers.Take(i).Select((versus, j) => new PairedDifference(key, versus, "gospa", Around(0.5 * (i - j)))));
            }
        }

        var (first, last) = (study.Groups[0].Key, study.Groups[^1].Key);
        var (pass, fail) = (Shown(Verdict.Pass, 1), Shown(Verdict.Fail, 3));
        study.Requirements = [new("good", "gospa is at most 2", first, pass), new("good", "gospa is at most 2", last, fail)];
        study.BreakingPoints =
            [new("good", "sensors.radar.latency", first, 0.2, 0.3, "holds up to 0.2 to 0.3", [new(0.2, pass), new(0.3, fail)])];
        study.Sensitivity = [new(first, "gospa", "sensors.radar.noiseScale", 0.6, 0.8)];
        study.WorstRuns = [new(last, 7, 9.5, null, "fusim run turn --seed 7")];
        (study.FailedRuns, study.FailedRunCount) = ([new(last, 8, null, "It broke.", "fusim run turn --seed 8")], 1);
        return study;
    }

    public static void WritePage(TempFolder folder, StudySummary study)
    {
        folder.Write(StudySummary.FileName, System.Text.Json.JsonSerializer.Serialize(study, SummaryJson.Default.StudySummary));
        Report.Write(folder.Path);
    }
}
