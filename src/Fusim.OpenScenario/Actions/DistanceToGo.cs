using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Playing;

namespace Fusim.OpenScenario.Actions;

/// <summary>How far an entity still has to go, along its own course, to come abreast of a position.</summary>
internal sealed class DistanceToGo(Entity entity, Node position, double tolerance, Play play)
{
    /// <summary>
    /// In metres: the step of the look-ahead, how far it searches beyond the straight-line distance, and the largest miss distance that
    /// counts as passing the position.
    /// </summary>
    private const double Stride = 0.5, Horizon = 2000, Near = 15;

    private readonly Vec target = play.Positions.Find(position).Position;
    private (int Version, double Odometer) arrival = (-1, 0);

    public double Tolerance => tolerance;

    public double Distance
    {
        get
        {
            if (arrival.Version != entity.CourseVersion)
                arrival = (entity.CourseVersion, entity.Odometer + LookAhead());
            return arrival.Odometer - entity.Odometer;
        }
    }

    /// <summary>Seconds to go at the present speed; infinite while it stands.</summary>
    public double Time => Distance <= 0 ? 0 : Distance / Math.Abs(entity.Speed);

    public bool HasArrived => Distance <= tolerance + 1e-6;

    private double LookAhead()
    {
        var course = entity.Course.Copy();
        double straight = (target - course.Position).Length;
        (double Miss, double Distance) best = (straight, 0);
        for (double gone = 0; gone < straight + Horizon; gone += Stride)
        {
            play.Spend(10, position.Element);
            var from = course.Position;
            course.Advance(entity.Speed < 0 ? -Stride : Stride);
            var chord = course.Position - from;
            if (chord.LengthSquared == 0)
                break;
            double share = Math.Clamp((target - from).Dot(chord) / chord.LengthSquared, 0, 1);
            double miss = (target - from - (chord * share)).Length;
            if (miss < best.Miss)
                best = (miss, gone + (share * Stride));
            else if (best is { Miss: < Near, Distance: > 0 } && miss > Near)
                break;
        }

        if (best.Miss > Near)
        {
            play.Warn(position.Element,
                $"the way of {entity.Name} does not lead past this place, so its nearest point is taken. Assign a route.");
        }

        return best.Distance;
    }
}
