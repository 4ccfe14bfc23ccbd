using System.Text.Json.Nodes;
using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Metrics;

namespace Fusim.Studies;

/// <summary>A study as its file has it. These comments become the descriptions in its JSON Schema.</summary>
internal sealed record StudyFile
{
    /// <summary>Counts a run of each tracker, so it bounds the rows of runs.csv.</summary>
    public const int MostRuns = 10_000_000;

    /// <summary>Combinations of scenario, sensors, sweep point and tracker.</summary>
    public const int MostGroups = 10_000;

    public const int MostTrackers = 32;

    /// <summary>The length of each of the other lists.</summary>
    public const int MostItems = 200;

    /// <summary>The title of its page; the file's name by default.</summary>
    public string? Name { get; set; }

    /// <summary>What it asks, in a line.</summary>
    public string? Description { get; set; }

    /// <summary>A built-in scenario, or the path from here to a scenario file or a recording with truth. Give this or scenarios.</summary>
    public string? Scenario { get; set; }

    /// <summary>Several scenarios.</summary>
    public List<string> Scenarios { get; set; } = [];

    /// <summary>The number of seeds for each combination.</summary>
    public int Runs { get; set; } = 100;

    /// <summary>Lets a combination go on past runs, doubling up to this many, until its requirements are decided.</summary>
    public int? MaxRuns { get; set; }

    /// <summary>The first seed; the others follow it.</summary>
    public int Seed { get; set; } = 1;

    /// <summary>Tracker names, or tracker files relative to this one.</summary>
    public List<string> Trackers { get; set; } = ["default"];

    /// <summary>Rigs to compare, in place of the scenario's sensors: files relative to this one, or built-in rigs' names.</summary>
    public List<string> Rigs { get; set; } = [];

    /// <summary>Metres. The truth holds every object this near to the ego; if absent, all that any of the study's rigs can see.</summary>
    public double? Region { get; set; }

    /// <summary>Sensor subsets, each a list of ids. An empty list means all sensors.</summary>
    public List<List<string>> Sensors { get; set; } = [];

    /// <summary>Track outputs a second.</summary>
    public double Rate { get; set; } = 10;

    /// <summary>Metres from which a track no longer matches an object.</summary>
    public double Cutoff { get; set; } = 2;

    /// <summary>Whether that distance is to the object's centre or to its outline.</summary>
    public MatchTo Match { get; set; }

    /// <summary>Paths and the value that each has in every run.</summary>
    public Dictionary<string, JsonNode?> Set { get; set; } = [];

    /// <summary>Named groups of changes, each a point of the sweep: for values that move together.</summary>
    public Dictionary<string, Dictionary<string, JsonNode?>> Cases { get; set; } = [];

    /// <summary>Paths and their values. Every combination is run.</summary>
    public Dictionary<string, List<JsonNode?>> Sweep { get; set; } = [];

    /// <summary>Paths and their distributions, sampled as a Latin hypercube over the runs.</summary>
    public Dictionary<string, Distribution> Draw { get; set; } = [];

    /// <summary>The metric that ranks the worst runs and the drawn parameters.</summary>
    public string Metric { get; set; } = "gospa";

    /// <summary>Further metrics for the tables, such as targets.lead.ttcAtTrack, visible.gospa or ranges.0-10.availability.</summary>
    public List<string> Metrics { get; set; } = [];

    /// <summary>What must hold. The study's exit status is 1 if one does not.</summary>
    public List<Requirement> Requirements { get; set; } = [];

    /// <summary>Searches for where a requirement stops holding.</summary>
    public List<SearchRange> BreakingPoints { get; set; } = [];

    /// <summary>The scenarios and trackers that were given as objects, in a study that was defined in code.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public CodeSubjects InCode { get; set; } = new();

    /// <summary>Checks what can be checked without opening another file.</summary>
    public void Validate()
    {
        Require.That(Scenario is null != (Scenarios.Count == 0), "scenario", "give either \"scenario\" or a list of \"scenarios\".");
        Require.Within(Runs, 1, MostRuns, "runs");
        Require.Within(MaxRuns, Runs, MostRuns, "maxRuns");
        Require.Within(Seed, int.MinValue, int.MaxValue - (MaxRuns ?? Runs) + 1, "seed");
        Require.Positive(Region, 1e8, "region");
        Require.That(Trackers.Count is > 0 and <= MostTrackers, "trackers", $"name from 1 to {MostTrackers} trackers.");
        Require.Within(Rate, FileLimits.MinRateHz, FileLimits.MaxRateHz, "rate");
        Require.Positive(Cutoff, 1e6, "cutoff");
        (string Key, int Count)[] lists =
        [
            ("set", Set.Count), ("sweep", Sweep.Count), ("draw", Draw.Count), ("metrics", Metrics.Count),
            ("requirements", Requirements.Count), ("breakingPoints", BreakingPoints.Count), ("rigs", Rigs.Count),
        ];
        foreach (var (key, count) in lists)
            Require.That(count <= MostItems, key, $"has {count} items, more than the limit of {MostItems}. Split the study.");

        foreach (var (path, values) in Sweep)
            Require.That(values.Count > 0, $"sweep.{path}", "give a list of at least one value.");
        CheckSize();
        CheckRepeats();
        foreach (var (path, distribution) in Draw)
            distribution.Validate($"draw.{path}");
        foreach (var (i, requirement) in Requirements.Index())
            requirement.Validate($"requirements[{i}]");
        foreach (var (i, range) in BreakingPoints.Index())
            range.Validate($"breakingPoints[{i}]");
    }

    private void CheckSize()
    {
        int[] sizes =
            [Scenarios.Count, Rigs.Count, Sensors.Count, Cases.Count, Trackers.Count, .. Sweep.Values.Select(values => values.Count)];
        var (most, key) = MaxRuns > Runs ? (MaxRuns.Value, "maxRuns") : (Runs, "runs");
        double groups = sizes.Aggregate(1.0, (product, size) => product * Math.Max(1, size));
        Require.That(
            groups <= MostGroups, "sweep",
            $"the study has more than the limit of {Figure.Count(MostGroups)} combinations. Sweep fewer values, or use \"draw\".");
        Require.That(
            groups * most <= MostRuns, key,
            $"the study has {Figure.Count((long)groups * most)} runs in all, more than the limit of {Figure.Count(MostRuns)}. "
            + $"Lower \"{key}\", or split the study.");
    }

    private void CheckRepeats()
    {
        Distinct(Scenarios, "scenarios");
        Distinct(Trackers, "trackers");
        Distinct(Rigs, "rigs");
        var paths = Sweep.Keys.Concat(Draw.Keys).Concat(Set.Keys).Concat(Cases.Values.SelectMany(changes => changes.Keys));
        Require.That(
            Rigs.Count == 0 || paths.All(path => Formats.Text.Spelling.Fold(path) is not ("rig" or "sensors")), "rigs",
            "the study also sets \"rig\" or all the \"sensors\", which would replace these. Keep one of the two.");
        Distinct(Sensors.Select(subset => string.Join('+', subset.Order(StringComparer.Ordinal))), "sensors");
        Distinct(Requirements.Select(requirement => requirement.Name).OfType<string>(), "requirements");
        Distinct(Sweep.Keys.Concat(Draw.Keys).Select(Formats.Text.Spelling.Fold), "draw");
        foreach (var (path, values) in Sweep)
            Distinct(values.Select(ValueText.Of), $"sweep.{path}");

        static void Distinct(IEnumerable<string> names, string path)
        {
            var seen = new HashSet<string>();
            foreach (string name in names)
                Require.That(seen.Add(name), path, $"{Formats.Text.PlainText.Quote(name)} is given twice. Keep one.");
        }
    }
}
