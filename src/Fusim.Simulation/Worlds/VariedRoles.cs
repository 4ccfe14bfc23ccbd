using Fusim.Simulation.Paths;
using Fusim.Simulation.Randomness;

namespace Fusim.Simulation.Worlds;

/// <summary>Changes the targets as the seed says, and times their meetings. A draw that leads to a collision is made again.</summary>
internal static class VariedRoles
{
    private const int Attempts = 50;

    /// <summary>The roles in the order given, less those that are absent or found no room.</summary>
    public static IEnumerable<Role> Of(Stage stage, Role[] written)
    {
        Variation? VariationOf(Role role) => role.Target.Vary ?? stage.Scenario.Vary;

        Role[] roles = [.. written.Select(role => VariationOf(role) is null ? MeetingPlanner.Apply(stage, role) : role)];
        if (roles.All(role => VariationOf(role) is null))
            return roles;
        var clearance = new Clearance(stage);
        foreach (var role in roles.Where(role => VariationOf(role) is null))
            clearance.Add(role);
        return [.. roles.Select(role => VariationOf(role) is { } vary ? Place(stage, role, vary, clearance) : role).OfType<Role>()];
    }

    private static Role? Place(Stage stage, Role written, Variation vary, Clearance clearance)
    {
        var draws = new RandomStream(stage.Seed, written.Target.Id, "vary").At(0);
        if (!draws.Chance(vary.Presence))
            return null;

        // A target that is written to hit the ego is the point of its scenario.
        bool avoidsEgo = written.Target.Meet is null && clearance.IsClearOfEgo(written);
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            var role = MeetingPlanner.Apply(stage, Draw(stage, written, vary, ref draws));
            if ((!avoidsEgo || clearance.IsClearOfEgo(role)) && clearance.TryAdd(role))
                return role;
        }

        return null;
    }

    private static Role Draw(Stage stage, Role written, Variation vary, ref Draws draws)
    {
        var target = vary.Classes is { } classes ? written.Target with { Class = classes[draws.Below(classes.Count)] } : written.Target;
        var size = Dimensions.Of(target).Grown(draws.Between(-vary.Size, vary.Size));
        target = target with { Length = size.Length, Width = size.Width, Height = size.Height };
        var shift = new Vec(draws.Between(-vary.X, vary.X), draws.Between(-vary.Y, vary.Y));
        var path = new VariedPath(
            written.AsWritten, written.Appear, draws.Between(-vary.Time, vary.Time), 1 + draws.Between(-vary.Pace, vary.Pace), shift);

        // One that is there at the start, or at the end, still is.
        double appear = written.Appear <= 0 ? written.Appear : path.TimeOf(written.Appear);
        double leave = written.Leave >= stage.Scenario.Duration ? written.Leave : path.TimeOf(written.Leave);
        return new(target, path, ActorPaths.InWorld(path, target, stage.Road), appear, leave);
    }

    /// <summary>A path that is begun later, gone along at another pace, and moved aside.</summary>
    private sealed class VariedPath(IPath written, double start, double delay, double pace, Vec shift) : IPath
    {
        public double TimeOf(double writtenTime) => start + delay + ((writtenTime - start) / pace);

        public Movement At(double time)
        {
            var (position, velocity, heading, yawRate, acceleration) = written.At(start + ((time - start - delay) * pace));
            return new(position + shift, velocity * pace, heading, yawRate * pace, acceleration * pace * pace);
        }
    }
}
