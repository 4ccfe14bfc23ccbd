using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Kitti;
using Fusim.Formats.Output;
using Fusim.Formats.Recordings;
using Fusim.Formats.Results;
using Fusim.Fusion;

namespace Fusim.Studies.Runs;

/// <summary>The files that a run leaves in its folder.</summary>
internal static class RunFolder
{
    private static readonly FileKind Info = new("a run.json of fusim's", path =>
        FileKind.IsVersioned(path) && FileKind.ReadObject(path) is { } keys
        && keys.ContainsKey("recording") && keys.ContainsKey("tracker"));

    /// <summary>What is made from a recording, and so is outdated when that is tracked or simulated anew.</summary>
    private static readonly Dictionary<string, FileKind> Results = new()
    {
        [RunInfo.FileName] = Info,
        [TracksCsv.Name] =
            new("a table of fusim's tracks", path => FileKind.Beginning(path).StartsWith("time,id,", StringComparison.Ordinal)),
        [ResultFiles.Health] = new("a health report", path => FileKind.HasAnyKey(path, "faults")),
        [ResultFiles.Metrics] = FileKind.Metrics,
        [Diagnostics.FileName] = new("a file of diagnostics", path => FileKind.HasAnyKey(path, "droppedScans")),
        ["report.html"] = new("a page of fusim's", path => FileKind.Beginning(path).Contains("fusim", StringComparison.Ordinal)),
    };

    /// <summary>Whether a run of ours left its results in a folder.</summary>
    public static bool HoldsRun(string folder) => Info.IsAt(Path.Combine(folder, RunInfo.FileName));

    /// <summary>Opens a folder for a simulated recording. A real one there could not be made again, so it is never replaced.</summary>
    public static OutputFolder ForSimulation(string folder, IEnumerable<string> inputs) =>
        DetectionsIn(folder) is not null && !File.Exists(Path.Combine(folder, ResultFiles.Injected))
            ? throw new InputException(
                folder, "it holds a recording that fusim did not simulate, which would be lost. Choose another --out.")
            : Open(folder, inputs);

    /// <summary>Opens a folder for the tracks of a recording. Beside another recording they would be scored against its truth.</summary>
    public static OutputFolder ForTracks(string folder, string recording, IEnumerable<string> inputs) =>
        DetectionsIn(folder) is { } there && DetectionsIn(recording) is { } tracked
        && !RealPath.Comparer.Equals(RealPath.Of(there), RealPath.Of(tracked)) && WrittenFiles.Stamp(there) != WrittenFiles.Stamp(tracked)
            ? throw new InputException(folder, "it holds another recording, which these tracks would not fit. Choose another --out.")
            : Open(folder, inputs);

    /// <summary>Opens a folder for a recording or for tracks.</summary>
    public static OutputFolder Open(string folder, IEnumerable<string> inputs) =>
        HoldsStudy(folder)
            ? throw new InputException(folder, "it holds a study, whose page and tables this would not fit. Choose another --out.")
            : new OutputFolder(folder, inputs);

    /// <summary>Puts a staged recording, and any results, in place of those that fusim wrote before.</summary>
    public static void CommitRecording(OutputFolder output)
    {
        string[] names = [.. RecordingFolder.FileNames, KittiCamera.FileName];
        WrittenFiles.Claim(output, names);
        Commit(output, names);
    }

    /// <summary>Puts staged results in place. Files of those names that no run of ours left are not ours to delete.</summary>
    public static void Commit(OutputFolder output, params IEnumerable<string> outdated)
    {
        bool ours = HoldsRun(output.Folder);
        foreach (var (name, kind) in Results)
        {
            if (!ours && File.Exists(Path.Combine(output.Staging, name)))
                kind.RefuseOther(Path.Combine(output.Folder, name));
        }

        output.Commit(ours ? outdated.Concat(Results.Keys) : outdated);
    }

    /// <summary>Stages what tracking leaves besides the tracks.</summary>
    public static void Write(OutputFolder output, RunInfo info, HealthReport health, Diagnostics diagnostics)
    {
        JsonFormat.Write(output.PathTo(RunInfo.FileName), info.ToDocument());
        JsonFormat.Write(output.PathTo(ResultFiles.Health), ResultFiles.ToDocument(health));
        JsonFormat.Write(output.PathTo(Diagnostics.FileName), diagnostics.ToDocument());
    }

    private static string? DetectionsIn(string folder) =>
        Directory.Exists(folder) ? RecordingFolder.Find(folder, DetectionsCsv.Name) : null;

    private static bool HoldsStudy(string folder) =>
        (Path.Combine(folder, Journal.FolderName) is var journal && Directory.Exists(journal)
            && Directory.EnumerateFiles(journal, $"*{Journal.Extension}").Any())
        || (File.Exists(Path.Combine(folder, RunsTable.CsvName)) && File.Exists(Path.Combine(folder, StudySummary.FileName)));
}
