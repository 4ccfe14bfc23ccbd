using Fusim.Fusion;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Randomness;

namespace Fusim.Simulation.Sensing;

/// <summary>Describes an echo's class and extent, in the sensor's frame.</summary>
internal sealed class ShapeReporter(ScenarioSensor sensor, long seed, Viewpoint view)
{
    /// <summary>A false echo is given one of these, or the lack of a shape would give it away.</summary>
    private static readonly string[] FalseClasses = ["car", "car", "pedestrian", "cyclist"];

    private readonly RandomStream stream = new(seed, sensor.Id, "shape");
    private readonly ShapeOutput output = sensor.Shape!;

    /// <param name="echo">What is reported.</param>
    /// <param name="scan">Selects the random numbers.</param>
    /// <param name="error">The error of the reported position, which the outer points share.</param>
    public ObjectShape? Describe(in Echo echo, long scan, Vec error)
    {
        var (objectClass, footprint) = echo.Body is { } body ? (body.Class, view.FootprintOf(body)) : Invent(echo);
        string? named = output.Class ? objectClass : null;
        if (output.Outline == OutlineKind.None)
            return named is null ? null : new() { Class = named };
        if (output.Outline == OutlineKind.ThreePoints)
        {
            var (right, left) = footprint.Silhouette();
            var shift = echo.Position + error - footprint.Nearest;
            return new() { Class = named, Outline = new(left.X + shift.X, left.Y + shift.Y, right.X + shift.X, right.Y + shift.Y) };
        }

        var draws = stream.At(scan, echo.Key);
        double yaw = footprint.Heading.Angle + (output.YawSigma * draws.Gaussian()) + (draws.Chance(output.FlipProbability) ? Math.PI : 0);
        return new()
        {
            Class = named,
            Yaw = Math.IEEERemainder(yaw, Math.Tau),
            Length = Vary(footprint.Size.Length, ref draws),
            Width = Vary(footprint.Size.Width, ref draws),
            Height = Vary(footprint.Size.Height, ref draws),
        };
    }

    private double Vary(double size, ref Draws draws) => size * Math.Max(1 + (output.SizeSigma * draws.Gaussian()), 0.1);

    private (string Class, Footprint Footprint) Invent(in Echo echo)
    {
        var draws = stream.At(-1, echo.Key);
        string objectClass = FalseClasses[draws.Below(FalseClasses.Length)];
        return (objectClass, new(echo.Position, Vec.FromAngle(draws.Between(0, Math.Tau)), Dimensions.Of(objectClass)));
    }
}
