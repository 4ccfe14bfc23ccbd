using System.Text.Json.Nodes;
using Fusim.Formats.Json;
using Fusim.Simulation;

namespace Fusim.Formats.Settings;

/// <summary>
/// A file in another language whose playing gives a scenario's paths. A <see cref="ScenarioFile"/> adds the rig and the other changes, so
/// it works wherever a scenario does. It must be safe on many threads.
/// </summary>
internal abstract class ScenarioScript
{
    /// <summary>
    /// The paths of the changes that go to the script, as <c>--param</c>, <c>--permutation</c> and <c>--ego</c> make them.
    /// </summary>
    public const string ParameterPrefix = "parameters.", PermutationKey = "permutation", EgoKey = "ego.entity";

    public const string DefaultRig = "five-sensors";

    /// <summary>The files read so far.</summary>
    public abstract IEnumerable<string> Inputs { get; }

    /// <summary>Of all the plays so far, each once.</summary>
    public abstract IEnumerable<string> Warnings { get; }

    /// <summary>Whether only a script can take a change.</summary>
    public static bool IsNamedBy(Override change) =>
        change.Path.StartsWith(ParameterPrefix, StringComparison.OrdinalIgnoreCase) || Is(change, PermutationKey) || Is(change, EgoKey);

    /// <summary>Its permutations under these changes; null if it is a single scenario.</summary>
    public abstract ScriptVariation? VariationUnder(IEnumerable<Override> changes);

    /// <summary>Plays it, and has the changes that are not its own made in the result.</summary>
    /// <param name="changes">All that are not the tracker's.</param>
    /// <param name="bind">Makes a scenario of a document and changes.</param>
    public Scenario Bind(Override[] changes, Func<JsonObject, Override[], Scenario> bind)
    {
        var played = Play([.. changes.Where(change => IsNamedBy(change) || Is(change, "duration"))]);
        Override[] rest = [.. changes.Where(change => !IsNamedBy(change))];

        // The long lists go through JSON only if a change reaches into them.
        bool Reaches(string key) => rest.Any(change => change.FirstKey == key);
        var (ego, targets, obstacles, markings) = (Reaches("ego"), Reaches("targets"), Reaches("obstacles"), Reaches("markings"));
        var document = ScenarioFile.ToDocument(played with
        {
            Rig = DefaultRig,
            Ego = ego ? played.Ego : null,
            Targets = targets ? played.Targets : [],
            Obstacles = obstacles ? played.Obstacles : [],
            Markings = markings ? played.Markings : [],
        });
        var bound = bind(document, rest);
        return bound with
        {
            Ego = ego ? bound.Ego : played.Ego,
            Targets = targets ? bound.Targets : played.Targets,
            Obstacles = obstacles ? bound.Obstacles : played.Obstacles,
            Markings = markings ? bound.Markings : played.Markings,
        };
    }

    protected static bool Is(Override change, string key) => change.Path.Equals(key, StringComparison.OrdinalIgnoreCase);

    /// <summary>A scenario without sensors. Nobody changes it, so it may be given again.</summary>
    protected abstract Scenario Play(Override[] changes);
}
