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

    /// <summary>The first step of its path, without case or separators.</summary>
    public string FirstKey => Spelling.Fold(Path.Split('.', '[')[0]);

    /// <summary>What error messages call this change.</summary>
    public string Origin => Source ?? $"--set {this}";

    public static Override Parse(string text) => text.IndexOf('=', StringComparison.Ordinal) is var equals and > 0
        ? new Override(text[..equals].Trim(), text[(equals + 1)..].Trim())
        : throw new InputException($"--set {text}", "write it as PATH=VALUE, such as sensors.lidar.detectionProbability=0.6.");

    /// <summary>A file's name for messages about values that these may have changed.</summary>
    public static string Label(string file, IReadOnlyCollection<Override> overrides) =>
        overrides.Count == 0 ? file : $"{file} with {string.Join(' ', overrides.Select(change => change.Origin).Distinct())}";

    /// <summary>The same change, with its path counted from the tracker's options.</summary>
    public Override WithinTracker() => this with { Path = Path[TrackerPrefix.Length..], Source = Origin };

    /// <summary>Changes a node that <see cref="JsonChecker"/> has normalised. Missing objects along the path are created.</summary>
    public void Apply(JsonNode root, JsonTypeInfo type) => Apply(root, type, Steps(), "");

    /// <summary>
    /// Changes JSON that has no type, such as a program's settings. Keys are spelt exactly, and an object merges into an object.
    /// </summary>
    /// <returns>The path of the first key that had to be added; null if none had.</returns>
    public string? ApplyUntyped(JsonObject root)
    {
        string[] steps = Steps();
        steps[0] = Spelling.Find(steps[0], root.Select(member => member.Key)) ?? steps[0];
        return ApplyUntyped(root, steps, "");
    }

    public override string ToString() => $"{Path}={Value}";

    private string[] Steps() =>
        Path.Replace("[", ".[", StringComparison.Ordinal).Split('.', StringSplitOptions.RemoveEmptyEntries) is
        { Length: > 0 and <= FileLimits.JsonDepth } steps
            ? steps
            : throw new InputException(Origin, "the path should be keys joined by dots, such as sensors.lidar.rateHz.");

    private string? ApplyUntyped(JsonNode? node, string[] steps, string path)
    {
        string? added = null;
        if (node is JsonArray items)
        {
            var (indices, taken) = Select(items, steps, path);
            foreach (int i in indices)
            {
                if (taken == steps.Length)
                    items[i] = JsonMerge.Replacement(items[i], ParseValue());
                else
                    added = ApplyUntyped(items[i], steps[taken..], $"{path}[{i}]") ?? added;
            }

            return added;
        }

        if (node is not JsonObject members)
            throw OneValue(path, steps[0]);

        // A key may have dots in it.
        int used = Enumerable.Range(1, steps.Length).LastOrDefault(count => members.ContainsKey(string.Join('.', steps[..count])), 1);
        string key = string.Join('.', steps[..used]);
        path = JsonChecker.Join(path, key);
        added = members.ContainsKey(key) ? null : path;
        if (used < steps.Length)
            return ApplyUntyped(members[key] ??= new JsonObject(), steps[used..], path) is var deeper && added is null ? deeper : added;
        members[key] = JsonMerge.Replacement(members[key], ParseValue());
        return added;
    }

    private InputException OneValue(string path, string step) =>
        new(Origin, path, $"this is one value, with no {PlainText.Quote(step)} in it. End the path here.");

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
            throw OneValue(path, steps[0]);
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
