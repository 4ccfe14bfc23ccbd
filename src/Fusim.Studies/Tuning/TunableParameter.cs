using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Settings;
using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Studies;

/// <summary>
/// A number in the tracker's options that tuning may change. One step doubles it or, if its range starts at zero or below, adds an eighth
/// of the range.
/// </summary>
internal sealed record TunableParameter(string Path, double Start, double Low, double High, bool IsWhole)
{
    private const double UsualReach = 4096;
    private const string InSettings = OwnTracker.SettingsKey + ".";

    /// <summary>Three digits are more than the seeds can tell apart, and keep the tracker file readable.</summary>
    public double ValueAt(double steps)
    {
        double value = Low > 0 ? Start * Math.Pow(2, steps) : Start + (steps * (High - Low) / 8);
        return steps == 0 ? Start : Math.Clamp(IsWhole ? Math.Round(value) : Figure.Round(value, 3), Low, High);
    }

    public Override Set(double value) => new($"tracker.{Path}", Figure.Exact(value));

    /// <summary>Of a user's own tracker, every positive number of its settings.</summary>
    public static List<TunableParameter> Usual(TrackerSetup tracker)
    {
        if (tracker.Options is { } options)
            return Usual(options);
        List<TunableParameter> parameters = [.. Numbers(tracker).Where(number => number.Start > 0).Select(WithUsualReach)];
        return parameters.Count > 0
            ? parameters
            : throw new InputException("--tracker", "its \"settings\" have no positive number to tune. Add one, or give --parameter.");
    }

    /// <summary>The settings that matter most for the parts that these options use.</summary>
    public static List<TunableParameter> Usual(TrackerOptions options)
    {
        List<string> chosen = ["processNoise.scale"];
        if (options.Filter != FilterKind.Imm)
        {
            chosen.AddRange("processNoise.acceleration", "processNoise.lateralAcceleration");
            if (options.Motion != MotionKind.Cv)
                chosen.Add("processNoise.yawAcceleration");
            if (options.Motion == MotionKind.Ctra)
                chosen.Add("processNoise.jerk");
        }

        chosen.AddRange(options.GateShape == GateShape.Circle ? "matchDistance=0.5:50" : "gate=1:20", "birth.speedSigma=1:100");
        if (options.StraySigma > 0)
            chosen.Add("straySigma=0.02:3");
        if (options.Lifecycle.Kind == LifecycleKind.Existence)
            chosen.AddRange("lifecycle.confirmAbove=0:0.99", "lifecycle.hideBelow=0:0.9");
        if (options.Lifecycle.Kind == LifecycleKind.Hits)
            chosen.Add("lifecycle.confirmHits=1:10");
        chosen.Add("lifecycle.coastSeconds=0:4");

        // A noise of zero cannot be doubled, so it gets a linear range.
        var numbers = Numbers(options);
        return [.. chosen.Select(text =>
            Parse(numbers.Exists(number => number.Path == text && number.Start <= 0) ? $"{text}=0:2" : text, numbers))];
    }

    /// <summary>Reads each as <c>PATH</c> or <c>PATH=LOW:HIGH</c>.</summary>
    public static List<TunableParameter> Parse(IEnumerable<string> texts, TrackerSetup tracker)
    {
        var numbers = Numbers(tracker);
        List<TunableParameter> parameters = [.. texts.Select(text => Parse(text, numbers)).DistinctBy(parameter => parameter.Path)];
        return parameters.ConvertAll(parameter => parameter with { Start = Math.Clamp(parameter.Start, parameter.Low, parameter.High) });
    }

    private static TunableParameter Parse(string text, List<TunableParameter> numbers)
    {
        string[] parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        string name = parts[0].StartsWith("tracker.", StringComparison.OrdinalIgnoreCase) ? parts[0]["tracker.".Length..] : parts[0];
        var paths = numbers.ConvertAll(number => number.Path);
        var parameter = numbers.Find(number => number.Path == (Spelling.Find(name, paths) ?? Spelling.Find(InSettings + name, paths)))
            ?? throw new InputException($"--parameter {text}", $"the tracker has no number of this name. {Spelling.Suggest(name, paths)}");
        if (parts.Length == 1)
        {
            return parameter.Start > 0
                ? WithUsualReach(parameter)
                : throw new InputException(
                    $"--parameter {text}", $"it is {Figure.Exact(parameter.Start)} now, so give it a range, as in {name}=0:1.");
        }

        // A program's setting has no type but the way it is written, so a range with a decimal point says that it takes fractions.
        if (parameter.Path.StartsWith(InSettings, StringComparison.Ordinal) && parts[1].Contains('.'))
            parameter = parameter with { IsWhole = false };
        return Array.ConvertAll(parts[1].Split(':'), ValueText.AsNumber) is [{ } low, { } high] && low < high && double.IsFinite(high - low)
            ? parameter with { Low = parameter.IsWhole ? Math.Floor(low) : low, High = parameter.IsWhole ? Math.Ceiling(high) : high }
            : throw new InputException($"--parameter {text}", $"write the range as LOW:HIGH, as in {name}=0.5:4.");
    }

    private static TunableParameter WithUsualReach(TunableParameter parameter) =>
        parameter with { Low = parameter.IsWhole ? 1 : parameter.Start / UsualReach, High = parameter.Start * UsualReach };

    private static List<TunableParameter> Numbers(TrackerSetup tracker) =>
        tracker.Options is { } options ? Numbers(options) : [.. Numbers(JsonNode.Parse(tracker.Settings!), OwnTracker.SettingsKey)];

    private static IEnumerable<TunableParameter> Numbers(JsonNode? node, string path) => node switch
    {
        JsonObject members => members.SelectMany(member => Numbers(member.Value, $"{path}.{member.Key}")),
        JsonArray items => items.SelectMany((item, i) => Numbers(item, ItemPath(path, item, i))),
        JsonValue value when value.TryGetValue(out double number) => [new TunableParameter(path, number, 0, 0, JsonMerge.IsWhole(value))],
        _ => [],
    };

    private static string ItemPath(string list, JsonNode? item, int index) =>
        $"{list}.{(item as JsonObject)?["id"]?.ToString() ?? Figure.Exact(index)}";

    private static List<TunableParameter> Numbers(TrackerOptions options) =>
        [.. Numbers(JsonFormat.ToNode(options, TrackerFile.Type), TrackerFile.Type, "")];

    private static IEnumerable<TunableParameter> Numbers(JsonNode? node, JsonTypeInfo type, string path) => node switch
    {
        JsonObject members when type.Kind == JsonTypeInfoKind.Object => type.Properties.SelectMany(property =>
            Numbers(members[property.Name], JsonChecker.TypeOf(property.PropertyType, type), JsonChecker.Join(path, property.Name))),
        JsonObject entries => entries.SelectMany(entry =>
            Numbers(entry.Value, JsonChecker.TypeOf(type.ElementType!, type), $"{path}.{entry.Key}")),
        JsonArray items => items.SelectMany((item, i) =>
            Numbers(item, JsonChecker.TypeOf(type.ElementType!, type), ItemPath(path, item, i))),
        JsonValue value when type.Type == typeof(double) || type.Type == typeof(int) =>
            [new TunableParameter(path, value.GetValue<double>(), 0, 0, type.Type == typeof(int))],
        _ => [],
    };
}
