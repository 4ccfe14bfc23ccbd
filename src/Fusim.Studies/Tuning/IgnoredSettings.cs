using System.Text.Json;
using System.Text.Json.Nodes;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Studies;

/// <summary>The settings that belong to a part which a tracker does not use.</summary>
internal static class IgnoredSettings
{
    /// <summary>A warning for each change that does nothing.</summary>
    /// <param name="doubted">The changes to look at.</param>
    /// <param name="tracker">The tracker.</param>
    /// <param name="made">The changes that it runs with.</param>
    public static IEnumerable<string> Among(IEnumerable<Override> doubted, TrackerFile tracker, IReadOnlyList<Override> made) =>
        PathsOf(doubted).Select(path => Warning(path, tracker, made, tracker.Name)).OfType<string>();

    /// <summary>The tracker's settings that some changes name, also as keys of an object.</summary>
    public static IEnumerable<string> PathsOf(IEnumerable<Override> changes) =>
        changes.Where(change => change.IsForTracker).SelectMany(Named).Distinct();

    /// <summary>Null if the setting is read.</summary>
    public static string? Warning(string path, TrackerFile tracker, IReadOnlyList<Override> made, string name) =>
        tracker.Own is { } own ? own.WarningFor(new Override(path, "0").WithinTracker(), name)
        : Why([.. path.Split('.', '[').Skip(1).Select(Spelling.Fold)], tracker.Bind(made)) is { } why
            ? $"{path} has no effect on the tracker '{name}': {why}."
            : null;

    private static IEnumerable<string> Named(Override change)
    {
        try
        {
            if (change.Value.StartsWith('{') && JsonNode.Parse(change.Value) is JsonObject members)
                return [.. members.Select(member => $"{change.Path}.{member.Key}")];
        }
        catch (JsonException)
        {
            // Binding the change reports this.
        }

        return [change.Path];
    }

    private static string? Why(string[] steps, TrackerOptions options)
    {
        const string OwnModes = "the IMM has its own modes. Set tracker.processNoise.scale or tracker.modes, or tracker.filter=ukf";
        bool imm = options.Filter == FilterKind.Imm;
        var rule = options.Lifecycle.Kind;
        return steps switch
        {
            // Aligning sensor tracks to a tick uses it, whatever the filter.
            ["processnoise", "acceleration"] when options.ScanTiming == ScanTiming.Align => null,
            ["motion"] or ["processnoise", not "scale"] when imm => OwnModes,
            ["processnoise", "yawacceleration"] when options.Motion == MotionKind.Cv => "it needs tracker.motion=ctrv or ctra",
            ["processnoise", "jerk"] when options.Motion != MotionKind.Ctra => "it needs tracker.motion=ctra",
            ["modes", ..] when !imm => "it needs tracker.filter=imm. Set tracker.processNoise instead",
            ["matchdistance"] when options.GateShape != GateShape.Circle && options.Cost != MatchCost.Euclidean =>
                "it needs tracker.gateShape=circle or tracker.cost=euclidean. Set tracker.gate instead",
            ["lifecycle", "confirmhits"] when rule == LifecycleKind.Existence =>
                "it needs tracker.lifecycle.kind=hits or counter. Set tracker.lifecycle.confirmAbove instead",
            ["lifecycle", "confirmabove" or "hidebelow" or "occludedseconds" or "evenconfidence"] when rule != LifecycleKind.Existence =>
                "it needs tracker.lifecycle.kind=existence",
            ["lifecycle", "counterstart" or "countergain" or "counterlimit"] or ["sensors", .., "countergain"]
                when rule != LifecycleKind.Counter => "it needs tracker.lifecycle.kind=counter",
            _ => null,
        };
    }
}
