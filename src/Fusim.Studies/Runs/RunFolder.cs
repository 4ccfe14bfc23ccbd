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
    private static readonly string[] Results =
        [RunInfo.FileName, TracksCsv.Name, ResultFiles.Health, ResultFiles.Metrics, Diagnostics.FileName, StudyFolder.PageName];

    /// <summary>Whether a run of ours left its results in a folder.</summary>
    public static bool HoldsRun(string folder) => Info.IsAt(Path.Combine(folder, RunInfo.FileName));

    /// <summary>Whether a table holds the tracks of such a run, which are always in seconds and radians.</summary>
    public static bool IsTracksOfRun(string table) => Path.GetFileName(table) == TracksCsv.Name && HoldsRun(Path.GetDirectoryName(table)!);

    /// <summary>Reads tracks. Those of a run are in its own units, whatever the options say of the recording's tables.</summary>
    public static IReadOnlyList<TrackFrame> ReadTracks(string table, ReadOptions options) =>
        TracksCsv.Read(table, IsTracksOfRun(table) ? options with { TimeUnit = TimeUnit.Seconds, AngleUnit = AngleUnit.Radians } : options);

    /// <summary>Opens a folder for a simulated recording. One that holds a real recording is refused.</summary>
    public static OutputFolder ForSimulation(string folder, IEnumerable<string> inputs)
    {
        if (DetectionsIn(folder) is not null && !File.Exists(Path.Combine(folder, ResultFiles.Injected)))
            OutputPolicy.Current.Refuse(folder, "it holds a recording that fusim did not simulate, which would be lost");
        return Open(folder, inputs);
    }

    /// <summary>
    /// Opens a folder for a recording's tracks. One that holds another recording is refused, as they would be scored against its truth.
    /// </summary>
    public static OutputFolder ForTracks(string folder, string recording, IEnumerable<string> inputs)
    {
        if (DetectionsIn(folder) is { } there && DetectionsIn(recording) is { } tracked
            && !RealPath.Comparer.Equals(RealPath.Of(there), RealPath.Of(tracked))
            && WrittenFiles.Checksum(there) != WrittenFiles.Checksum(tracked))
            OutputPolicy.Current.Refuse(folder, "it holds another recording, which these tracks would not fit");
        return Open(folder, inputs);
    }

    /// <summary>Opens a folder for a recording or for tracks.</summary>
    public static OutputFolder Open(string folder, IEnumerable<string> inputs)
    {
        if (HoldsStudy(folder))
            OutputPolicy.Current.Refuse(folder, "it holds a study, whose page and tables this would not fit");
        return new OutputFolder(folder, inputs);
    }

    /// <summary>Puts a staged recording, and any results, in place of those that fusim wrote before.</summary>
    public static void CommitRecording(OutputFolder output)
    {
        output.Displaces = [.. output.Displaces, .. RecordingFolder.FileNames, KittiCamera.FileName];
        Commit(output);
    }

    /// <summary>Puts staged results in place, and clears away those of the run before.</summary>
    public static void Commit(OutputFolder output, params IEnumerable<string> outdated) => output.Commit([.. outdated, .. Results]);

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
        Journal.FilesIn(folder).Length > 0
        || (File.Exists(Path.Combine(folder, RunsTable.CsvName)) && File.Exists(Path.Combine(folder, StudySummary.FileName)));
}
