using System.Text.Json;
using System.Text.Json.Serialization;
using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Formats.Json;

/// <summary>A time as its exact seconds. An ISO 8601 string is read too.</summary>
internal sealed class TimestampConverter : JsonConverter<Timestamp>
{
    public override Timestamp Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.TokenType switch
    {
        JsonTokenType.Number when reader.TryGetDecimal(out decimal seconds) && TimeText.TryConvert(seconds, TimeUnit.Seconds, out var time)
            => time,
        JsonTokenType.String when TimeText.TryParseIso(reader.GetString(), out var time) => time,
        _ => throw new JsonException("expected seconds, or a date and time like 2024-05-17T09:30:00.25Z."),
    };

    public override void Write(Utf8JsonWriter writer, Timestamp value, JsonSerializerOptions options) =>
        writer.WriteNumberValue(value.Nanoseconds / 1_000_000_000m);
}

/// <summary>JSON has no NaN, so a figure that does not exist, such as the mean of nothing, is null.</summary>
internal sealed class FigureConverter : JsonConverter<double>
{
    public override bool HandleNull => true;

    public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Null ? double.NaN : reader.GetDouble();

    public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
    {
        if (double.IsFinite(value))
            writer.WriteNumberValue(value);
        else
            writer.WriteNullValue();
    }
}
