using System.CommandLine;
using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Cli.Views;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Kitti;
using Fusim.Formats.NuScenes;
using Fusim.Formats.Output;
using Fusim.Formats.Text;
using Fusim.Metrics.Kitti;
using Fusim.Metrics.NuScenes;

namespace Fusim.Cli.Commands;

/// <summary>The part of <c>score</c> that follows a public benchmark's protocol, on that benchmark's own files.</summary>
internal sealed class BenchmarkScoring
{
    private const string Kitti = "kitti", NuScenes = "nuscenes";

    private readonly Option<string?> protocol = new("--protocol")
    {
        Description = "A benchmark's rules, for KITTI's labels and results (files or folders), or nuScenes' tables and a submission.",
    };

    private readonly Option<string[]> classes = new("--class")
    {
        Description = "With --protocol kitti: car, which is the default, pedestrian, or both.",
        HelpName = "a,b",
    };

    /// <summary>Adds the options to a command.</summary>
    public BenchmarkScoring(Command command)
    {
        command.Add(protocol.AcceptOnlyFromAmong(Kitti, NuScenes));
        command.Add(classes);
    }

    /// <summary>Scores, shows and writes the figures. False if no protocol was chosen.</summary>
    public bool TryRun(ParseResult args, string labels, string results, string? outPath, ReadOptions options, Terminal terminal)
    {
        string? chosen = args.GetValue(protocol);
        string[] names = [.. (args.GetValue(classes) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))];
        if (chosen is null && KittiScoring.LooksLikeLabels(labels))
            throw new InputException(labels, "these look like KITTI labels. To score a result file against them, add --protocol kitti.");
        if (chosen != NuScenes && NuScenesTables.AreIn(labels))
            throw new InputException(labels, "these are nuScenes' tables. To score a submission against them, add --protocol nuscenes.");
        if (chosen != Kitti && names.Length > 0)
            throw new InputException("--class", "it goes only with --protocol kitti. The nuScenes protocol scores every class.");
        if (chosen is null)
            return false;

        var (metrics, inputs, show) =
            chosen == Kitti ? ScoreKitti(labels, results, names, options) : ScoreNuScenes(labels, results, options);
        if (outPath is not null)
            OutputFile.WriteText(outPath, FileKind.Metrics, JsonFormat.ToText(metrics), inputs);
        show(terminal);
        terminal.Result(metrics);
        return true;
    }

    private static Outcome ScoreKitti(string labels, string results, string[] names, ReadOptions options)
    {
        KittiClass[] scored = [.. names.Select(KittiClassNamed).Distinct().DefaultIfEmpty(KittiClass.Car)];
        var files = KittiScoring.Find(labels, results, options.Warn!);
        var counts = KittiScoring.Count(files, scored, options);
        return new(
            KittiScoresView.ToDocument(counts), files.SelectMany(pair => new[] { pair.Labels, pair.Results }),
            terminal => KittiScoresView.Show(counts, terminal));
    }

    private static Outcome ScoreNuScenes(string folder, string results, ReadOptions options)
    {
        var tables = new NuScenesTables(folder);
        var scenes = NuScenesScoring.Read(tables, results, options);
        var scores = NuScenesProtocol.Score([.. scenes.Values]);
        return new(
            NuScenesScoresView.ToDocument(scores, scenes.Keys), [.. tables.Files, results],
            terminal => NuScenesScoresView.Show(scores, scenes.Count, terminal));
    }

    private static KittiClass KittiClassNamed(string name) =>
        KittiClass.All.FirstOrDefault(known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            "--class",
            $"KITTI does not score {PlainText.Quote(name)}. {Spelling.Suggest(name, KittiClass.All.Select(known => known.Name))}");

    private sealed record Outcome(JsonObject Metrics, IEnumerable<string> Inputs, Action<Terminal> Show);
}
