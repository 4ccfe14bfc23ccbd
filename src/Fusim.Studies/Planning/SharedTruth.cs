using System.Text.Json;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Simulation;

namespace Fusim.Studies;

/// <summary>
/// The union of the fields of view of a study's rigs. Every run of a drive is scored against the objects in it, because otherwise a rig
/// that sees less would have fewer objects to miss.
/// </summary>
internal sealed class SharedTruth(StudyPlan plan)
{
    /// <summary>A drawn or searched value that changes a view is tried at both ends of its range, and at this many steps between.</summary>
    private const int Steps = 8;

    private readonly Dictionary<string, Drive> byContents = [];
    private readonly Dictionary<int, Drive> byScenario = [];
    private readonly HashSet<double?> regions = [];

    /// <summary>The drives whose rigs differ in what they see, each with the name of the file that is to hold its views.</summary>
    public IEnumerable<(string FileName, IReadOnlyList<ScenarioSensor> Views)> Files =>
        byContents.Values.Where(drive => drive.Differs).Select(drive => (drive.FileName, (IReadOnlyList<ScenarioSensor>)drive.Views));

    /// <summary>What the truth holds, in words; null where it is what each run's own rig can see.</summary>
    public string? Statement => regions.Count == 1 && regions.Single() is { } metres
        ? $"every object within {Figure.Exact(metres)} m of the ego"
        : regions.SetEquals([null]) && Files.Any() ? "all that any of the study's rigs can see" : null;

    /// <summary>Null where every run of the cell's scenario has the same view.</summary>
    public string? FileOf(Cell cell) => byScenario.GetValueOrDefault(cell.Scenario) is { Differs: true } drive ? drive.FileName : null;

    /// <summary>A cell's scenario with the truth that it shares.</summary>
    public Scenario Apply(Cell cell, Scenario scenario) =>
        byScenario.GetValueOrDefault(cell.Scenario) is { Differs: true } drive ? scenario with { TruthSensors = drive.Views } : scenario;

    /// <summary>Takes in a cell's scenario, with each draw at its median.</summary>
    public void Add(Cell cell, Scenario scenario)
    {
        if (!byScenario.TryGetValue(cell.Scenario, out var drive))
        {
            // Scenario files that differ only in their sensors are one drive.
            string contents = plan.Scenarios.Count == 1
                ? ""
                : Fingerprint.Hash(
                    JsonSerializer.Serialize(scenario with { Sensors = [], StatedOdometry = null, Description = null }, ScenarioFile.Type));
            string name = byContents.Count == 0 ? "truth-rig.json" : FormattableString.Invariant($"truth-rig-{byContents.Count + 1}.json");
            byContents.TryAdd(contents, new Drive(name));
            byScenario[cell.Scenario] = drive = byContents[contents];
        }

        drive.Add(scenario);
        regions.Add(scenario.Region);
    }

    /// <summary>Takes in the views that draws and searches reach. Call it once every cell has been added.</summary>
    public void AddRanges()
    {
        var cells = plan.Cells.Where(cell => cell.Subset == 0 && byScenario.ContainsKey(cell.Scenario)).ToList();
        foreach (var draw in plan.Draws)
        {
            var values = draw.Distribution.Choice is null
                ? Enumerable.Range(0, Steps + 1).Select(step => draw.Distribution.ValueAt(double.Lerp(0.001, 0.999, (double)step / Steps)))
                : draw.Distribution.TrialValues();
            Override[] changes = [.. values.Select(value => Axis.Change(draw.Path, value, plan.File, "draw"))];
            foreach (var cell in MayChangeView(changes[0]) ? cells : [])
                AddEach(cell, changes);
        }

        foreach (var search in plan.Searches.DistinctBy(search => (search.Cell.Index, search.Range)))
        {
            Override[] changes =
                [.. Enumerable.Range(0, Steps + 1).Select(step => plan.BatchOf(search, step * search.Range.Steps / Steps).Probe!)];
            if (MayChangeView(changes[0]) && byScenario.ContainsKey(search.Cell.Scenario))
                AddEach(search.Cell, changes);
        }
    }

    private static bool MayChangeView(Override change) => Formats.Text.Spelling.Fold(change.Path).Split('.', '[', ']') switch
    {
        ["rig" or "truthrig"] or ["sensors"] or ["sensors", _] or ["sensors", _, ""] => true,
        ["sensors", .. var rest] => rest.Any(step =>
            step is "fov" or "mount" or "intrinsics" or "occlusion" or "type" or "point" or "leastvisible" or "shape"),
        _ => false,
    };

    private void AddEach(Cell cell, Override[] changes)
    {
        foreach (var change in changes)
        {
            try
            {
                Add(cell, plan.Scenarios[cell.Scenario].File.Bind([.. plan.ChangesOf(plan.BatchOf(cell), run: null), change]));
            }
            catch (InputException)
            {
                // The tail of a normal may be out of range. A run that draws such a value fails alone, and sees nothing.
            }
        }
    }

    private sealed class Drive(string fileName)
    {
        public string FileName => fileName;

        public List<ScenarioSensor> Views { get; private set; } = [];

        public bool Differs { get; private set; }

        public void Add(Scenario scenario)
        {
            ScenarioSensor[] own = [.. scenario.TruthSensors, .. scenario.Sensors];
            bool addsNothing = Sees(Views, own);
            Differs |= Views.Count > 0 && !(addsNothing && Sees(own, Views));
            if (!addsNothing)
                Views = SensorViews.Widest(Views.Concat(own));
        }

        private static bool Sees(IEnumerable<ScenarioSensor> rig, IEnumerable<ScenarioSensor> other) =>
            other.All(narrow => rig.Any(wide => SensorViews.Covers(wide, narrow)));
    }
}
