using System.Text.Json;
using System.Text.Json.Serialization;

namespace Fusim.Studies;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    Converters = [typeof(LowerCase<Verdict>), typeof(LowerCase<Consistency>)],
    WriteIndented = true)]
[JsonSerializable(typeof(StudySummary))]
internal sealed partial class SummaryJson : JsonSerializerContext
{
    internal sealed class LowerCase<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.KebabCaseLower)
        where T : struct, Enum;
}
