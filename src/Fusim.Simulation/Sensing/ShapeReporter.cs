using Fusim.Fusion;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Randomness;

namespace Fusim.Simulation.Sensing;

/// <summary>Describes an echo's class and extent, in the sensor's frame.</summary>
internal sealed class ShapeReporter(ScenarioSensor sensor, long seed, Viewpoint view)
{
    /// <summary>A false echo is given one of these, or the lack of a shape would give it away.</summary>
    private static readonly string[] FalseClasses = ["car", "car", "pedestrian", "cyclist"];

    private readonly RandomStream stream = new(seed, sensor.Id, "shape"), mistakes = new(seed, sensor.Id, "class");
    private readonly ShapeOutput output = sensor.Shape ?? new();

    /// <summary>Null for a sensor that says nothing of shapes.</summary>
    public static ShapeReporter? For(ScenarioSensor sensor, long seed, Viewpoint view) =>
        sensor.Shape is null && sensor.TruePoint != ReportedPoint.VisibleBox ? null : new(sensor, seed, view);

    /// <summary>An echo's exact box in a camera's image; null if it has none.</summary>
    public ImageBox? ImageBoxOf(in Echo echo) => echo.Seen?.Box ?? ImageBoxes.Of(view, Invent(echo).Footprint);

    /// <param name="echo">What is reported.</param>
    /// <param name="scan">Selects the random numbers.</param>
    /// <param name="error">The error of the reported position, which the outer points share.</param>
    /// <param name="image">The box that a camera has measured, if it gives boxes.</param>
    public ObjectShape? Describe(in Echo echo, long scan, Vec error, ImageBox? image)
    {
        var (objectClass, footprint) = echo.Body is { } body ? (body.Class, view.FootprintOf(body)) : Invent(echo);
        string? named = output.Class ? Name(objectClass, scan, echo.Body?.Key ?? echo.Key) : null;
        if (image is not null)
            return new() { Class = named, Box = image };
        if (sensor.TruePoint == ReportedPoint.VisibleBox)
            return FittedBox(echo.Seen, named, stream.At(scan, echo.Key));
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

    private static string Similar(string objectClass) => objectClass.ToLowerInvariant() switch
    {
        "car" => "van",
        "van" or "bus" => "truck",
        "truck" => "bus",
        "pedestrian" or "motorcycle" => "cyclist",
        "cyclist" or "child" or "animal" => "pedestrian",
        _ => "car",
    };

    private string Name(string objectClass, long scan, ulong key) =>
        mistakes.At((long)(scan / sensor.RateHz), key).Chance(output.WrongClassProbability) ? Similar(objectClass) : objectClass;

    /// <summary>A fitted box has no front, so its yaw is within ±90°. A false one is small, and lies any way round.</summary>
    private ObjectShape FittedBox(ObjectShape? exact, string? named, Draws draws)
    {
        double yaw = (exact?.Yaw ?? draws.Between(0, Math.PI)) + (output.YawSigma * draws.Gaussian());
        double along = Vary(exact?.Length ?? draws.Between(0.2, 2), ref draws);
        double across = Vary(exact?.Width ?? draws.Between(0.1, 1), ref draws);
        return new()
        {
            Class = named,
            Yaw = Math.IEEERemainder(along >= across ? yaw : yaw + (Math.PI / 2), Math.PI),
            Length = Math.Max(along, across),
            Width = Math.Min(along, across),
            Height = output.Outline == OutlineKind.Box ? Vary(exact?.Height ?? draws.Between(0.5, 2), ref draws) : null,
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
