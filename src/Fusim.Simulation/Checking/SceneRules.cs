using Fusim.Simulation.Worlds;
using static Fusim.Fusion.Require;
using static Fusim.Simulation.Checking.Nested;

namespace Fusim.Simulation.Checking;

/// <summary>The checks of the road, traffic, crowd, obstacles and weather.</summary>
internal static class SceneRules
{
    private const int MostLanes = 32;

    public static void Check(Scenario scenario)
    {
        Inside(scenario.Road, "road", CheckRoad);
        Inside(scenario.Traffic, "traffic", traffic => CheckTraffic(traffic, scenario.Road ?? new()));
        That(
            scenario.Traffic is null || scenario.Road is not { LaneWidth: < 3 },
            "road.laneWidth",
            "the traffic's trucks need at least 3 m; widen the lanes.");
        Inside(scenario.Crowd, "crowd", crowd =>
        {
            Within(crowd.Walkers, 0, ScenarioLimits.Objects, "walkers");
            Within(crowd.Density, 1e-6, 2, "density");
            Within(crowd.Speed, 0, 30, "speed");
            Around(crowd.X, ScenarioLimits.Coordinate, "x");
            Around(crowd.Y, ScenarioLimits.Coordinate, "y");
        });
        Each(Present(scenario.Obstacles, "obstacles"), "obstacles", obstacle =>
        {
            Around(obstacle.X, ScenarioLimits.Coordinate, "x");
            Around(obstacle.Y, ScenarioLimits.Coordinate, "y");
            Within(obstacle.Length, 0.01, 1e6, "length");
            Within(obstacle.Width, 0.01, 1e6, "width");
            Within(obstacle.Height, 0.01, 1e4, "height");
            Around(obstacle.YawDeg, 360, "yawDeg");
        });
        Each(Present(scenario.Markings, "markings"), "markings", marking =>
        {
            Defined(marking.Kind, "kind");
            That(marking.X?.Count >= 2 && marking.X.Count == marking.Y?.Count, "", "give two points or more, with as many x as y.");
            Around(marking.X!.Max(Math.Abs), ScenarioLimits.Coordinate, "x");
            Around(marking.Y!.Max(Math.Abs), ScenarioLimits.Coordinate, "y");
        });
        Inside(scenario.Weather, "weather", weather =>
        {
            Within(weather.Rain, 0, 300, "rain");
            Within(weather.FogVisibility, 1, 1e6, "fogVisibility");
        });
    }

    private static void CheckRoad(Road road)
    {
        Within(road.Lanes, 1, MostLanes, "lanes");
        Within(road.OncomingLanes, 0, MostLanes, "oncomingLanes");
        Within(road.LaneWidth, 1, 100, "laneWidth");
        Within(road.Median, 0, 1000, "median");
        ScenarioRules.AtMost(Present(road.Segments, "segments").Count, ScenarioLimits.Manoeuvres, "segments", "segments", "they repeat");
        double leftEdge = road.LaneCentre(road.Lanes + road.OncomingLanes - 1) + road.LaneWidth;
        Each(road.Segments, "segments", segment =>
        {
            That(
                segment is { Length: not null, AngleDeg: null, Radius: null } or { Length: null, AngleDeg: not null, Radius: not null },
                "",
                "it is neither a straight nor a bend; give a length alone, or angleDeg and radius.");
            Within(segment.Length, 0.01, ScenarioLimits.Coordinate, "length");
            Around(segment.AngleDeg, 360, "angleDeg");
            That(segment.AngleDeg is not (> -1e-6 and < 1e-6), "angleDeg", "a bend through no angle is a straight; give a length alone.");

            // The inner edge of a tighter bend would fold over itself.
            Within(segment.Radius, 2 * (segment.AngleDeg > 0 ? leftEdge : road.LaneWidth), 1e6, "radius");
        });
        double turning = road.Segments.Sum(segment => Math.Abs(segment.AngleDeg ?? 0));
        ScenarioRules.AtMost(turning, ScenarioLimits.TurningDeg, "segments", "degrees of bends", "they repeat");
    }

    private static void CheckTraffic(Traffic traffic, Road road)
    {
        Within(traffic.Vehicles, 0, ScenarioLimits.Objects, "vehicles");
        Within(traffic.Oncoming, 0, ScenarioLimits.Objects, "oncoming");
        That(traffic.Oncoming == 0 || road.OncomingLanes > 0, "oncoming", "the road has no lane for them; set road.oncomingLanes.");
        Within(traffic.Speed, 0, 150, "speed");
        Within(traffic.SpeedSpread, 0, 0.9, "speedSpread");
        Within(traffic.LaneChangesPerMinute, 0, 60, "laneChangesPerMinute");
        Within(traffic.TruckShare, 0, 1, "truckShare");
        That(
            traffic.TruckLength is null || (traffic.TruckLength is [>= 4 and var least, <= 30 and var most] && least <= most),
            "truckLength",
            "give the least and the greatest length, in that order and from 4 to 30 m, such as [7, 16.5].");
        Inside(traffic.ClassShares, "classShares", shares =>
        {
            foreach (var (name, share) in shares)
            {
                That(VehicleMix.OtherClasses.Contains(name), name, "the classes here are bus, van and motorcycle; trucks have truckShare.");
                Within(share, 0, 1, name);
            }

            That(shares.Values.Sum() <= 1 + 1e-9, "", "the shares add up to more than 1; lower them.");
        });
        Within(traffic.SizeSpread, 0, 0.3, "sizeSpread");
        Within(traffic.Reach, 20, 1e6, "reach");
        Within(traffic.EgoLane, 0, road.Lanes - 1, "egoLane");
        Within(traffic.StopAndGoPeriod, 1, ScenarioLimits.Duration, "stopAndGoPeriod");
    }
}
