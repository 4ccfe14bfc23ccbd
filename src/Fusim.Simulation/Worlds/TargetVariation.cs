using Fusim.Simulation.Paths;
using Fusim.Simulation.Randomness;

namespace Fusim.Simulation.Worlds;

/// <summary>Changes the targets as the seed says, and times their meetings. A draw that leads to a collision is made again.</summary>
internal static class TargetVariation
{
    private const int Attempts = 50;

    /// <summary>The targets in the order given, less those that are absent or found no room.</summary>
    public static IEnumerable<ScriptedTarget> Of(RunSetup setup, ScriptedTarget[] written)
    {
        Variation? VariationOf(ScriptedTarget scripted) => scripted.Target.Vary ?? setup.Scenario.Vary;

        ScriptedTarget[] targets = [.. written.Select(one => VariationOf(one) is null ? MeetingPlanner.Apply(setup, one) : one)];
        if (targets.All(scripted => VariationOf(scripted) is null))
            return targets;
        var clearance = new Clearance(setup);
        foreach (var scripted in targets.Where(scripted => VariationOf(scripted) is null))
            clearance.Add(scripted);
        return [.. targets.Select(one => VariationOf(one) is { } vary ? Place(setup, one, vary, clearance) : one)
            .OfType<ScriptedTarget>()];
    }

    private static ScriptedTarget? Place(RunSetup setup, ScriptedTarget written, Variation vary, Clearance clearance)
    {
        var draws = new RandomStream(setup.Seed, written.Target.Id, "vary").At(0);
        if (!draws.Chance(vary.Presence))
            return null;

        // A target that hits the ego as it is written is meant to, so it is not kept clear of the ego.
        bool avoidsEgo = written.Target.Meet is null && clearance.IsClearOfEgo(written);
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            var scripted = MeetingPlanner.Apply(setup, Draw(setup, written, vary, ref draws));
            if ((!avoidsEgo || clearance.IsClearOfEgo(scripted)) && clearance.TryAdd(scripted))
                return scripted;
        }

        return null;
    }

    private static ScriptedTarget Draw(RunSetup setup, ScriptedTarget written, Variation vary, ref Draws draws)
    {
        var target = vary.Classes is { } classes ? written.Target with { Class = classes[draws.Below(classes.Count)] } : written.Target;
        var size = Dimensions.Of(target).Grown(draws.Between(-vary.Size, vary.Size));
        target = target with { Length = size.Length, Width = size.Width, Height = size.Height };
        var shift = new Vec(draws.Between(-vary.X, vary.X), draws.Between(-vary.Y, vary.Y));
        var path = new VariedPath(
            written.AsWritten, written.Appear, draws.Between(-vary.Time, vary.Time), 1 + draws.Between(-vary.Pace, vary.Pace), shift);

        // A target that is present at the start or the end of the run stays so.
        double appear = written.Appear <= 0 ? written.Appear : path.TimeOf(written.Appear);
        double leave = written.Leave >= setup.Scenario.Duration ? written.Leave : path.TimeOf(written.Leave);
        return new(target, path, ActorPaths.InWorld(path, target, setup.Road), appear, leave);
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
