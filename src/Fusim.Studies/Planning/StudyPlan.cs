using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Settings;
using Fusim.Metrics;

namespace Fusim.Studies;

/// <summary>A study with its files opened and every setting checked: which runs there are, and in what order.</summary>
internal sealed class StudyPlan
{
    private readonly int[] allTrackers;

    private StudyPlan(StudyFile study, string file, IEnumerable<Override> changes)
    {
        study.Validate();
        (Study, File) = (study, file);
        string folder = Path.GetDirectoryName(file) ?? "";
        Scenarios = Subjects.OpenScenarios(study, folder, RecordingWarnings.Add);
        if (RecordedCells.FitRuns(study, Scenarios) is { } warning)
            RecordingWarnings.Add(warning);
        Trackers = Subjects.OpenTrackers(study, folder);
        Subsets = study.Sensors.Count == 0 ? [null] : [.. study.Sensors.Select(ids => ids.Count == 0 ? null : ids.ToArray())];
        Axes = Axis.Of(study, file);
        Looks = new Looks(study.Runs, study.Requirements.Count > 0 ? study.MaxRuns : null);
        Draws = [.. study.Draw.Select(pair => new Draw(pair.Key, pair.Value, Looks.Strata(study.Seed, pair.Key)))];
        Override[] region = study.Region is null ? [] : [Axis.Change("region", Figure.Exact(study.Region), file, "region")];
        FixedChanges = [.. region, .. Axis.ChangesOf(study.Set, file, "set"), .. changes];
        Permutations = new(Scenarios.Select(one => one.File), FixedChanges, VariedChanges());
        Axes = [.. Axes, .. Permutations.Axes];
        Truth = new SharedTruth(this);
        allTrackers = [.. Enumerable.Range(0, Trackers.Count)];
        Cells = ListCells();

        var dryRun = new DryRun(this);
        Fingerprint = dryRun.TryEveryCell();
        string Resolve(string metric, string path) => MetricNames.Resolve(metric, dryRun.Targets, path, dryRun.Classes);
        Metric = MetricNames.ResolveRanked(study.Metric, dryRun.Targets, "metric", dryRun.Classes);
        Requirements = [.. study.Requirements.Select((requirement, i) =>
            requirement with { Metric = Resolve(requirement.Metric, $"requirements[{i}].metric"), Looks = Looks.Count })];
        var added = study.Metrics.Select((name, i) => Resolve(name, $"metrics[{i}]"));
        Metrics =
            [.. FlatScores.Names.Append(Metric).Concat(added).Concat(Requirements.Select(requirement => requirement.Metric)).Distinct()];

        Scope = new RequirementScope(this);
        Searches = Scope.ListSearches();
        dryRun.TrySearches();
        Truth.AddRanges();
    }

    public StudyFile Study { get; }

    public string File { get; }

    public string Name => Study.Name ?? Path.GetFileNameWithoutExtension(File);

    /// <summary>The runs that every group has. One that they leave undecided may get more, as <see cref="Looks"/> allows.</summary>
    public int Runs => Study.Runs;

    public Looks Looks { get; }

    public SharedTruth Truth { get; }

    public Permutations Permutations { get; }

    /// <summary>What a reader of the verdicts must know.</summary>
    public IReadOnlyList<string> Warnings => field ??= ConflictWarnings.Of(this);

    /// <summary>What is doubtful in its recordings, or in its use of them.</summary>
    public List<string> RecordingWarnings { get; } = [];

    public IReadOnlyList<Subject<DriveSource>> Scenarios { get; }

    public IReadOnlyList<Subject<TrackerFile>> Trackers { get; }

    /// <summary>Null is all sensors.</summary>
    public IReadOnlyList<string[]?> Subsets { get; }

    /// <summary>What every run changes.</summary>
    public IReadOnlyList<Override> FixedChanges { get; }

    public IReadOnlyList<Axis> Axes { get; }

    /// <summary>Whether it has two or more rigs or cases, and so paired differences between them.</summary>
    public bool ComparesAlongAnAxis => Axes.Any(axis => axis.IsCompared && axis.Labels.Count > 1);

    public IReadOnlyList<Draw> Draws { get; }

    public IReadOnlyList<Cell> Cells { get; }

    /// <summary>The metric that ranks runs.</summary>
    public string Metric { get; }

    /// <summary>The values of an <see cref="Outcome"/>, in order.</summary>
    public List<string> Metrics { get; }

    public IReadOnlyList<Requirement> Requirements { get; }

    public RequirementScope Scope { get; }

    public IReadOnlyList<Search> Searches { get; }

    public Fingerprint Fingerprint { get; }

    /// <summary>The files that no output may replace.</summary>
    public IEnumerable<string> Inputs =>
        [File, .. Scenarios.SelectMany(one => one.File.Inputs), .. Trackers.SelectMany(one => one.File.Inputs)];

    /// <param name="file">A study file, or an OpenSCENARIO file or a folder of them.</param>
    /// <param name="changes">Those that every run will make.</param>
    public static StudyFile Read(string file, params IReadOnlyList<Override> changes) => SuiteStudy.IsSuite(file)
        ? InputException.Guard(file, () => SuiteStudy.Of(file, changes))
        : JsonInput.Load(file, JsonFormat.Of<StudyFile>(StudiesJson.Default));

    /// <param name="study">As read, or as changed by the command line.</param>
    /// <param name="file">Stands in messages; other files are relative to it.</param>
    /// <param name="changes">Made in every run, after the study's own <c>set</c>.</param>
    public static StudyPlan Of(StudyFile study, string file, params IEnumerable<Override> changes) =>
        InputException.Guard(file, () => new StudyPlan(study, file, changes));

    public static string LabelOf(string[]? subset) => subset is null ? "all" : string.Join('+', subset);

    /// <summary>Every combination has the same seeds, so a difference between two is not the luck of the draw.</summary>
    public int SeedOf(int run) => Study.Seed + run;

    public GroupKey KeyOf(Cell cell, int tracker) => new(
        Scenarios[cell.Scenario].Label, LabelOf(Subsets[cell.Subset]),
        [.. Axes.Select((axis, i) => axis.Labels[cell.Point[i]])], Trackers[tracker].Label);

    /// <summary>
    /// Whether a cell is the first with its scenario and rig, so that checks of those need not be repeated for the others.
    /// </summary>
    public bool IsFirstOfItsRig(Cell cell) => cell.Subset == 0 && Permutations.IsFirst(cell) && cell.Point.SkipLast(Permutations.Axes.Count)
        .Index().All(value => value.Item == 0 || Axes[value.Index].Name == SharedRig.Key);

    public Batch BatchOf(Cell cell) => new(cell.Index, cell, allTrackers);

    public Batch BatchOf(Search search, int step) => new(
        Cells.Count + ((long)search.Index * (SearchRange.MostSteps + 1)) + step, search.Cell, [search.Tracker],
        Axis.Change(search.Range.Parameter, Figure.Exact(search.Range.ValueAt(step)), File, "breakingPoints"));

    /// <summary>All that a run changes in its scenario and trackers, in order; without a run, each draw is at its median.</summary>
    public List<Override> ChangesOf(Batch batch, int? run)
    {
        List<Override> changes = [.. FixedChanges, .. Axes.SelectMany((axis, i) => axis.Changes[batch.Cell.Point[i]])];
        changes.AddRange(Permutations.ChangesOf(batch.Cell, run ?? 0));
        changes.AddRange(Draws.Select(draw =>
            Axis.Change(draw.Path, run is { } drawn ? draw.ValueOf(drawn) : draw.Distribution.ValueAt(0.5), File, "draw")));
        if (batch.Probe is { } probe)
            changes.Add(probe);
        return changes;
    }

    /// <summary>
    /// A run's changes without those that only other trackers of the study take. A change that no tracker takes is kept, so that binding
    /// it reports the error.
    /// </summary>
    public List<Override> ChangesFor(int tracker, IEnumerable<Override> changes) =>
    [
        .. changes.Where(change =>
            !change.IsForTracker || Trackers[tracker].File.Takes(change) || !Trackers.Any(other => other.File.Takes(change))),
    ];

    public TrackerSetup SetupOf(int tracker, IEnumerable<Override> changes) => Trackers[tracker].File.Prepare(ChangesFor(tracker, changes));

    /// <summary>A change for each path that an axis or a draw varies.</summary>
    private List<Override> VariedChanges() =>
    [
        .. Axes.SelectMany(axis => axis.Changes).SelectMany(point => point).DistinctBy(change => change.Path),
        .. Draws.Select(draw => new Override(draw.Path, draw.Distribution.ValueAt(0.5))),
    ];

    private List<Cell> ListCells()
    {
        IEnumerable<int[]> points = [[]];
        foreach (var axis in Axes.SkipLast(Permutations.Axes.Count))
            points = [.. points.SelectMany(point => Enumerable.Range(0, axis.Labels.Count).Select(value => (int[])[.. point, value]))];

        Permutations.CheckSize(points.Count() * Subsets.Count * Trackers.Count, File);
        var cells = new List<Cell>();
        for (int scenario = 0; scenario < Scenarios.Count; scenario++)
        {
            for (int subset = 0; subset < Subsets.Count; subset++)
            {
                foreach (int[] point in points)
                {
                    foreach (var (within, permutation) in Permutations.Of(scenario))
                        cells.Add(new Cell(cells.Count, scenario, subset, [.. point, .. within], permutation));
                }
            }
        }

        return cells;
    }
}
