using Fusim.Formats.Text;

namespace Fusim.OpenScenario.Roads;

/// <summary>Reads the plan of an OpenDRIVE 1.4 to 1.8 file. Heights are left out, since fusim's world is flat.</summary>
internal static class OpenDriveReader
{
    private const int MostLanes = 100;

    /// <summary>Metres by which one piece of a reference line may miss the next. Exporters leave millimetres.</summary>
    private const double WidestGap = 0.5;

    public static RoadNetwork Read(string path)
    {
        var root = XmlFile.Read(path, "OpenDRIVE");
        if (root.Descendants().FirstOrDefault(element => element.Name == "include") is { } include)
            throw include.NotPlayed();
        if (root.Child("header") is { } header && header["revMajor"] is not (null or "1"))
            throw header.NotPlayed($"OpenDRIVE {header["revMajor"]}");

        var roads = new OrderedDictionary<string, Road>();
        double total = 0;
        foreach (var element in root.All("road"))
        {
            var road = ReadRoad(element);
            if (!roads.TryAdd(road.Id, road))
                throw element.Error($"the id {PlainText.Quote(road.Id)} is given twice. Give each road its own.");
            if ((total += road.Length) > Limits.NetworkLength)
                throw element.Error(Invariant($"the roads add up to over {Limits.NetworkLength / 1000:N0} km, the limit. Cut the map."));
        }

        RoadLinker.Join(root, roads);
        return new RoadNetwork(roads);
    }

    private static Road ReadRoad(Element element)
    {
        double length = element.Number("length");
        if (length is <= 0 or > Limits.Length)
            throw element.Error(Invariant($"its length is {length}. Give more than 0 and at most {Limits.Length:N0} m."));
        if (element["rule"] is not (null or "RHT" or "LHT"))
            throw element.Error($"its rule is {PlainText.Quote(element["rule"])}. Give RHT or LHT.");

        var sections = new List<LaneSection>();
        foreach (var section in element.Need("lanes").All("laneSection").OrderBy(section => section.Number("s")))
            sections.Add(ReadSection(section, length, sections.LastOrDefault()));
        return sections.Count > 0
            ? new Road(element, ReadPlan(element.Need("planView"), length), [.. sections])
            : throw element.Error("it has no <laneSection>. Add one.");
    }

    private static (double, Pose, IGeometry)[] ReadPlan(Element plan, double roadLength)
    {
        var pieces = new List<(double, Pose, IGeometry)>();
        (double S, Vec? Position) end = (0, null);
        foreach (var geometry in plan.All("geometry").OrderBy(geometry => geometry.Number("s")))
        {
            var (s, length) = (geometry.Number("s"), geometry.Number("length"));
            if (length is < 0 or > Limits.Length)
                throw geometry.Error(Invariant($"its length is {length}. Give from 0 to {Limits.Length:N0} m."));
            if (length < 1e-9)
                continue;
            var (start, shape) = (new Pose(new(geometry.Number("x"), geometry.Number("y")), geometry.Number("hdg")), ReadShape(geometry));
            double gap = Math.Max(Math.Abs(s - end.S), (start.Then(shape.At(0)).Position - end.Position)?.Length ?? 0);
            if (!(gap <= WidestGap))
                throw geometry.Error(Invariant($"it begins {gap:0.##} m from where the line before it ends. Close the gap."));
            pieces.Add((s, start, shape));
            end = (s + length, start.Then(shape.At(length)).Position);
        }

        return pieces.Count > 0 && end.S >= roadLength - WidestGap
            ? [.. pieces]
            : throw plan.Error(Invariant($"it ends at s = {end.S:0.##}, and its road at {roadLength:0.##}. Make them agree."));
    }

    private static IGeometry ReadShape(Element geometry)
    {
        double length = geometry.Number("length");
        var shape = geometry.Children.Find(child => child.Name is not ("userData" or "dataQuality"))
            ?? throw geometry.Error("it has no shape. Add one, such as <line/>.");
        IGeometry made = shape.Name switch
        {
            "line" => new Clothoid(0, 0, length, shape),
            "arc" => new Clothoid(shape.Number("curvature"), 0, length, shape),
            "spiral" => new Clothoid(
                shape.Number("curvStart"), (shape.Number("curvEnd") - shape.Number("curvStart")) / length, length, shape),
            "poly3" => new CubicCurve(new(0, 1, 0, 0), Cubic.Read(shape), length, null),
            "paramPoly3" => new CubicCurve(Cubic.Read(shape, "U"), Cubic.Read(shape, "V"), LastP(shape, length), length),
            _ => throw shape.NotPlayed(),
        };
        return made is CubicCurve { IsPoint: true } ? throw shape.Error("it never leaves its start. Give bU a value.") : made;
    }

    private static double LastP(Element shape, double length) => shape["pRange"] switch
    {
        "arcLength" => length,
        null or "normalized" => 1,
        var other => throw shape.Error($"pRange is {PlainText.Quote(other)}. Give arcLength or normalized."),
    };

    private static LaneSection ReadSection(Element section, double roadLength, LaneSection? before)
    {
        double start = Math.Clamp(section.Number("s"), 0, roadLength);
        List<Lane> lanes = [.. section.Children.SelectMany(side => side.All("lane")).Select(lane => ReadLane(lane, start))];
        if (section["singleSide"] == "true" && before is not null)
        {
            // The side that it leaves out goes on as it was, with its links moved to its new ends.
            foreach (var lane in before.Lanes.Where(one => !lanes.Exists(given => Math.Sign(given.Id) == Math.Sign(one.Id))).ToList())
            {
                lanes.Add(lane with { Predecessor = lane.Id });
                before.Lanes[lane.Id - before.Rightmost] = lane with { Successor = lane.Id };
            }
        }

        if (!lanes.Exists(lane => lane.Id == 0))
            lanes.Add(new(0, start, "none", new([], ""), new([], ""), null, null, []));
        lanes.Sort((a, b) => a.Id.CompareTo(b.Id));
        if (lanes.Count is < 2 or > MostLanes || lanes.Index().Any(one => one.Item.Id != lanes[0].Id + one.Index))
            throw section.Error($"give it from 1 to {MostLanes} lanes, with ids that count outwards from 0 without a gap.");
        return new(start, [.. lanes]);
    }

    private static Lane ReadLane(Element element, double start)
    {
        if (element["direction"] == "reversed")
            throw element.NotPlayed("a lane whose direction is reversed");
        var link = element.Child("link");
        var lane = new Lane(
            element.Whole("id"), start, element["type"] ?? "none", new(element.All("width"), "sOffset"),
            new(element.All("border"), "sOffset"), link?.Child("predecessor")?.Whole("id"), link?.Child("successor")?.Whole("id"),
            [.. element.All("roadMark").Select(mark => (From: mark.OptionalNumber("sOffset") ?? 0, mark["type"] ?? "none")).Order()]);
        return lane is { Id: not 0, Width.IsEmpty: true, Border.IsEmpty: true } ? throw element.Error("it has no <width>. Add one.") : lane;
    }
}
