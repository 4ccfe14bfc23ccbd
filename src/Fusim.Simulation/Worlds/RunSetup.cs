using Fusim.Simulation.Paths;

namespace Fusim.Simulation.Worlds;

/// <summary>A target with its path built, and the span in which it exists.</summary>
internal sealed record ScriptedTarget(Target Target, IPath AsWritten, IPath Path, double Appear, double Leave);

/// <summary>What never changes in a run, and so is shared by every pass over it.</summary>
internal sealed class RunSetup
{
    /// <summary>Where a jump of the ego's pose puts the origin of the frame before it.</summary>
    private readonly Lazy<Movement> jumped;

    public RunSetup(Scenario scenario, long seed)
    {
        (Scenario, Seed) = (scenario, seed);
        if ((scenario.Road ?? (scenario.Traffic is null ? null : new Road())) is { } road)
            Road = new(road);
        Obstacles = [.. scenario.Obstacles.Select(Place)];
        if (scenario.Ego is { HasPath: true } ego)
        {
            EgoAsWritten = ActorPaths.AsWritten(ego, 0);
            EgoPath = ActorPaths.InWorld(EgoAsWritten, ego, Road);
        }

        Targets = [.. TargetVariation.Of(this, [.. scenario.Targets.Select(BuildPath)]).OrderBy(scripted => scripted.Appear)];
        if (scenario.Traffic is not null)
            TrafficLanes = LaneSharing.LeftToTraffic(this);
        if (scenario.Ego?.Odometry is { Pose: false })
            Origin = new World(this).EgoAt(0);
        jumped = new(() => Jump(scenario.Ego!.Odometry!.Mistakes!));
    }

    public Scenario Scenario { get; }

    public long Seed { get; private set; }

    /// <summary>Whether the seed changes who is where, and not only what is measured.</summary>
    public bool IsSeeded => Scenario is not { Traffic: null, Crowd: null, Vary: null } || Scenario.Targets.Any(one => one.Vary is not null);

    public RoadFrame? Road { get; }

    /// <summary>In order of appearance.</summary>
    public ScriptedTarget[] Targets { get; }

    public Body[] Obstacles { get; }

    public IPath? EgoAsWritten { get; }

    public IPath? EgoPath { get; }

    public bool EgoDrivesWithTraffic => Scenario is { Ego.HasPath: false, Traffic: not null };

    public int[] TrafficLanes { get; } = [];

    /// <summary>The frame of the truth. Dead reckoning counts from the ego's first pose, so without a pose the truth does too.</summary>
    public Movement Origin { get; } = Movement.Standing;

    /// <summary>The same paths with another seed. If <see cref="IsSeeded"/>, it must be given its own seed.</summary>
    public RunSetup WithSeed(long seed)
    {
        var copy = (RunSetup)MemberwiseClone();
        copy.Seed = seed;
        return copy;
    }

    /// <summary>A jump of the ego's pose takes the whole world with it, so that nothing moves relative to the ego.</summary>
    public Movement ToTruthFrame(in Movement movement, double time)
    {
        var moved = movement.Into(Origin.Position, Origin.Heading);
        return Scenario.Ego?.Odometry?.Mistakes is { Jump: not null } mistakes && mistakes.AreMadeAt(time)
            ? moved.From(jumped.Value.Position, jumped.Value.Heading)
            : moved;
    }

    // The frame rotates about the ego's pose at the start of the jump, and shifts along the axes of that pose.
    private Movement Jump(EgoMistakes mistakes)
    {
        var (ego, jump) = (new World(this).EgoAt(Math.Max(mistakes.Start, 0)), mistakes.Jump!);
        return Movement.Standing.Into(ego.Position, ego.Heading)
            .From(new(jump.X, jump.Y), Vec.FromDegrees(jump.YawDeg)).From(ego.Position, ego.Heading);
    }

    private static Body Place(Obstacle obstacle) => new("", "", new(obstacle.Length, obstacle.Width, obstacle.Height))
    {
        Movement = new(new(obstacle.X, obstacle.Y), default, Vec.FromDegrees(obstacle.YawDeg)),
    };

    private ScriptedTarget BuildPath(Target target)
    {
        var (appear, leave) = Span(target);
        var asWritten = ActorPaths.AsWritten(target, appear);
        return new(target, asWritten, ActorPaths.InWorld(asWritten, target, Road), appear, leave);
    }

    public static (double Appear, double Leave) Span(Target target) => target.Waypoints is [var first, .., var last]
        ? (target.Appear ?? first.Time, target.Leave ?? last.Time)
        : (target.Appear ?? 0, target.Leave ?? double.PositiveInfinity);
}
