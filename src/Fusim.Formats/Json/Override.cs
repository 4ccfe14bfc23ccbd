using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Fusim.Formats.Text;

namespace Fusim.Formats.Json;

/// <summary>One <c>--set PATH=VALUE</c>. A list item goes by its id, by its index from 0, or by <c>*</c> for all.</summary>
/// <param name="Path">Such as <c>sensors.lidar.rateHz</c> or <c>targets[0].waypoints[1].x</c>.</param>
/// <param name="Value">JSON, or else plain text.</param>
internal sealed record Override(string Path, string Value)
{
    private const string TrackerPrefix = "tracker.";

    /// <summary>What messages name as the source; the argument as typed unless set.</summary>
    public string? Source { get; init; }

    /// <summary>Whether it changes the tracker, and not the scenario or rig.</summary>
    public bool IsForTracker => Path.StartsWith(TrackerPrefix, StringComparison.OrdinalIgnoreCase);

    private string Origin => Source ?? $"--set {this}";

    public static Override Parse(string text) => text.IndexOf('=', StringComparison.Ordinal) is var equals and > 0
        ? new Override(text[..equals].Trim(), text[(equals + 1)..].Trim())
        : throw new InputException($"--set {text}", "write it as PATH=VALUE, such as sensors.lidar.detectionProbability=0.6.");

    /// <summary>A file's name for messages about values that these may have changed.</summary>
    public static string Label(string file, IReadOnlyCollection<Override> overrides) =>
        overrides.Count == 0 ? file : $"{file} with {string.Join(' ', overrides.Select(change => change.Origin).Distinct())}";

    /// <summary>The same change, with its path counted from the tracker's options.</summary>
    public Override WithinTracker() => this with { Path = Path[TrackerPrefix.Length..], Source = Origin };

    /// <summary>Changes a node that <see cref="JsonChecker"/> has tidied. Objects on the way are made where they are missing.</summary>
    public void Apply(JsonNode root, JsonTypeInfo type)
    {
        string[] steps = Path.Replace("[", ".[", StringComparison.Ordinal).Split('.', StringSplitOptions.RemoveEmptyEntries);
        if (steps.Length is 0 or > FileLimits.JsonDepth)
            throw new InputException(Origin, "the path should be keys joined by dots, such as sensors.lidar.rateHz.");
        Apply(root, type, steps, "");
    }

    public override string ToString() => $"{Path}={Value}";

    private void Apply(JsonNode node, JsonTypeInfo type, string[] steps, string path)
    {
        var checker = new JsonChecker(Origin) { IsPartial = true };
        if (node is JsonArray items && type.Kind == JsonTypeInfoKind.Enumerable)
        {
            var (indices, used) = Select(items, steps, path);
            foreach (int i in indices)
            {
                if (used == steps.Length)
                    items[i] = checker.CheckItem(ParseValue(), type, $"{path}[{i}]");
                else
                    Apply(items[i] ?? new JsonObject(), JsonChecker.TypeOf(type.ElementType!, type), steps[used..], $"{path}[{i}]");
            }
        }
        else if (node is JsonObject members && type.Kind is JsonTypeInfoKind.Object or JsonTypeInfoKind.Dictionary)
        {
            type = JsonChecker.Derived(members, type);
            var property = type.Kind == JsonTypeInfoKind.Object ? checker.Property(steps[0], type, path) : null;
            string key = property?.Name ?? steps[0];
            path = JsonChecker.Join(path, key);
            var held = JsonChecker.TypeOf(property?.PropertyType ?? type.ElementType!, type);
            if (steps.Length > 1)
            {
                Apply(
                    members[key] ??= held.Kind == JsonTypeInfoKind.Enumerable ? new JsonArray() : new JsonObject(), held, steps[1..], path);
            }
            else if (property is null)
                members[key] = checker.CheckItem(ParseValue(), type, path);
            else
            {
                members[key] = checker.CheckMember(
                    held.Type == typeof(string) && Value is not (['"', ..] or "null") ? Value : ParseValue(), property, type, path);
            }
        }
        else
        {
            throw new InputException(Origin, path, $"this is one value, with no {PlainText.Quote(steps[0])} in it. End the path here.");
        }
    }

    /// <summary>The items that the next steps name, and how many steps that took: an id may have dots in it.</summary>
    private (IEnumerable<int> Indices, int Used) Select(JsonArray items, string[] steps, string path)
    {
        string step = steps[0].Trim('[', ']');
        if (step == "*" && items.Count > 0)
            return (Enumerable.Range(0, items.Count), 1);
        bool isIndex = int.TryParse(step, NumberStyles.None, CultureInfo.InvariantCulture, out int index) && index < items.Count;
        if (isIndex && steps[0][0] == '[')
            return ([index], 1);

        List<string?> ids = [.. items.Select(item => (item as JsonObject)?["id"]?.ToString())];
        for (int used = steps.Length; used > 0; used--)
        {
            if (Spelling.Find(string.Join('.', steps[..used]).Trim('[', ']'), ids.OfType<string>()) is { } id)
                return ([ids.IndexOf(id)], used);
        }

        if (isIndex)
            return ([index], 1);
        string cure = items.Count == 0 ? "The list is empty: set it whole, as [ ... ]."
            : ids.Any(id => id is not null) ? Spelling.Suggest(step, ids.OfType<string>())
            : $"Give an index from 0 to {items.Count - 1}.";
        throw new InputException(Origin, path, $"there is no item {PlainText.Quote(step)}. {cure}");
    }

    private JsonNode? ParseValue()
    {
        if (Value is ['{' or '[' or '"', ..] or "null")
            return JsonInput.ParseValue(Value, Origin);
        if (bool.TryParse(Value, out bool flag))
            return flag;

        // Whole numbers stay exact, as a seed must.
        if (long.TryParse(Value, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long whole))
            return whole;
        return double.TryParse(Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : Value;
    }
}
