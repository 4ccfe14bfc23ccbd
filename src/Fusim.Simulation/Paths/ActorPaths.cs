namespace Fusim.Simulation.Paths;

/// <summary>Builds the path that an actor describes.</summary>
internal static class ActorPaths
{
    /// <summary>The path in the coordinates that it is written in: the road's or the world's.</summary>
    public static IPath AsWritten(Actor actor, double startTime) => actor.Waypoints switch
    {
        [var only] => new Steady(only),
        { } points => new WaypointPath(points, canReverse: !Dimensions.Walks(actor.Class)),
        null => new ManoeuvrePath(actor.Start ?? new(), actor.Manoeuvres ?? [], startTime),
    };

    public static IPath InWorld(IPath asWritten, Actor actor, RoadFrame? road) => actor.OnRoad ? new OnRoad(asWritten, road!) : asWritten;

    private sealed class Steady(Waypoint point) : IPath
    {
        private readonly Movement movement = new(
            new(point.X, point.Y),
            new(point.Vx ?? 0, point.Vy ?? 0),
            point.YawDeg is { } degrees ? Vec.FromDegrees(degrees) : new Vec(point.Vx ?? 0, point.Vy ?? 0).Unit);

        public Movement At(double time) => movement.Coast(time - point.Time);
    }

    private sealed class OnRoad(IPath path, RoadFrame road) : IPath
    {
        public Movement At(double time) => road.ToWorld(path.At(time));
    }
}
