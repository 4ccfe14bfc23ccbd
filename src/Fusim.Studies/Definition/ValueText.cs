using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Fusim.Studies;

/// <summary>A study's value as it is written after <c>--set PATH=</c> and in a cell of runs.csv.</summary>
internal static class ValueText
{
    public static string Of(JsonNode? value) => value?.GetValueKind() switch
    {
        null => "null",
        JsonValueKind.String => value.ToString().Trim(),
        JsonValueKind.Number when !long.TryParse(value.ToString(), CultureInfo.InvariantCulture, out _)
            && AsNumber(value.ToString()) is { } number => Figure.Exact(number),
        _ => value.ToJsonString(),
    };

    public static double? AsNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : null;
}
