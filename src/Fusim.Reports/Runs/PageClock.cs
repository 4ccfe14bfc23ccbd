using System.Text.Json;
using Fusim.Fusion;
using Fusim.Reports.Html;

namespace Fusim.Reports.Runs;

/// <summary>The times that a page shows: the recording's own, unless those are as long to read as Unix times.</summary>
/// <param name="Origin">The recording's time at the page's zero.</param>
internal sealed record PageClock(Timestamp Origin)
{
    public static PageClock StartingAt(Timestamp first) =>
        new(Math.Abs(first.Seconds) < 1e5 ? default : new Timestamp(first.Nanoseconds / 1_000_000_000 * 1_000_000_000));

    public double Seconds(Timestamp time) => time.SecondsSince(Origin);

    public void Write(Utf8JsonWriter json, Timestamp? time) => json.Fixed(time?.SecondsSince(Origin), 6);
}
