using Fusim.OpenScenario.Motion;

namespace Fusim.OpenScenario.Playing;

/// <summary>An entity's reference point at one step.</summary>
internal readonly record struct Sample(Vec Position, double Heading, double Speed);

/// <summary>An entity's samples, one for each step, over a time in which it is there without a break.</summary>
internal sealed record Appearance(Entity Entity, int FirstTick, List<Sample> Samples);

/// <summary>Keeps where everything was.</summary>
internal sealed class Recorder(List<Entity> entities)
{
    /// <summary>Metres in one step. A scenario's waypoints can hold no more.</summary>
    private const double LongestJump = 900;

    private readonly Appearance?[] open = new Appearance?[entities.Count];

    public List<Appearance> Appearances { get; } = [];

    /// <summary>The carrier of the sensors, which is recorded even while it is hidden from them.</summary>
    public Entity? Ego { get; set; }

    public void Record(int tick)
    {
        for (int i = 0; i < open.Length; i++)
        {
            var entity = entities[i];
            if (!entity.IsPresent || (entity.IsHidden && entity != Ego))
            {
                open[i] = null;
                continue;
            }

            if (open[i]?.Samples[^1].Position is { } last && (entity.Position - last).Length > LongestJump)
            {
                throw entity.Definition.Element.NotPlayed(
                    Invariant($"a jump of {entity.Name} by over {LongestJump} m, at {tick * Play.Step:0.##} s,"));
            }

            if (open[i] is null)
                Appearances.Add(open[i] = new(entity, tick, []));
            open[i]!.Samples.Add(new(entity.Position, entity.Heading, entity.Speed));
        }
    }
}
