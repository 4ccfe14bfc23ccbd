using System.Text.Json;
using Fusim.Formats.Json;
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
        var measured = study.Metrics.Where(metric => study.Groups.Exists(group => group.Metrics.ContainsKey(metric)))
            .Prepend(study.Metric).Distinct().ToList();
        long figuresOfAMetric = Math.Max(1, study.Groups.Count * (1L + study.Trackers.Count / 2));
        var metrics = measured.Take((int)Math.Max(1, MostFigures / figuresOfAMetric)).ToList();
        if (metrics.Count < measured.Count)
            notes.Add(Invariant($"Thinned for display: {metrics.Count} of {measured.Count} metrics are shown. summary.csv has them all."));

        json.Key("metrics").Strings(metrics);
        json.Key("trackers").Strings(study.Trackers);
        json.Key("dimensions").Objects(dimensions, dimension =>
        {
            json.WriteString("name", dimension.Name);
            json.WriteBoolean("swept", dimension.Swept);
            json.Key("values").Strings(dimension.Values);
        });

        var differences = study.Differences.Where(pair => metrics.Contains(pair.Metric))
            .ToLookup(pair => (Place(pair.Key), pair.Versus, pair.Metric), pair => pair.Difference);
        var drivers = study.Sensitivity.Where(driver => driver.Metric == study.Metric).ToLookup(driver => Place(driver.Key));
        json.Key("groups").Objects(study.Groups, group =>
        {
            int tracker = study.Trackers.IndexOf(group.Key.Tracker);
            string place = Place(group.Key);
            json.WriteNumber("tracker", tracker);
            json.Key("at").Array(dimensions, dimension => json.WriteNumberValue(dimension.IndexOf(group.Key)));
            json.Key("estimates").Array(metrics, metric => WriteEstimate(json, group.Metrics.GetValueOrDefault(metric), whole: true));
            json.Key("differences").Array(study.Trackers.Take(tracker), versus =>
                json.Array(metrics, metric => WriteEstimate(json, differences[(place, versus, metric)].FirstOrDefault(), whole: false)));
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

    // Keys hold lists, so they cannot be compared themselves.
    private string Place(GroupKey key) => $"{key.Tracker} {string.Join(' ', dimensions.Select(dimension => dimension.IndexOf(key)))}";

    private static void WriteEstimate(Utf8JsonWriter json, Estimate? estimate, bool whole)
    {
        if (estimate is null)
        {
            json.WriteNullValue();
            return;
        }

        double?[] values = [estimate.Mean, estimate.Low, estimate.High, estimate.P50, estimate.P95, estimate.Max, estimate.Count];
        json.Array(whole ? values : values[..3], value => json.Significant(value));
    }

    private sealed record Dimension(string Name, IReadOnlyList<string> Values, bool Swept, Func<GroupKey, string> ValueOf)
    {
        private readonly ILookup<string, int> indices = Values.Index().ToLookup(value => value.Item, value => value.Index);

        public int IndexOf(GroupKey key) => indices[ValueOf(key)].FirstOrDefault();
    }
}
