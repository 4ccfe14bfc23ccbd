using Fusim.Formats.Osi.Wire;
using Fusim.Fusion;

namespace Fusim.Formats.Osi;

/// <summary>A frame on the ground at one moment: its pose, velocity and yaw rate in the world. The default is the world's own.</summary>
internal readonly record struct OsiFrame(double X, double Y, double Yaw, double Vx, double Vy, double YawRate)
{
    public static OsiFrame Of(EgoState ego) =>
        new(ego.X, ego.Y, ego.Yaw, ego.Speed * Math.Cos(ego.Yaw), ego.Speed * Math.Sin(ego.Yaw), ego.YawRate);

    /// <summary>The frame that is fixed to this one, so many metres along its x axis.</summary>
    public OsiFrame Ahead(double metres)
    {
        var (sin, cos) = Math.SinCos(Yaw);
        return new(X + (metres * cos), Y + (metres * sin), Yaw, Vx - (YawRate * metres * sin), Vy + (YawRate * metres * cos), YawRate);
    }

    /// <summary>r = R(-ψ) (q - p).</summary>
    public Vector3d Position(double x, double y, double z)
    {
        var (ahead, left) = Turn(x - X, y - Y);
        return new() { X = ahead, Y = left, Z = z };
    }

    /// <summary>OSI's velocity is the rate of change of the position in this frame: r' = R(-ψ) (q' - p') - ω × r.</summary>
    public Vector3d Velocity(double vx, double vy, Vector3d position)
    {
        var (ahead, left) = Turn(vx - Vx, vy - Vy);
        return new() { X = ahead + (YawRate * position.Y), Y = left - (YawRate * position.X) };
    }

    public double Heading(double yaw) => Math.IEEERemainder(yaw - Yaw, Math.Tau);

    /// <summary>The roots of the diagonal of R(-ψ) P R(ψ).</summary>
    public Vector3d Sigmas(double varX, double covXY, double varY)
    {
        var (sin, cos) = Math.SinCos(Yaw);
        double ahead = (cos * cos * varX) + (2 * sin * cos * covXY) + (sin * sin * varY);
        double left = (sin * sin * varX) - (2 * sin * cos * covXY) + (cos * cos * varY);
        return new() { X = Math.Sqrt(Math.Max(0, ahead)), Y = Math.Sqrt(Math.Max(0, left)) };
    }

    private (double Ahead, double Left) Turn(double x, double y)
    {
        var (sin, cos) = Math.SinCos(Yaw);
        return ((cos * x) + (sin * y), (cos * y) - (sin * x));
    }
}
