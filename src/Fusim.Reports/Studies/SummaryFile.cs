using System.Text.Json;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Studies;

namespace Fusim.Reports.Studies;

/// <summary>Reads summary.json as a stream: that of a large study is past the size allowed to the JSON files that people write.</summary>
internal static class SummaryFile
{
    private const string Cure = "Run the same fusim study command again, which remakes it from the finished runs.";

    public static StudySummary Read(string path)
    {
        try
        {
            using var stream = File.OpenRead(path);
            var study = JsonSerializer.Deserialize(stream, SummaryJson.Default.StudySummary);
            if (study?.Version > JsonFormat.Version)
                throw new InputException(path, "version", $"version {study.Version} is newer than this fusim reads. Update fusim.");
            return study is not null && IsWhole(study) ? study : throw new InputException(path, $"parts of it are missing. {Cure}");
        }
        catch (JsonException damage)
        {
            throw new InputException(path, (damage.LineNumber ?? 0) + 1, $"the file is damaged. {Cure}");
        }
    }

    private static bool IsWhole(StudySummary study)
    {
        static bool All<T>(IEnumerable<T?>? items, Func<T, bool>? holds = null) =>
            items?.All(item => item is not null && holds?.Invoke(item) != false) == true;
        bool Names(GroupKey? key) =>
            key is { Scenario: not null, Sensors: not null }
                && study.Trackers.Contains(key.Tracker) && key.Point?.Count == study.Sweep.Count;

        return study is { Name: not null, Metric: not null }
            && All(study.Metrics) && All(study.Scenarios) && All(study.Trackers) && All(study.Sensors) && All(study.Warnings)
            && All(study.Sweep, axis => axis.Path is not null && All(axis.Values))
            && All(study.Groups, group => Names(group.Key) && group.Metrics is not null)
            && All(study.Differences, pair => Names(pair.Key))
            && All(study.DifferencesAlong, pair => Names(pair.Key))
            && All(study.Requirements, result => Names(result.Key) && result is { Evidence: not null, Criterion: not { Metric: null } })
            && All(study.BreakingPoints, point => Names(point.Key) && All(point.Probes, probe => probe.Evidence is not null))
            && All(study.Sensitivity, driver => Names(driver.Key))
            && All(study.WorstRuns, run => Names(run.Key)) && All(study.FailedRuns, run => Names(run.Key));
    }
}
