using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Settings;
using Fusim.Simulation;
using Fusim.Studies.Runs;

namespace Fusim.Studies;

/// <summary>What a study or a check tracks: a scenario to simulate, or a recording with truth.</summary>
internal sealed class DriveSource
{
    private readonly ScenarioFile? scenario;

    public DriveSource(ScenarioFile scenario) =>
        (this.scenario, Name, Source, FilePath) = (scenario, scenario.Name, scenario.Source, scenario.FilePath);

    /// <inheritdoc cref="RecordedDrive(string, ReadOptions, bool)"/>
    public DriveSource(string folder, ReadOptions options, bool isTrackedOften)
    {
        Recording = new RecordedDrive(folder, options, isTrackedOften);
        (Name, Source, FilePath) = (Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))), folder, folder);
    }

    /// <summary>Null for a scenario.</summary>
    public RecordedDrive? Recording { get; }

    /// <summary>Null unless it is an OpenSCENARIO file.</summary>
    public ScenarioScript? Script => scenario?.Script;

    public string Name { get; }

    /// <summary>The path or the built-in name, as messages give it.</summary>
    public string Source { get; }

    /// <summary>Null for a built-in scenario.</summary>
    public string? FilePath { get; }

    public IEnumerable<string> Inputs => Recording?.Inputs ?? scenario!.Inputs;

    /// <summary>
    /// Whether a name means a recording's folder. The name of a built-in scenario means that scenario, even if a simulated recording of the
    /// same name exists; ./NAME always means the folder.
    /// </summary>
    public static bool NamesRecording(string nameOrPath, string folder) => Path.Combine(folder, nameOrPath) is var path
        && RecordedDrive.IsAt(path) && !(ScenarioFile.BuiltIn.Contains(nameOrPath) && RecordedDrive.IsSimulated(path));

    /// <summary>Refuses changes that cannot be made.</summary>
    public void Check(IEnumerable<Override> changes) => _ = Recording?.Bind(changes) ?? (object)Bind(changes);

    /// <summary>The scenario with these changes. It is not for a recording.</summary>
    public Scenario Bind(params IEnumerable<Override> changes) =>
        (scenario ?? throw new InvalidOperationException("A recording is not simulated.")).Bind(changes);
}
