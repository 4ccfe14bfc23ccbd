using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.OpenScenario;
using Fusim.Simulation;

namespace Fusim.Studies;

/// <summary>The study that an OpenSCENARIO file, or a folder of them, stands for: each permutation once, with the safety figures.</summary>
internal static class SuiteStudy
{
    private const int MostTargets = 20;

    private static readonly string[] Figures = ["ttcAtTrack", "rangeAtTrack", "closestApproach"];

    public static bool IsSuite(string path) => ScenarioOpener.IsOpenScenario(path) || Directory.Exists(path);

    /// <summary>A path that ends in the study's own name, since the files of a study are found from its parent.</summary>
    public static string Locate(string path) => Directory.Exists(path) && Path.GetFileName(path) is "" or "." or ".."
        ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))
        : path;

    /// <param name="path">A file or a folder, as <see cref="Locate"/> gives it.</param>
    /// <param name="changes">Made in every run.</param>
    public static StudyFile Of(string path, IReadOnlyList<Override> changes)
    {
        if (Directory.Exists(path) && new ScenarioOpener().FindSuite(path).Count == 0)
            throw new InputException(path, "this is a folder with no OpenSCENARIO file in it. Name a study file.");

        // The dot keeps a folder from being taken for a built-in scenario of its name.
        string name = Directory.Exists(path) ? $"./{Path.GetFileName(path)}" : Path.GetFileName(path);
        var files = Subjects.OpenScenarios(new StudyFile { Scenario = name }, Path.GetDirectoryName(path) ?? "", _ => { })
            .ConvertAll(subject => subject.File);
        var permutations = new Permutations(files, changes, []);

        // A scenario has the same entities in every permutation.
        var firsts = files.Select((file, i) =>
            file.Bind([.. changes, .. permutations.ChangesOf(new Cell(0, i, 0, [], permutations.Of(i).First().Permutation), 0)])).ToList();
        List<string> targets = [.. firsts.SelectMany(scenario => scenario.Targets).Select(target => target.Id).Distinct()];
        string title = Directory.Exists(path) ? Path.GetFileName(path) : Path.GetFileNameWithoutExtension(name);
        var study = new StudyFile { Name = title, Scenario = name };

        // A single pooled file runs each permutation once. Several share one number of runs, so they are sampled with the default.
        study.Runs = permutations.PoolSize is not { } size ? 1 : files.Count == 1 ? size : study.Runs;
        if (targets.Count == 0)
            return study;

        // The time to collision can rank the runs only if every scenario ends in a collision.
        if (firsts.TrueForAll(EndsInContact))
            study.Metric = $"{MetricNames.Conflict}{Figures[0]}";
        study.Metrics =
        [
            .. Figures.Append("decelerationAtTrack").Append("longestLoss").Select(figure => MetricNames.Conflict + figure),
            .. targets.Take(MostTargets).SelectMany(id => Figures.Select(figure => $"targets.{id}.{figure}")),
        ];
        return study;
    }

    private static bool EndsInContact(Scenario scenario) =>
        Simulator.Run(scenario, scenario.Seed).Facts.Encounters?.Value.Values.Any(encounter => encounter.Gap == 0) == true;
}
