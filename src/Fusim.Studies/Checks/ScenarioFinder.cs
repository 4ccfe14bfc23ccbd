using System.Text.Json.Nodes;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Text;
using Fusim.OpenScenario;
using Fusim.Studies.Runs;

namespace Fusim.Studies;

/// <summary>Finds the scenarios and recordings in a folder and its subfolders, and gives each the path of its snapshot.</summary>
internal static class ScenarioFinder
{
    private static readonly string[] ScenarioKeys = ["duration", "targets", "paths"];
    private static readonly string[] PassedOver = ["bin", "obj", "node_modules"];
    private static readonly EnumerationOptions Search = new() { MatchCasing = MatchCasing.CaseInsensitive, IgnoreInaccessible = false };

    /// <param name="names">Scenario files, built-in names, recordings and other folders.</param>
    /// <param name="snapshots">The folder of the snapshots; beside each scenario if null.</param>
    /// <param name="warn">Told of a snapshot whose scenario is gone.</param>
    /// <param name="reading">The units of the recordings' tables.</param>
    public static List<CheckSubject> Find(IEnumerable<string> names, string? snapshots, Action<string> warn, ReadOptions? reading = null)
    {
        CheckSubject Recorded(string folder, string snapshot) =>
            new(new DriveSource(folder, reading ?? ReadOptions.Default, isTrackedOften: false), snapshot);

        var found = new List<CheckSubject>();
        foreach (string name in names)
        {
            // A folder of results may share its name with a built-in scenario.
            var inFolder = Directory.Exists(name) ? InFolder(name, snapshots, warn) : [];
            bool hasScenarios = inFolder.Count > 0;
            if (!hasScenarios && DriveSource.NamesRecording(name, ""))
                inFolder.Add(Recorded(name, SnapshotPath(AsFile(name), Path.GetDirectoryName(AsFile(name)) ?? "", snapshots)));

            // Among scenarios, a recording is most likely their output or their source. It counts only if it has a snapshot.
            foreach (string folder in Directory.Exists(name) ? RecordingsUnder(name) : [])
            {
                string snapshot = SnapshotPath(AsFile(folder), name, snapshots);
                if (File.Exists(snapshot) || !(hasScenarios || ScenarioFile.BuiltIn.Contains(name)))
                    inFolder.Add(Recorded(folder, snapshot));
            }

            if (inFolder.Count == 0 && Directory.Exists(name) && !ScenarioFile.BuiltIn.Contains(name))
            {
                throw new InputException(
                    name,
                    "there is no scenario in this folder, and no recording with truth. 'fusim init NAME' writes a scenario to start from.");
            }

            if (inFolder.Count == 0 && new ScenarioOpener().Open(name) is var file)
                inFolder.Add(new CheckSubject(file, SnapshotPath(file.Source, Path.GetDirectoryName(file.Source) ?? "", snapshots)));
            found.AddRange(inFolder);
        }

        found = [.. found.DistinctBy(one => Path.GetFullPath(one.Scenario.Source))];
        if (found.GroupBy(one => Path.GetFullPath(one.Snapshot)).FirstOrDefault(same => same.Count() > 1) is { } clash)
        {
            throw new InputException(
                clash.Key, $"both {clash.First().Scenario.Source} and {clash.Last().Scenario.Source} would use this snapshot. Rename one.");
        }

        return found;
    }

    private static List<CheckSubject> InFolder(string root, string? snapshots, Action<string> warn)
    {
        string[] files = [.. JsonFiles(root)];
        List<CheckSubject> found =
        [
            .. files.Where(file => !IsSnapshot(file)).Select(file => (File: file, Snapshot: SnapshotPath(file, root, snapshots)))
                .Where(one => File.Exists(one.Snapshot) || IsScenario(one.File))
                .Select(one => new CheckSubject(ScenarioFile.Open(one.File), one.Snapshot)),
        ];

        // Beside scenarios in JSON, an OpenSCENARIO file may be what one was made from. It counts only if it has a snapshot of its own.
        var opener = new ScenarioOpener();
        var scripts = found.Count == 0
            ? opener.FindScenarios(root)
            : [.. ScenarioOpener.FilesIn(root).Where(file => SnapshotPath(file, root, snapshots) is var snapshot && File.Exists(snapshot)
                && !found.Exists(one => one.Snapshot == snapshot))];
        found.AddRange(scripts.Select(file => new CheckSubject(opener.Open(file), SnapshotPath(file, root, snapshots))));
        var orphans = files.Where(IsSnapshot).Except(found.Select(one => one.Snapshot))
            .Where(file => !RecordedDrive.IsAt(file[..^SnapshotFile.Suffix.Length]));
        foreach (string orphan in snapshots is null ? orphans : [])
            warn($"{orphan} has no scenario beside it, so it was not checked.");
        return found;
    }

    private static IEnumerable<string> Subfolders(string folder) => Directory.GetDirectories(folder, "*", Search)
        .Where(path => !PassedOver.Contains(Path.GetFileName(path))).Order(StringComparer.Ordinal);

    private static bool IsLink(string folder) => new DirectoryInfo(folder).LinkTarget is not null;

    private static IEnumerable<string> JsonFiles(string folder) => Directory.GetFiles(folder, "*.json", Search)
        .Order(StringComparer.Ordinal).Concat(Subfolders(folder).Where(path => !IsLink(path)).SelectMany(JsonFiles));

    // Logs are large, so a recording is often a symbolic link. A link that is no recording is not followed, as it may form a cycle.
    private static IEnumerable<string> RecordingsUnder(string root) => Subfolders(root).SelectMany(folder =>
        RecordedDrive.IsAt(folder) && RecordingFolder.Find(folder, TruthCsv.Name) is not null ? [folder]
        : IsLink(folder) ? []
        : RecordingsUnder(folder));

    /// <summary>A recording's snapshot lies beside its folder, as it would for a scenario file of that name.</summary>
    private static string AsFile(string folder) =>
        (Path.TrimEndingDirectorySeparator(folder) is var path && Path.GetFileName(path) is "." or ".." ? Path.GetFullPath(path) : path)
        + ".json";

    private static bool IsSnapshot(string file) => file.EndsWith(SnapshotFile.Suffix, StringComparison.OrdinalIgnoreCase);

    // A file that does not parse is an error: passing over it could hide a broken scenario.
    private static bool IsScenario(string file)
    {
        if (JsonInput.ParseValue(LineReader.ReadAll(file, FileLimits.JsonLength), file) is not JsonObject root)
            return false;
        bool Has(string key) => Spelling.Find(key, root.Select(member => member.Key)) is not null;
        return (Has("duration") && Has("targets") && !Has("gospa")) || (Has("rig") && ScenarioKeys.Any(Has))
            || (JsonInput.Take(root, "sensors") is JsonArray and [JsonObject, ..] && ScenarioKeys.Any(Has));
    }

    private static string SnapshotPath(string scenario, string root, string? snapshots)
    {
        string path = snapshots is null ? scenario : Path.Combine(snapshots, Path.GetRelativePath(root.Length == 0 ? "." : root, scenario));
        return Path.Combine(Path.GetDirectoryName(path) ?? "", Path.GetFileNameWithoutExtension(path) + SnapshotFile.Suffix);
    }
}
