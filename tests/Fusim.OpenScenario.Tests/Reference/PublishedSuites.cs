using System.Globalization;
using Fusim.OpenScenario.Roads;
using Fusim.Simulation;
using Fusim.Simulation.Paths;

namespace Fusim.OpenScenario.Tests.Reference;

/// <summary>How far one entity of one scenario strays from the path that esmini played.</summary>
/// <param name="Row">The scenario's row in index.csv.</param>
/// <param name="Entity">Its name.</param>
/// <param name="Metres">The greatest distance between the boxes' centres.</param>
/// <param name="Degrees">The greatest angle between the headings.</param>
/// <param name="Seconds">By how much fusim's run is longer.</param>
internal sealed record Deviation(Dictionary<string, string> Row, string Entity, double Metres, double Degrees, double Seconds);

/// <summary>The Euro NCAP, ALKS and esmini suites in a folder, with the paths and lanes that esmini gives for them.</summary>
internal sealed class PublishedSuites(string folder)
{
    /// <summary>Seconds after which the expected paths are cut.</summary>
    private const double LongestPath = 60;

    public string PathTo(string file) => Path.Combine(folder, file);

    /// <summary>None of these tables has a quoted cell.</summary>
    public List<Dictionary<string, string>> Table(string file)
    {
        string[][] lines = [.. File.ReadLines(PathTo(file)).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>Why an entity is meant to differ from esmini's; null if it is not.</summary>
    public static string? KnownDifference(Deviation one)
    {
        bool In(string name) => one.Row["scenario"].Contains(name, StringComparison.Ordinal);
        return one.Entity switch
        {
            "GVT" or "SOV" when In("CCFhol") => "speed jump",
            "ObstructionLarge" or "ObstructionSmall" when In("CBFA") => "orientation on a route",
            "VRU" when In("CPTAfo-50_10kph") => "stall",
            "TargetBlocking" when In("4_2_3") => "slide",
            _ => null,
        };
    }

    /// <summary>Compares the simulator's own splines, so the waypoints are tested with the player.</summary>
    public List<Deviation> Compare(Dictionary<string, string> row, double from = 0, double until = LongestPath)
    {
        var scenario = OpenScenarioFile.Open(PathTo(row["scenario"]))
            .Play(new() { Permutation = row["permutation"] is "" ? null : (int)Number(row["permutation"]) });
        double longer = Math.Min(scenario.Duration, LongestPath) - Number(row["duration"]);
        return [.. Table(row["expected"]).GroupBy(line => line["id"]).Select(entity =>
        {
            Actor actor = scenario.Targets.FirstOrDefault(target => target.Id == entity.Key) ?? (Actor)scenario.Ego!;
            var centre = actor is Ego { Centre: { } given } ? new Vec(given.X, given.Y) : default;
            var path = ActorPaths.AsWritten(actor, 0);
            var errors = entity.Where(line => Number(line["time"]) is var time && time >= from && time <= until).Select(line =>
            {
                var at = path.At(Number(line["time"]));
                return (
                    Metres: (at.Position + centre.Rotate(at.Heading) - new Vec(Number(line["x"]), Number(line["y"]))).Length,
                    Radians: Math.Abs(Math.IEEERemainder(at.Heading.Angle - Number(line["yaw"]), Math.Tau)));
            }).ToList();
            return new Deviation(
                row, entity.Key, errors.Max(one => one.Metres), double.RadiansToDegrees(errors.Max(one => one.Radians)), longer);
        })];
    }

    /// <summary>For each road network with expected lanes, the greatest distance from a lane's centre in metres.</summary>
    public IEnumerable<(string Name, double Metres)> CompareLanes() =>
        Directory.EnumerateFiles(folder, "*.xodr", SearchOption.AllDirectories).Order(StringComparer.Ordinal).Select(file =>
        {
            string name = Path.GetFileNameWithoutExtension(file), suite = Path.GetRelativePath(folder, file).Split('/', '\\')[0];
            var roads = OpenDriveReader.Read(file).Roads.ToDictionary(road => road.Id);
            return (name, Table($"{suite}/expected/roads/{name}.csv").Max(line =>
            {
                var (road, s) = (roads[line["road"]], Number(line["s"]));
                var centre = road.PositionAt(s, road.LaneCentre((int)Number(line["lane"]), s));
                return (centre - new Vec(Number(line["x"]), Number(line["y"]))).Length;
            }));
        });
}
