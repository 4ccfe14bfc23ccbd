using Fusim.Formats;
using Fusim.Formats.Settings;
using Fusim.Fusion;

namespace Fusim.Studies;

/// <summary>A scenario, a rig or a tracker of a study.</summary>
/// <param name="Label">What tables call it.</param>
/// <param name="Location">Its built-in name, or its path as a command would give it.</param>
/// <param name="File">Its contents.</param>
internal sealed record Subject<T>(string Label, string Location, T File);

internal static class Subjects
{
    /// <summary>A folder is a recording, or stands for the suite of OpenSCENARIO files in it.</summary>
    public static List<Subject<DriveSource>> OpenScenarios(StudyFile study, string folder, Action<string> warn)
    {
        var opener = new OpenScenario.ScenarioOpener();
        IEnumerable<string> Expand(string name) => name.Trim().Length > 0 && !ScenarioFile.BuiltIn.Contains(name)
            && !study.InCode.Scenarios.ContainsKey(name)
            && Path.Combine(folder, name.Replace('\\', '/')) is var path && Directory.Exists(path)
            && opener.FindSuite(path) is [_, ..] suite
            ? suite.Select(file => Path.GetRelativePath(Path.Combine(folder, "."), file))
            : [name];

        DriveSource OpenOne(string name) => study.InCode.Scenarios.GetValueOrDefault(name) ?? (DriveSource.NamesRecording(name, folder)
            ? new DriveSource(Path.Combine(folder, name), new ReadOptions { Warn = warn }, isTrackedOften: true)
            : new DriveSource(opener.Open(name, folder)));

        var names = study.Scenario is { } only ? [only] : study.Scenarios;
        var subjects = Open([.. names.SelectMany(Expand)], "scenario", OpenOne, file => (file.Name, file.FilePath));

        // A suite's paths are long, and the last folder mostly tells its namesakes apart.
        var brief = subjects.ConvertAll(one => one.File.Script is null || one.Label == one.File.Name
            ? one
            : one with { Label = $"{Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(one.Location)))}/{one.File.Name}" });
        return brief.DistinctBy(one => one.Label).Count() == brief.Count ? brief : subjects;
    }

    public static List<Subject<TrackerFile>> OpenTrackers(StudyFile study, string folder) => Open(
        study.Trackers, "trackers", name => study.InCode.Trackers.GetValueOrDefault(name) ?? TrackerFile.Open(name, folder),
        file => (file.Name, file.FilePath));

    public static List<Subject<SharedRig>> OpenRigs(IReadOnlyList<string> names, string folder) =>
        Open(names, "rigs", name => SharedRig.Open(name, folder), file => (file.Name, file.FilePath));

    /// <summary>A rig that a study names, as a command would give it.</summary>
    public static string LocateRig(string name, string folder) =>
        name.Trim().Length == 0 || name.Contains('\0') || (SharedRig.BuiltIn.Contains(name) && !File.Exists(Path.Combine(folder, name)))
            ? name
            : Shortest(Path.Combine(folder, name.Replace('\\', '/')));

    private static List<Subject<T>> Open<T>(
        IReadOnlyList<string> names, string key, Func<string, T> open, Func<T, (string Name, string? Path)> describe)
    {
        Require.That(names.All(name => name.Trim().Length > 0 && !name.Contains('\0')), key, "give a name or a path.");
        T[] files;
        try
        {
            files = [.. names.Select(name => open(name.Replace('\\', '/')))];
        }
        catch (InputException error) when (!Path.Exists(error.File))
        {
            throw new SettingException(key, error.Message);
        }

        // Files of one name in different folders go by their paths as written.
        var uses = files.CountBy(file => describe(file).Name).ToDictionary();
        return [.. files.Select((file, i) =>
        {
            var (name, path) = describe(file);
            return new Subject<T>(uses[name] > 1 ? names[i] : name, path is null ? name : Shortest(path), file);
        })];
    }

    private static string Shortest(string path) =>
        Path.GetRelativePath(".", path) is var relative && !relative.StartsWith("..", StringComparison.Ordinal)
            ? relative
            : Path.GetFullPath(path);
}
