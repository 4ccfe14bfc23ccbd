using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Studies;

/// <summary>Which groups each requirement applies to, and so which searches there are.</summary>
internal sealed class RequirementScope
{
    private readonly StudyPlan plan;
    private readonly Dictionary<Requirement, List<(int Column, string Label)>> filters = new(ReferenceEqualityComparer.Instance);

    public RequirementScope(StudyPlan plan)
    {
        this.plan = plan;

        // The axes come first, so that a column's index is its axis's.
        List<(string Name, IEnumerable<string> Labels)> columns =
        [
            .. plan.Axes.Select(axis => (axis.Name, axis.Labels.AsEnumerable())),
            ("scenario", plan.Scenarios.Select(scenario => scenario.Label)),
            ("sensors", plan.Subsets.Select(StudyPlan.LabelOf)),
            ("tracker", plan.Trackers.Select(tracker => tracker.Label)),
        ];
        List<string> names = [.. columns.Select(column => column.Name)];
        foreach (var (i, requirement) in plan.Requirements.Index())
        {
            filters[requirement] = [.. requirement.Where.Select(filter =>
            {
                string path = $"requirements[{i}].where.{filter.Key}", value = ValueText.Of(filter.Value);
                int column = names.IndexOf(Choose(filter.Key, names, path));
                if (names[column] == "rig" && plan.Study.Rigs.IndexOf(value) is >= 0 and var rig)
                    value = plan.Axes[column].Labels[rig];
                return (column, Choose(value, columns[column].Labels, path));
            })];
            Require.That(
                filters[requirement].DistinctBy(filter => filter.Column).Count() == requirement.Where.Count,
                $"requirements[{i}].where", "a key is given twice. Keep one.");
        }
    }

    public bool Applies(Requirement requirement, GroupKey key, int exceptAxis = -1)
    {
        string[] labels = [.. key.Point, key.Scenario, key.Sensors, key.Tracker];
        return filters[requirement].All(filter => filter.Column == exceptAxis || labels[filter.Column] == filter.Label);
    }

    public List<Search> ListSearches()
    {
        var searches = new List<Search>();
        foreach (var (i, range) in plan.Study.BreakingPoints.Index())
        {
            string name =
                Choose(range.Requirement, plan.Requirements.Select(one => one.Name).OfType<string>(), $"breakingPoints[{i}].requirement");
            var requirement = plan.Requirements.First(one => one.Name == name);

            // Where the searched parameter is swept too, one search stands for all its points.
            int swept = plan.Axes.ToList().FindIndex(axis => Spelling.Fold(axis.Name) == Spelling.Fold(range.Parameter));
            foreach (var cell in plan.Cells.Where(cell => swept < 0 || cell.Point[swept] == 0))
            {
                for (int tracker = 0; tracker < plan.Trackers.Count; tracker++)
                {
                    var key = plan.KeyOf(cell, tracker);
                    key = key with { Point = [.. key.Point.Select((label, axis) => axis == swept ? "*" : label)] };
                    if (Applies(requirement, key, swept))
                        searches.Add(new Search(searches.Count, range with { Requirement = name }, requirement, cell, tracker, key));
                }
            }

            Require.That(
                searches.Count <= StudyFile.MostGroups
                    && searches.Sum(search => (long)search.ExpectedProbes) * plan.Looks.Most <= StudyFile.MostRuns,
                "breakingPoints",
                $"the searches are past the limit of {Figure.Count(StudyFile.MostGroups)} groups or "
                + $"{Figure.Count(StudyFile.MostRuns)} runs. Lower \"runs\", or narrow the requirement with \"where\".");
        }

        return searches;
    }

    // Numbers must match exactly, because the loose matching of names ignores hyphens and would take -1 for 1.
    private static string Choose(string name, IEnumerable<string> choices, string path) =>
        (ValueText.AsNumber(name) is null ? Spelling.Find(name, choices) : choices.FirstOrDefault(choice => choice == name))
        ?? throw new SettingException(path, $"the study has no {PlainText.Quote(name)}. {Spelling.Suggest(name, choices)}");
}
