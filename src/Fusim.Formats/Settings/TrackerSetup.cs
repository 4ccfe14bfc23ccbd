using System.Text.Json;
using System.Text.Json.Nodes;
using Fusim.Formats.Json;
using Fusim.Formats.Programs;
using Fusim.Fusion;

namespace Fusim.Formats.Settings;

/// <summary>A tracker of any kind with all its settings fixed, ready to be started for each run.</summary>
internal sealed record TrackerSetup
{
    /// <summary>The change that makes a tracker report its tentative tracks too.</summary>
    public static Override WithTentative { get; } = new($"tracker.{ProgramFile.TentativeKey}", "true");

    public bool ReportsTentative { get; init; }

    /// <summary>Of a built-in tracker; otherwise null.</summary>
    public TrackerOptions? Options { get; init; }

    /// <summary>Of a user's own tracker; otherwise null.</summary>
    public Func<Rig, ITracker>? Create { get; init; }

    /// <summary>Of a user's own tracker, as JSON text; otherwise null.</summary>
    public string? Settings { get; init; }

    /// <summary>Gives a text that changes with anything that decides the tracker's results.</summary>
    public required Func<string> Describe { get; init; }

    /// <summary>Gives the contents of a tracker file that is to stand at a path.</summary>
    public required Func<string, JsonObject> ToDocument { get; init; }

    public static TrackerSetup Of(TrackerOptions options) => new()
    {
        Options = options,
        ReportsTentative = options.ReportTentative,
        Describe = () => JsonSerializer.Serialize(options, TrackerFile.Type),
        ToDocument = _ => TrackerFile.ToDocument(options),
    };

    public ITracker Start(Rig rig) => Create?.Invoke(rig) ?? new Tracker(rig, Options);
}

internal static class TrackerEnding
{
    /// <summary>
    /// Tells a tracker whether the last scan has come, so that it does not report the silence after it as a sensor fault.
    /// </summary>
    public static void SetEnded(this ITracker tracker, bool hasEnded)
    {
        if (tracker is Tracker builtIn)
            builtIn.HasEnded = hasEnded;
        else if (tracker is ProgramTracker program)
            program.HasEnded = hasEnded;
    }
}
