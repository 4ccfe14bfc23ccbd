using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Reports.Coverage;

namespace Fusim.Cli.Views;

/// <summary>What each sensor of a rig sees, and the blind spots.</summary>
internal static class CoverageView
{
    public static void Show(RigCoverage coverage, Terminal terminal)
    {
        var shares = new Table("sensor", "sees m2", "alone m2", "overlaps with");
        foreach (var (sensor, share) in coverage.Sensors.Zip(coverage.Shares))
            shares.Add(sensor.Id, Table.Figure(share.Area, 0), Table.Figure(share.Alone, 0), string.Join(", ", share.Overlaps));
        terminal.Show(shares);
        terminal.Line();
        var rings = new Table("distance", "seen", "by two", "blind, in degrees to the left of straight ahead");
        foreach (var ring in coverage.Rings)
        {
            rings.Add(
                $"{Studies.Figure.Short(ring.Distance)} m", $"{Table.Figure(100 * ring.Seen, 0)}%",
                $"{Table.Figure(100 * ring.Overlap, 0)}%", ring.DescribeBlind().Replace("°", "", StringComparison.Ordinal));
        }

        terminal.Show(rings);
    }

    public static JsonObject ToDocument(RigCoverage coverage, string path) => new()
    {
        ["report"] = path,
        ["reach"] = coverage.Reach,
        ["sensors"] = new JsonArray([.. coverage.Sensors.Zip(coverage.Shares, (sensor, share) => new JsonObject
        {
            ["id"] = sensor.Id,
            ["area"] = Math.Round(share.Area, 1),
            ["alone"] = Math.Round(share.Alone, 1),
            ["overlaps"] = new JsonArray([.. share.Overlaps]),
        })]),
        ["rings"] = new JsonArray([.. coverage.Rings.Select(ring => new JsonObject
        {
            ["distance"] = ring.Distance,
            ["seen"] = ring.Seen,
            ["overlap"] = ring.Overlap,
            ["blind"] = new JsonArray([.. ring.Blind.Select(one => new JsonObject { ["fromDeg"] = one.FromDeg, ["toDeg"] = one.ToDeg })]),
        })]),
    };
}
