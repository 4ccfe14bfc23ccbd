using Fusim.Formats.Json;
using Fusim.Formats.Programs;
using Fusim.Formats.Settings;
using Fusim.Fusion;

namespace Fusim.Formats;

/// <summary>A tracker that is another program, for use from C#. Its processes serve one run after another until it is disposed.</summary>
public sealed class TrackerProgram : IDisposable
{
    private readonly OwnTracker program;
    private readonly TrackerSetup setup;

    private TrackerProgram(OwnTracker program, TrackerSetup setup) => (this.program, this.setup) = (program, setup);

    /// <summary>Reads a tracker file that has a <c>command</c>. Nothing is run yet.</summary>
    /// <param name="path">The file.</param>
    /// <param name="changes">Each as <c>PATH=VALUE</c>, such as <c>tracker.settings.q=2</c>.</param>
    /// <exception cref="InputException">The file cannot be used, or the program is not on this machine.</exception>
    public static TrackerProgram Load(string path, params IEnumerable<string> changes)
    {
        var file = TrackerFile.Open(path);
        var program = file.Program ?? throw new InputException(
            path, $"it has no \"{ProgramFile.CommandKey}\", so it is a built-in tracker. Read it with TrackerFile.Load.");
        program.Locate();
        Override[] parsed = [.. changes.Select(Override.Parse)];
        return parsed.FirstOrDefault(change => !change.IsForTracker) is { } other
            ? throw new InputException(other.ToString(), "start the path with 'tracker.', as in tracker.settings.q=2.")
            : new TrackerProgram(program, file.Prepare(parsed));
    }

    /// <summary>Begins a run; any thread may. The tracker throws <see cref="TrackerException"/> if the program fails.</summary>
    /// <returns>A tracker to dispose at the end of the run, as the harness does, so that its process can serve the next.</returns>
    public ITracker Start(Rig rig) => setup.Start(rig);

    /// <summary>Ends the program's processes.</summary>
    public void Dispose() => program.Stop();
}
