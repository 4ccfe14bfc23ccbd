using System.Text.Json;
using Fusim.Formats.Json;
using Fusim.Reports.Html;
using Fusim.Simulation.Paths;
using static System.FormattableString;

namespace Fusim.Reports.Coverage;

/// <summary>The data of a rig's coverage page, as Page/coverage/types.d.ts describes it.</summary>
internal sealed class CoveragePage(string name, string? description, RigCoverage coverage)
{
    private const int Cells = 360;

    /// <summary>Metres: the second map shows the ground beside the vehicle, where the blind spots are.</summary>
    private const double NearReach = 12;

    private readonly OrderedDictionary<ulong, int> sets = [];

    public void Write(Stream output) => HtmlPage.Write(output, "coverage", Write);

    private void Write(Utf8JsonWriter json)
    {
        var sensors = coverage.Sensors;
        json.Heading(name, description, [Invariant($"coverage of {sensors.Count} sensor{(sensors.Count == 1 ? "" : "s")}")], []);
        json.EgoBox(coverage.Box);
        json.Key("sensors").Objects(sensors.Index(), item =>
        {
            var (outline, share) = (coverage.OutlineOf(item.Index), coverage.Shares[item.Index]);
            json.WriteString("id", item.Item.Id);
            json.WriteString("type", JsonFormat.Name(item.Item.Type));
            WritePoint(json, "mount", item.Item.Mount.X, item.Item.Mount.Y);
            json.Key("x").Array(outline, point => json.Fixed(point.X, 2));
            json.Key("y").Array(outline, point => json.Fixed(point.Y, 2));
            json.Key("area").Fixed(share.Area, 0);
            json.Key("alone").Fixed(share.Alone, 0);
            json.Key("overlaps").Strings(share.Overlaps);
        });
        double[] reaches = coverage.Reach > 2 * NearReach ? [coverage.Reach, NearReach] : [coverage.Reach];
        json.Key("maps").Objects(reaches, reach =>
        {
            json.Key("reach").Fixed(reach);
            WritePoint(json, "middle", coverage.Middle.X, coverage.Middle.Y);
            json.Key("rows").Array(Enumerable.Range(0, Cells), row => WriteRow(json, reach, row));
        });
        json.Key("sets").Array(sets.Keys, bits => json.SetBits(bits));
        json.Key("rings").Objects(coverage.Rings, ring =>
        {
            json.Key("distance").Fixed(ring.Distance);
            json.Key("seen").Fixed(ring.Seen);
            json.Key("overlap").Fixed(ring.Overlap);
            json.WriteString("blind", ring.DescribeBlind());
        });
    }

    private void WriteRow(Utf8JsonWriter json, double reach, int row)
    {
        double Offset(int cell) => reach * ((2.0 * cell) + 1 - Cells) / Cells;
        ulong[] seen = [.. Enumerable.Range(0, Cells).Select(i => coverage.SeenBy(coverage.Middle + new Vec(Offset(i), Offset(row))))];
        json.WriteStartArray();
        for (int start = 0, length; start < Cells; start += length)
        {
            length = seen.AsSpan(start).IndexOfAnyExcept(seen[start]) is > 0 and var other ? other : Cells - start;
            sets.TryAdd(seen[start], sets.Count, out int set);
            json.WriteNumberValue(set);
            json.WriteNumberValue(length);
        }

        json.WriteEndArray();
    }

    private static void WritePoint(Utf8JsonWriter json, string key, double x, double y)
    {
        json.WriteStartObject(key);
        json.Key("x").Fixed(x);
        json.Key("y").Fixed(y);
        json.WriteEndObject();
    }
}
