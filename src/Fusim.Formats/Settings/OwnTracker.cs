using System.Text.Json.Nodes;
using Fusim.Formats.Json;
using Fusim.Formats.Text;

namespace Fusim.Formats.Settings;

/// <summary>A user's own tracker, as a program or as C# code. Its settings are any JSON object.</summary>
internal abstract class OwnTracker(JsonNode? settings)
{
    public const string SettingsKey = "settings";

    // Text, since a JSON node is not safe to read on many threads.
    private readonly string given = settings?.ToJsonString() ?? "{}";

    /// <summary>The files that decide its results, and that no output may replace.</summary>
    public virtual IEnumerable<string> Inputs => [];

    /// <summary>Whether changes to a key, as <see cref="Override.FirstKey"/> gives it, mean anything to this tracker.</summary>
    public virtual bool Takes(string key) => key == SettingsKey;

    /// <param name="changes">With paths within the tracker; it takes them all.</param>
    /// <param name="label">The name that error messages give.</param>
    public abstract TrackerSetup Prepare(IReadOnlyList<Override> changes, string label);

    /// <summary>Ends what it keeps running between runs.</summary>
    public virtual void Stop()
    {
    }

    /// <summary>A warning if a change adds a new setting, which is more often a typo than intended; otherwise null.</summary>
    public string? WarningFor(Override change, string name)
    {
        var root = Root();
        string[] known = [.. root[SettingsKey]!.AsObject().Select(member => member.Key)];
        try
        {
            return IsForSettings(change) && change.ApplyUntyped(root) is { } added
                ? $"the tracker '{name}' has no {added} of its own, so it may not read it. "
                    + (Spelling.Nearest(added.Split('.')[^1], known) is { } near ? $"Did you mean '{near}'?" : "Add it to its settings.")
                : null;
        }
        catch (InputException)
        {
            // The path leads through what an earlier change made.
            return null;
        }
    }

    protected static bool IsForSettings(Override change) => change.FirstKey == SettingsKey;

    /// <summary>The settings as JSON text, after those of the changes that are to them.</summary>
    protected string SettingsWith(IEnumerable<Override> changes)
    {
        var root = Root();
        foreach (var change in changes.Where(IsForSettings))
        {
            change.ApplyUntyped(root);
            if (root is not { Count: 1 } || root[SettingsKey] is not JsonObject)
                throw new InputException(change.Source ?? change.Path, "name one setting, as in tracker.settings.q=2, or give an object.");
        }

        return root[SettingsKey]!.ToJsonString();
    }

    private JsonObject Root() => new() { [SettingsKey] = JsonNode.Parse(given) };
}
