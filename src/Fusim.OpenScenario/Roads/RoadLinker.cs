using Fusim.Formats.Text;

namespace Fusim.OpenScenario.Roads;

/// <summary>Gives each end of each road its ways on, from the links and the junctions.</summary>
internal static class RoadLinker
{
    public static void Join(Element root, IReadOnlyDictionary<string, Road> roads)
    {
        var connections = root.All("junction")
            .SelectMany(junction => junction.All("connection").Select(connection => (Junction: junction.Text("id").Trim(), connection)))
            .ToLookup(pair => (pair.Junction, pair.connection["incomingRoad"]?.Trim()), pair => pair.connection);
        Leg[] legs = [.. roads.Values.SelectMany(road => (Leg[])[new(road, 1), new(road, -1)])];
        var joins = new List<(Leg From, Link Link)>();
        foreach (var leg in legs)
        {
            // A map that was cut from a larger one may name roads that it lacks. They are dead ends, as is a virtual
            // junction's link into the middle of a road.
            if (LinkElement(leg) is not { } link || link["elementS"] is not null)
                continue;
            string id = link.Text("elementId").Trim();
            if (link["elementType"] != "junction")
            {
                if (roads.TryGetValue(id, out var next))
                    joins.Add((leg, new(Entered(link, next), LaneLinks(leg))));
                continue;
            }

            foreach (var connection in connections[(id, leg.Road.Id)])
            {
                if (!roads.TryGetValue((connection["connectingRoad"] ?? connection["linkedRoad"] ?? "").Trim(), out var next))
                    continue;
                var to = Entered(connection, next);
                if (IsFromOtherEnd(leg, to))
                    continue;
                var lanes = LaneLinks(new(next, -to.Direction)).Where(_ => connection.Child("laneLink") is null)
                    .Select(pair => (From: pair.Value, To: pair.Key))
                    .Concat(connection.All("laneLink").Select(one => (From: one.Whole("from"), To: one.Whole("to"))));
                joins.Add((leg, new(to, lanes.DistinctBy(pair => pair.From).ToDictionary())));
            }
        }

        // Files often state a join from one side only.
        foreach (var (from, link) in joins)
            Add(from, link.To, link.Lanes.Select(pair => (pair.Key, pair.Value)));
        foreach (var (from, link) in joins)
            Add(Reversed(link.To), Reversed(from), link.Lanes.Select(pair => (pair.Value, pair.Key)));
    }

    private static Leg Reversed(Leg leg) => leg with { Direction = -leg.Direction };

    private static Element? LinkElement(Leg leg) => leg.Road.Element.Child("link")?.Child(leg.Direction > 0 ? "successor" : "predecessor");

    private static Leg Entered(Element link, Road next) => link["contactPoint"] switch
    {
        "start" or null => new(next, 1),
        "end" => new(next, -1),
        var other => throw link.Error($"contactPoint is {PlainText.Quote(other)}. Give start or end."),
    };

    /// <summary>A road may meet one junction with both its ends, and a connection does not say which it means.</summary>
    private static bool IsFromOtherEnd(Leg from, Leg to) =>
        LinkElement(Reversed(from)) is { } other && other["elementType"] == "junction"
        && other["elementId"] == LinkElement(from)!["elementId"]
        && LinkElement(Reversed(to))?["contactPoint"] == (from.Direction > 0 ? "start" : "end");

    private static Dictionary<int, int> LaneLinks(Leg leg) => leg.Road.Sections[leg.Direction > 0 ? ^1 : 0].Lanes
        .Where(lane => lane.Next(leg.Direction) is not null)
        .ToDictionary(lane => lane.Id, lane => lane.Next(leg.Direction)!.Value);

    private static void Add(Leg from, Leg to, IEnumerable<(int From, int To)> lanes)
    {
        var links = from.Road.Links(from.Direction);
        var link = links.Find(one => one.To == to);
        if (link is null)
            links.Add(link = new(to, []));
        foreach (var (lane, next) in lanes)
        {
            if (to.Road.Sections[to.Direction > 0 ? 0 : ^1].Has(next))
                link.Lanes.TryAdd(lane, next);
        }
    }
}
