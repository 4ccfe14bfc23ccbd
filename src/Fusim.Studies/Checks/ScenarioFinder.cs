using System.Text.Json.Nodes;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Text;
using Fusim.OpenScenario;

namespace Fusim.Studies;

/// <summary>Finds the scenarios among the JSON files of a folder and its subfolders, and gives each the path of its snapshot.</summary>
internal static class ScenarioFinder
{
    private static readonly string[] ScenarioKeys = ["duration", "targets", "paths"];
    private static readonly string[] PassedOver = ["bin", "obj", "node_modules"];

    /// <param name="names">Scenario files, built-in names and folders.</param>
    /// <param name="snapshots">The folder of the snapshots; beside each scenario if null.</param>
    /// <param name="warn">Told of a snapshot whose scenario is gone.</param>
    public static List<CheckSubject> Find(IEnumerable<string> names, string? snapshots, Action<string> warn)
    {
        var found = new List<CheckSubject>();
        foreach (string name in names)
        {
            // A folder of results may share its name with a built-in scenario.
            var inFolder = Directory.Exists(name) ? InFolder(name, snapshots, warn) : [];
            if (inFolder.Count == 0 && Directory.Exists(name) && !ScenarioFile.BuiltIn.Contains(name))
                throw new InputException(name, "there is no scenario in this folder. 'fusim init NAME' writes one to start from.");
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
        foreach (string orphan in snapshots is null ? files.Where(IsSnapshot).Except(found.Select(one => one.Snapshot)) : [])
            warn($"{orphan} has no scenario beside it, so it was not checked.");
        return found;
    }

    private static IEnumerable<string> JsonFiles(string folder)
    {
        var options = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive, IgnoreInaccessible = false };
        var subfolders = Directory.GetDirectories(folder, "*", options)
            .Where(path => !PassedOver.Contains(Path.GetFileName(path)) && new DirectoryInfo(path).LinkTarget is null);
        return Directory.GetFiles(folder, "*.json", options).Order(StringComparer.Ordinal)
            .Concat(subfolders.Order(StringComparer.Ordinal).SelectMany(JsonFiles));
    }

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

/// <summary>A scenario and the path of its snapshot, which need not exist.</summary>
internal sealed record CheckSubject(ScenarioFile Scenario, string Snapshot);
