using Fusim.Formats;
using Fusim.Formats.Output;
using Fusim.Reports.Html;
using Fusim.Studies.Runs;

namespace Fusim.Reports.Runs;

/// <summary>The replay of one or two trackers, of which at least one is not the folder's own.</summary>
internal static class ComparisonPage
{
    private static readonly FileKind AnyPage =
        new("a page", path => FileKind.Beginning(path).StartsWith("<!doctype html", StringComparison.OrdinalIgnoreCase));

    /// <param name="folder">A run, whose own tracks come first, or a recording.</param>
    /// <param name="outside">The further tracks.</param>
    /// <param name="reading">The units of a recording that is no run's.</param>
    /// <param name="cutoff">In place of the run's own, or of the usual one.</param>
    /// <param name="window">The part to replay.</param>
    /// <param name="path">The page to write.</param>
    public static void Write(
        string folder, IReadOnlyList<OutsideTracks> outside, ReadOptions reading, double? cutoff, TimeWindow window, string path)
    {
        bool isRun = RunFolder.HoldsRun(folder);
        if (!isRun && !RecordedDrive.IsAt(folder))
            throw new InputException(folder, "tracks are drawn on a recording. Name its folder, or the --out folder of run or track.");
        var info = isRun ? RunInfo.Read(folder) : new RunInfo { Name = Path.GetFileName(RealPath.Of(folder)) }.ReadWith(reading);
        info.Cutoff = cutoff ?? info.Cutoff;

        // Two trackers on a run's recording take the place of the run's own.
        List<OutsideTracks?> shown = isRun && outside.Count == 1 ? [null, .. outside] : [.. outside];
        if (shown.Count > 2)
            throw new InputException("--tracks", "a replay shows two trackers at most. To compare more, run a study.");
        if (shown is [var one, { } other] && (one?.Name ?? info.Tracker) == other.Name)
            throw new InputException("--tracks", $"both are called '{other.Name}'. Name them, as in --tracks mine={other.Table}.");

        var pages = shown.ConvertAll(tracks => new RunPage(new RunFiles(folder, info, tracks), window));
        OutputFile.Write(path, AnyPage, stream => HtmlPage.Write(stream, "run", json =>
        {
            pages[0].Write(json);
            if (pages is not [_, var rival])
                return;
            json.WriteStartObject("rival");
            rival.WriteTracker(json);
            json.WriteEndObject();
        }), outside.Select(tracks => tracks.Table));
    }
}
