using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Output;
using Fusim.Formats.Recordings;
using Fusim.Formats.Results;
using Fusim.Fusion;

namespace Fusim.Studies.Runs;

/// <summary>The files that a run leaves in its folder.</summary>
internal static class RunFolder
{
    /// <summary>What is made from a recording, and so is outdated when that is tracked or simulated anew.</summary>
    public static IEnumerable<string> ResultNames =>
        [TracksCsv.Name, ResultFiles.Health, ResultFiles.Metrics, Diagnostics.FileName, RunInfo.FileName, "report.html"];

    /// <summary>
    /// The results in a folder that a run of ours left there. Files of those names that no run left are not ours to delete.
    /// </summary>
    public static IEnumerable<string> EarlierResults(string folder) =>
        File.Exists(Path.Combine(folder, RunInfo.FileName)) ? ResultNames : [];

    /// <summary>Opens a folder for a simulated recording. A real one there could not be made again, so it is never replaced.</summary>
    public static OutputFolder ForSimulation(string folder, IEnumerable<string> inputs) =>
        Directory.Exists(folder) && RecordingFolder.Find(folder, DetectionsCsv.Name) is not null
        && !File.Exists(Path.Combine(folder, ResultFiles.Injected))
            ? throw new InputException(
                folder, "it holds a recording that fusim did not simulate, which would be lost. Choose another --out.")
            : new OutputFolder(folder, inputs);

    /// <summary>Stages what tracking leaves besides the tracks.</summary>
    public static void Write(OutputFolder output, RunInfo info, HealthReport health, Diagnostics diagnostics)
    {
        JsonFormat.Write(output.PathTo(RunInfo.FileName), info.ToDocument());
        JsonFormat.Write(output.PathTo(ResultFiles.Health), ResultFiles.ToDocument(health));
        JsonFormat.Write(output.PathTo(Diagnostics.FileName), diagnostics.ToDocument());
    }
}
