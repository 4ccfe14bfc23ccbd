using System.Text.Json;
using Fusim.Formats.Json;
using Fusim.Reports.Html;

namespace Fusim.Reports.Runs;

/// <summary>Counts a run's events, and keeps as many of each kind as a timeline can show: those with the greatest weight.</summary>
internal sealed class EventLog
{
    public const int MostOfAKind = 1_000;

    private static readonly EventKind[] Kinds = Enum.GetValues<EventKind>();

    private readonly List<Entry>[] kept = Array.ConvertAll(Kinds, _ => new List<Entry>());
    private readonly long[] counts = new long[Kinds.Length];

    public bool Thinned => Array.Exists(counts, count => count > MostOfAKind);

    public void Add(RunEvent found, double weight = 0)
    {
        var entries = kept[(int)found.Kind];

        // Multiples of the golden ratio break ties, so that of equal events some are kept from every part of the run.
        entries.Add(new Entry(found, weight, counts[(int)found.Kind]++ * 0.6180339887498949 % 1));
        if (entries.Count == 2 * MostOfAKind)
            Trim(entries);
    }

    public void Write(Utf8JsonWriter json, PageClock clock)
    {
        Array.ForEach(kept, Trim);
        var events = kept.SelectMany(entries => entries).Select(entry => entry.Event).ToList();
        events.Sort((a, b) => a.Time != b.Time ? a.Time.CompareTo(b.Time) : string.CompareOrdinal(a.Text, b.Text));
        json.Key("events").Objects(events, found =>
        {
            json.WriteString("kind", JsonFormat.Name(found.Kind));
            clock.Write(json.Key("time"), found.Time);
            clock.Write(json.Key("end"), found.End);
            json.WriteString("text", found.Text);
            json.Key("track").Fixed(found.Track, 0);
            json.WriteString("object", found.Object);
            if (found.Place is not var (x, y))
                return;
            json.WriteStartObject("place");
            json.Key("x").Fixed(x, 1);
            json.Key("y").Fixed(y, 1);
            json.WriteEndObject();
        });
        json.WriteStartObject("eventCounts");
        foreach (var kind in Kinds)
            json.WriteNumber(JsonFormat.Name(kind), counts[(int)kind]);
        json.WriteEndObject();
    }

    private static void Trim(List<Entry> entries)
    {
        entries.Sort((a, b) => a.Weight != b.Weight ? b.Weight.CompareTo(a.Weight) : a.Order.CompareTo(b.Order));
        if (entries.Count > MostOfAKind)
            entries.RemoveRange(MostOfAKind, entries.Count - MostOfAKind);
    }

    private sealed record Entry(RunEvent Event, double Weight, double Order);
}
