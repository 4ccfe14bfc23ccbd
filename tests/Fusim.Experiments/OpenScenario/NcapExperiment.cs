using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Fusim.Experiments;

/// <summary>All of Euro NCAP's permutations as one study, with each of two built-in rigs.</summary>
internal sealed partial class NcapExperiment : IExperiment
{
    private static readonly string[] Rigs = ["five-sensors", "camera-radar"];

    public string Name => "ncap";

    public string Run(Folders folders)
    {
        var studies = Array.ConvertAll(Rigs, rig => Study(Path.Combine(folders.Reference, "data", "openscenario", "ncap"), rig));
        var rows = studies[0].Runs.Select(run => run.Family).Distinct().Order(StringComparer.Ordinal).Select(family =>
            $"| {family} | {studies[0].Runs.Count(run => run.Family == family)} | "
            + string.Join(" | ", studies.Select(study => Figures(study.Runs.FindAll(run => run.Family == family)))) + " |");
        var costs = Rigs.Zip(studies, (rig, study) =>
            $"| `{rig}` | {study.Runs.Count:N0} | {study.Runs.Count(run => run.Gap == 0):N0} | "
            + $"{study.Seconds:F0} | {study.CpuSeconds:F0} |");

        return $"""
            # Euro NCAP: time to collision at first track

            `fusim study ncap --rig NAME` on all the variation files of vectorgrp/OSC-NCAP-scenarios (MPL-2.0), with the default tracker and
            one seed for each permutation. The time is that of the whole command, on {Environment.ProcessorCount} cores.

            | rig | runs | reach their collision | seconds | CPU seconds |
            | --- | ---: | ---: | ---: | ---: |
            {string.Join('\n', costs)}

            The figure is `conflict.ttcAtTrack`: the seconds from the first track on the target to its contact with the ego, which never
            brakes. Each cell has the least and the median over a family's permutations, among the runs that tracked the target before
            contact, and then the number of runs that did not. A target in plain view is tracked as the scenario begins, so its figure
            is little less than the scenario's own lead time. A target that is seen early and then hidden counts from that early track.

            | family | runs | {string.Join(" | ", Rigs.Select(rig => $"`{rig}` least | median | too late"))} |
            | --- | ---: |{string.Concat(Rigs.Select(_ => " ---: | ---: | ---: |"))}
            {string.Join('\n', rows)}
            """;
    }

    private static string Figures(List<Outcome> runs)
    {
        double[] times = [.. runs.Select(run => run.Ttc).Where(ttc => ttc > 0).Order()];
        return times.Length == 0
            ? $"- | - | {runs.Count}"
            : $"{times[0]:F2} | {(times[times.Length / 2] + times[(times.Length - 1) / 2]) / 2:F2} | {runs.Count - times.Length}";
    }

    private static (List<Outcome> Runs, double Seconds, double CpuSeconds) Study(string suite, string rig)
    {
        using var work = new StudyFolder();
        var (clock, before) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        if (Cli.App.Run(["study", suite, "--rig", rig, "--out", work.PathTo("out")], TextWriter.Null, Console.Error) != 0)
            throw new InvalidOperationException("fusim study failed.");
        var (seconds, cpuSeconds) = (clock.Elapsed.TotalSeconds, (Environment.CpuUsage.TotalTime - before).TotalSeconds);

        string[][] lines = [.. File.ReadLines(work.PathTo("out/runs.csv")).Select(line => line.Split(','))];
        var runs = lines.Skip(1).Select(cells =>
        {
            string Cell(string column) => cells[Array.IndexOf(lines[0], column)];
            double Number(string column) => Cell(column) is "" ? double.NaN : double.Parse(Cell(column), CultureInfo.InvariantCulture);
            string year = Cell("scenario").Contains("2023", StringComparison.Ordinal) ? "2023" : "2026";
            return new Outcome(
                $"{year} {FamilyName().Match(Cell("scenario")).Value}", Number("conflict.ttcAtTrack"), Number("conflict.closestApproach"));
        });
        return ([.. runs], seconds, cpuSeconds);
    }

    /// <summary>Euro NCAP's abbreviation in a file's name, such as CPNCO or CCRs.</summary>
    [GeneratedRegex("(?<![A-Za-z])C[CMPB][A-Za-z]+")]
    private static partial Regex FamilyName();

    private sealed record Outcome(string Family, double Ttc, double Gap);
}
