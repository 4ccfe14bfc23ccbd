using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.OpenScenario;
using Fusim.OpenScenario.Tests.Reference;

namespace Fusim.Experiments;

/// <summary>The OpenSCENARIO player against esmini, on three public suites.</summary>
internal sealed class OpenScenarioExperiment : IExperiment
{
    private static readonly (string Name, string Explanation)[] Differences =
    [
        ("orientation on a route", "CBFA turns its first parked car round with an `<Orientation>` in a `<RoutePosition>`, and places the "
            + "second ahead of it. esmini's paths lack that turn, so its cars reach 7.3 m nearer to the ego's lane. fusim applies it, and "
            + "the cars then end exactly at the file's `VRU_steadyStateDist` of 22 m."),
        ("stall", "In CPTAfo at 10 km/h, esmini's pedestrian slows, stops at 11.2 s and reaches its target about 0.5 s after the ego. "
            + "fusim's is within 1 cm of it when the ego arrives, as `SynchronizeAction` asks."),
        ("speed jump", "In CCFhol, esmini's oncoming cars jump to a speed above the one that `<Init>` gives them. fusim's accelerate. Both "
            + "arrive at the same place and time, and agree from there on."),
        ("slide", "In ALKS 4.2.3, esmini's pedestrian slides sideways along the road once its trajectory ends, at 33 s. fusim's walks "
            + "straight on. They agree until then."),
    ];

    public string Name => "openscenario";

    public string Run(Folders folders)
    {
        var suites = new PublishedSuites(Path.Combine(folders.Reference, "data", "openscenario"));
        var all = suites.Table("index.csv").SelectMany(row => suites.Compare(row)).ToList();
        var agreeing = all.Where(one => PublishedSuites.KnownDifference(one) is null).GroupBy(one => one.Row["suite"])
            .Select(suite => $"| {suite.Key} | {Figures([.. suite])} |");
        var differing = Differences.Select(kind =>
            $"| {kind.Explanation} | {Figures(all.FindAll(one => PublishedSuites.KnownDifference(one) == kind.Name))} |");
        var lanes = suites.CompareLanes().ToList();
        var variations = suites.Table("variations.csv");
        int rightCounts = variations.Count(row =>
            OpenScenarioFile.Open(suites.PathTo(row["variation"])).Permutations == PublishedSuites.Number(row["permutations"]));
        string[] examples = [.. Directory.GetFiles(suites.PathTo("esmini/resources/xosc"), "*.xosc").Order(StringComparer.Ordinal)];
        List<string> refused = [.. examples.Select(Refusal).OfType<string>()];

        return $"""
            # OpenSCENARIO against esmini

            fusim and esmini 3.6.0 played the same files: Euro NCAP (vectorgrp/OSC-NCAP-scenarios), UN R157 (asam-oss/OSC-ALKS-scenarios)
            and esmini's examples, all under MPL-2.0. Both used a step of 0.01 s with controllers off, and esmini had
            `--align_routepositions` for NCAP. The tables give the greatest difference of a box's centre and of its heading, at 10 Hz over
            at most 60 s. No run's length differs by more than {all.Max(one => Math.Abs(one.Seconds)):F2} s.

            | suite | runs | entities | metres | degrees |
            | --- | ---: | ---: | ---: | ---: |
            {string.Join('\n', agreeing)}

            That table leaves out the entities on which fusim follows the standard and esmini does not:

            | difference | runs | entities | metres | degrees |
            | --- | ---: | ---: | ---: | ---: |
            {string.Join('\n', differing)}

            The centres of all lanes of {lanes.Count} road networks are within {1000 * lanes.Max(road => road.Metres):F1} mm of esmini's.
            {rightCounts} of {variations.Count} variation files have as many permutations as in esmini.

            Of esmini's {examples.Length} examples, {examples.Length - refused.Count} run. These are refused, each with its file and line:

            | file | reason |
            | --- | --- |
            {string.Join('\n', refused)}
            """;
    }

    private static string Figures(List<Deviation> some) =>
        $"{some.DistinctBy(one => one.Row).Count()} | {some.Count} | {some.Max(one => one.Metres):F2} | {some.Max(one => one.Degrees):F2}";

    private static string? Refusal(string path)
    {
        try
        {
            new ScenarioOpener().Open(path).Bind(new Override("permutation", "0"));
            return null;
        }
        catch (InputException error)
        {
            return $"| {Path.GetFileName(path)} | `{error.Problem.Split(". ")[0]}` |";
        }
    }
}
