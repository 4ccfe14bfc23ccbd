using System.Text.Json;

namespace Fusim.Reports.Html;

/// <summary>Writes a page's data compactly: numbers are rounded to what can be shown, and one that is not finite is null.</summary>
internal static class PageJson
{
    /// <summary>Writes a property's name; its value must follow.</summary>
    public static Utf8JsonWriter Key(this Utf8JsonWriter json, string name)
    {
        json.WritePropertyName(name);
        return json;
    }

    public static void Fixed(this Utf8JsonWriter json, double? value, int decimals = 3)
    {
        if (value is { } known && double.IsFinite(known))
            json.WriteNumberValue(Math.Round(known, decimals));
        else
            json.WriteNullValue();
    }

    public static void Significant(this Utf8JsonWriter json, double? value, int digits = 5) =>
        json.Fixed(value, (int)Math.Clamp(digits - 1 - Math.Floor(Math.Log10(Math.Abs(value ?? 1))), 0, 15));

    public static void Array<T>(this Utf8JsonWriter json, IEnumerable<T> items, Action<T> writeValue)
    {
        json.WriteStartArray();
        foreach (var item in items)
            writeValue(item);
        json.WriteEndArray();
    }

    public static void Objects<T>(this Utf8JsonWriter json, IEnumerable<T> items, Action<T> writeProperties)
    {
        json.WriteStartArray();
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeProperties(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void Strings(this Utf8JsonWriter json, IEnumerable<string> texts) => json.Array(texts, json.WriteStringValue);

    /// <summary>The places of the bits that are set, as an array.</summary>
    public static void SetBits(this Utf8JsonWriter json, ulong bits) =>
        json.Array(Enumerable.Range(0, 64).Where(i => (bits >> i & 1) != 0), json.WriteNumberValue);

    /// <summary>The property <c>egoBox</c>, if there is one.</summary>
    public static void EgoBox(this Utf8JsonWriter json, Simulation.EgoBox? box)
    {
        if (box is null)
            return;
        json.WriteStartObject("egoBox");
        json.Key("length").Fixed(box.Length);
        json.Key("width").Fixed(box.Width);
        json.Key("x").Fixed(box.X);
        json.Key("y").Fixed(box.Y);
        json.WriteEndObject();
    }

    /// <summary>The properties that head every page.</summary>
    public static void Heading(
        this Utf8JsonWriter json, string title, string? description, IEnumerable<string> facts, IEnumerable<string> notes)
    {
        json.WriteString("title", title);
        json.WriteString("description", description ?? "");
        json.Key("facts").Strings(facts);
        json.Key("notes").Strings(notes);
    }
}
