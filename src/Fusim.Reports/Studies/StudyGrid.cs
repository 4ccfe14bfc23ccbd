using System.Text.Json;
using Fusim.Formats.Json;
using Fusim.Metrics;
using Fusim.Reports.Html;
using Fusim.Studies;
using static System.FormattableString;

namespace Fusim.Reports.Studies;

/// <summary>A study's groups as a grid over what varies in it, cut to a size that a page can hold.</summary>
internal sealed class StudyGrid
{
    // A figure is an estimate or a paired difference, of about 50 bytes.
    private const int MostFigures = 200_000, MostDrivers = 10;

    private readonly StudySummary study;
    private readonly List<Dimension> dimensions;

    public StudyGrid(StudySummary study)
    {
        this.study = study;
        dimensions =
        [
            new("scenario", study.Scenarios, Swept: false, key => key.Scenario),
            new("sensors", study.Sensors, Swept: false, key => key.Sensors),
            .. study.Sweep.Select((axis, i) => new Dimension(axis.Path, axis.Values, Swept: true, key => key.Point[i])),
        ];
        dimensions.RemoveAll(dimension => dimension.Values.Count < 2);
    }

    public void Write(Utf8JsonWriter json, List<string> notes)
    {
        var criteria = study.Requirements.Where(result => result.Criterion is not null).DistinctBy(result => result.Name).ToList();
        var measured = study.Metrics.Where(metric => study.Groups.Exists(group => group.Metrics.ContainsKey(metric)))
            .OrderBy(metric => !criteria.Exists(result => result.Criterion!.Metric == metric)).Prepend(study.Metric).Distinct().ToList();
        var compared = dimensions.Where(dimension => study.DifferencesAlong.Exists(pair => pair.Along == dimension.Name)).ToList();
        long pairsAlong = study.DifferencesAlong.Count(pair => pair.Metric == study.Metric);
        long figuresOfAMetric = Math.Max(1, study.Groups.Count * (1L + study.Trackers.Count / 2) + pairsAlong);
        var metrics = measured.Take((int)Math.Max(1, MostFigures / figuresOfAMetric)).ToList();
        if (metrics.Count < measured.Count)
            notes.Add(Invariant($"Thinned for display: {metrics.Count} of {measured.Count} metrics are shown. summary.csv has them all."));

        json.Key("metrics").Strings(metrics);
        json.Key("higherIsBetter").Array(metrics, metric => json.WriteBooleanValue(FlatScores.Badness(metric, 1) < 0));
        json.Key("criteria").Objects(criteria, result => WriteCriterion(json, result.Name, result.Criterion!));
        json.Key("trackers").Strings(study.Trackers);
        json.Key("dimensions").Objects(dimensions, dimension =>
        {
            json.WriteString("name", dimension.Name);
            json.WriteBoolean("swept", dimension.Swept);
            json.WriteBoolean("compared", compared.Contains(dimension));
            json.Key("values").Strings(dimension.Values);
        });

        var differences = study.Differences.Concat(study.DifferencesAlong).Where(pair => metrics.Contains(pair.Metric))
            .ToLookup(pair => (Place(pair.Key), pair.Along, pair.Versus, pair.Metric), pair => pair.Difference);
        var checks = study.Requirements.ToLookup(result => (Place(result.Key), result.Name));
        var drivers = study.Sensitivity.Where(driver => driver.Metric == study.Metric).ToLookup(driver => Place(driver.Key));
        json.Key("groups").Objects(study.Groups, group =>
        {
            int tracker = study.Trackers.IndexOf(group.Key.Tracker);
            string place = Place(group.Key);
            json.WriteNumber("tracker", tracker);
            json.Key("at").Array(dimensions, dimension => json.WriteNumberValue(dimension.IndexOf(group.Key)));
            json.Key("estimates").Array(metrics, metric => WriteEstimate(json, group.Metrics.GetValueOrDefault(metric), whole: true));
            void WriteDifferences(string? along, IEnumerable<string> earlier) => json.Array(earlier, versus => json.Array(
                metrics, metric => WriteEstimate(json, differences[(place, along, versus, metric)].FirstOrDefault(), whole: false)));

            json.Key("differences");
            WriteDifferences(null, study.Trackers.Take(tracker));
            json.WriteStartObject("differencesAlong");
            foreach (var dimension in compared)
            {
                // A study with very many pairs has only the differences from the first value.
                json.Key(Invariant($"{dimensions.IndexOf(dimension)}"));
                WriteDifferences(dimension.Name, dimension.Values.Take(dimension.IndexOf(group.Key))
                    .TakeWhile(versus => metrics.Exists(metric => differences.Contains((place, dimension.Name, versus, metric)))));
            }

            json.WriteEndObject();
            WriteQuantiles(json, group, metrics);
            json.Key("checks").Array(criteria, criterion => WriteCheck(json, checks[(place, criterion.Name)].FirstOrDefault()));
            json.Key("drivers").Objects(drivers[place].Take(MostDrivers), driver =>
            {
                json.WriteString("parameter", driver.Parameter);
                json.Key("share").Fixed(driver.Share);
                json.Key("correlation").Fixed(driver.Correlation);
            });
            if (group.Nees is not { } nees)
                return;
            json.WriteStartObject("nees");
            json.Key("mean").Fixed(nees.Mean);
            json.Key("low").Fixed(nees.Low);
            json.Key("high").Fixed(nees.High);
            json.WriteString("verdict", JsonFormat.Name(nees.Verdict));
            json.WriteEndObject();
        });
    }

    private static void WriteCriterion(Utf8JsonWriter json, string name, Criterion criterion)
    {
        json.WriteString("name", name);
        json.WriteString("metric", criterion.Metric);
        json.Key("limit").Significant(criterion.Limit, 9);
        json.WriteBoolean("isCeiling", criterion.IsCeiling);
        json.Key("percentile").Significant(criterion.Percentile, 9);
    }

    private static void WriteCheck(Utf8JsonWriter json, RequirementResult? result)
    {
        if (result is not { Evidence: var evidence, Criterion: { } criterion })
        {
            json.WriteNullValue();
            return;
        }

        // The evidence on a share of the runs is a share; the charts are in the metric's unit.
        bool bounded = !criterion.IsShare && evidence is { Low: not null, High: not null };
        json.WriteStartObject();
        json.WriteString("verdict", JsonFormat.Name(evidence.Verdict));
        json.Key("value").Significant(criterion.IsShare ? evidence.AtPercentile : evidence.Value);
        json.Key("low").Significant(bounded ? evidence.Low : null);
        json.Key("high").Significant(bounded ? evidence.High : null);
        json.WriteEndObject();
    }

    private void WriteQuantiles(Utf8JsonWriter json, Group group, List<string> metrics)
    {
        json.WriteNumber("runs", group.Runs ?? study.Runs);
        json.WriteStartObject("quantiles");
        foreach (var (index, metric) in metrics.Index())
        {
            if (group.Quantiles?.GetValueOrDefault(metric) is { } quantiles)
                json.Key(Invariant($"{index}")).Array(quantiles, value => json.Significant(value, 4));
        }

        json.WriteEndObject();
    }

    // Keys hold lists, so they cannot be compared themselves.
    private string Place(GroupKey key) => $"{key.Tracker} {string.Join(' ', dimensions.Select(dimension => dimension.IndexOf(key)))}";

    private static void WriteEstimate(Utf8JsonWriter json, Estimate? estimate, bool whole)
    {
        if (estimate is null)
        {
            json.WriteNullValue();
            return;
        }

        double?[] values =
        [
            estimate.Mean, estimate.Low, estimate.High, estimate.P50, estimate.P95, estimate.Max, estimate.Count, estimate.P5, estimate.Min,
        ];
        json.Array(whole ? values : values[..3], value => json.Significant(value));
    }

    private sealed record Dimension(string Name, IReadOnlyList<string> Values, bool Swept, Func<GroupKey, string> ValueOf)
    {
        private readonly ILookup<string, int> indices = Values.Index().ToLookup(value => value.Item, value => value.Index);

        public int IndexOf(GroupKey key) => indices[ValueOf(key)].FirstOrDefault();
    }
}
