using System.Runtime.CompilerServices;

namespace Fusim.Fusion.Sensing;

/// <summary>The ground that a sensor sees, in its own frame: a circle, cut by two side lines and a camera's near and far edges.</summary>
internal sealed class View
{
    // Stands in for an unlimited range where an area is needed.
    private const double NominalRange = 200;

    private readonly Line left = Line.None, right = Line.None;
    private readonly double near = double.NegativeInfinity, far = double.PositiveInfinity;
    private readonly bool isReflex;

    /// <param name="sensor">Whose view it is.</param>
    /// <param name="image">The edges of a camera's rectified image, if they are not those of its own.</param>
    public View(Sensor sensor, ImageBox? image = null)
    {
        Range = sensor.Fov.Range ?? double.PositiveInfinity;
        Width = double.DegreesToRadians(sensor.Fov.AzimuthDeg ?? 360);
        if (sensor is { Type: SensorType.Camera, Intrinsics: { } lens })
        {
            if (image is { } edges)
                lens = lens with { Cx = lens.Cx - edges.Left, Cy = lens.Cy - edges.Top, Width = edges.Width, Height = edges.Height };

            // The image's edges, where depth = x cos + z sin:  0 <= u <= width  and  0 <= v <= height.
            var (sin, cos) = Math.SinCos(double.DegreesToRadians(sensor.Mount.PitchDeg));
            double z = sensor.Mount.Z, pitch = Math.Atan2(sin, cos), beyond = lens.Width - lens.Cx;
            left = Line.Of(lens.Cx * cos, -lens.Fx, lens.Cx * z * sin);
            right = Line.Of(beyond * cos, lens.Fx, beyond * z * sin);
            double bottom = pitch + Math.Atan((lens.Height - lens.Cy) / lens.Fy), top = pitch - Math.Atan(lens.Cy / lens.Fy);
            near = bottom > 0 ? z / Math.Tan(bottom) : 1e9;
            far = top > 0 ? z / Math.Tan(top) : far;
            Width = Math.Atan(lens.Cx / lens.Fx) + Math.Atan(beyond / lens.Fx);
        }
        else if (Width < Math.Tau - 1e-9)
        {
            var (sin, cos) = Math.SinCos(Width / 2);
            (left, right, isReflex) = (new Line(sin, -cos, 0), new Line(sin, cos, 0), Width > Math.PI);
        }

        double reach = Math.Min(double.IsFinite(Range) ? Range : NominalRange, far);
        Area = Math.Max(1, Width / 2 * reach * reach);
    }

    /// <summary>Metres; infinite if unlimited.</summary>
    public double Range { get; }

    /// <summary>The full width in radians.</summary>
    public double Width { get; }

    /// <summary>Square metres, roughly.</summary>
    public double Area { get; }

    /// <summary>How many metres a point is inside the nearest edge; negative outside.</summary>
    [MethodImpl(Inline)]
    public Lanes Margin(Lanes x, Lanes y)
    {
        Lanes a = left.Inside(x, y), b = right.Inside(x, y);
        Lanes margin = Min(All(Range) - Sqrt(Fma(x, x, y * y)), isReflex ? Max(a, b) : Min(a, b));
        return Min(margin, Min(x - All(near), All(far) - x));
    }

    /// <inheritdoc cref="Margin(Lanes, Lanes)"/>
    public double Margin(double x, double y) => Margin(All(x), All(y))[0];

    private readonly record struct Line(double NormalX, double NormalY, double Offset)
    {
        public static Line None => new(0, 0, double.PositiveInfinity);

        public static Line Of(double x, double y, double offset)
        {
            double length = double.Hypot(x, y);
            return new Line(x / length, y / length, offset / length);
        }

        [MethodImpl(Inline)]
        public Lanes Inside(Lanes x, Lanes y) => Fma(x, All(NormalX), Fma(y, All(NormalY), All(Offset)));
    }
}
