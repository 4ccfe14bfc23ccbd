using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Playing;
using Fusim.Simulation;

namespace Fusim.OpenScenario.Export;

/// <summary>Turns a finished play into an ordinary scenario, without sensors.</summary>
internal static class ScenarioBuilder
{
    public static Scenario Build(Play play, Entity ego, string? description)
    {
        var appearances = play.Recorder.Appearances;
        var drive = appearances.Find(one => one.Entity == ego);
        if (drive?.Samples.Count != play.Tick + 1)
        {
            throw ego.Definition.Element.Error(
                $"the ego, {ego.Name}, is not there from start to end. Place it in <Init>, or choose another with --ego.");
        }

        foreach (var absent in play.Entities.All.Where(entity => !entity.IsPlaced))
            play.Warn(absent.Definition.Element, $"{absent.Name} is never given a position, so it is left out.");

        var scenery = RoadScenery.Of(play.Roads).Near([.. drive.Samples.Chunk(Play.StepsPerSecond / 4).Select(chunk => chunk[0].Position)]);
        return new()
        {
            Description = description,
            Duration = play.Time,
            Ego = new()
            {
                Class = ego.Definition.Class,
                Length = ego.Definition.Length,
                Width = ego.Definition.Width,
                Height = ego.Definition.Height,
                Centre = new() { X = ego.Definition.Centre.X, Y = ego.Definition.Centre.Y },
                Waypoints = WaypointFitter.Fit(drive, default),
            },
            Targets =
            [
                .. play.Entities.All.Where(entity => entity != ego)
                    .SelectMany(entity => appearances.Where(one => one.Entity == entity).Select(ToTarget)),
            ],
            Obstacles = scenery.Obstacles,
            Markings = scenery.Markings,
            Weather = play.WeatherState.Weather,
        };
    }

    /// <summary>A target appears once, so an entity that comes back does so under a numbered name.</summary>
    private static Target ToTarget(Appearance appearance, int index)
    {
        var definition = appearance.Entity.Definition;
        var waypoints = WaypointFitter.Fit(appearance, definition.Centre);
        return new()
        {
            Id = index == 0 ? definition.Name : $"{definition.Name}#{index + 1}",
            Class = definition.Class,
            Length = definition.Length,
            Width = definition.Width,
            Height = definition.Height,
            Appear = waypoints.Count == 1 ? waypoints[0].Time : null,
            Leave = waypoints.Count == 1 ? waypoints[0].Time : null,
            Waypoints = waypoints,
        };
    }
}
