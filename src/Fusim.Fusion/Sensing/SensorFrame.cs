using System.Runtime.CompilerServices;

namespace Fusim.Fusion.Sensing;

/// <summary>A sensor's pose and velocity in the world at one moment.</summary>
internal readonly record struct SensorFrame(double X, double Y, double Yaw, double Cos, double Sin, double Vx, double Vy)
{
    /// <summary>The frame of a mount (metres, radians) on the ego. Its velocity includes the lever arm: v + ω × r.</summary>
    public static SensorFrame On(in EgoState ego, double mountX, double mountY, double mountYaw)
    {
        var (sin, cos) = Angle.SinCos(ego.Yaw);
        double armX = cos * mountX - sin * mountY, armY = sin * mountX + cos * mountY;
        var axis = mountYaw == 0 ? (Sin: sin, Cos: cos) : Angle.SinCos(ego.Yaw + mountYaw);
        (double vx, double vy) = (ego.Speed * cos - ego.YawRate * armY, ego.Speed * sin + ego.YawRate * armX);
        return new SensorFrame(ego.X + armX, ego.Y + armY, ego.Yaw + mountYaw, axis.Cos, axis.Sin, vx, vy);
    }

    [MethodImpl(Inline)]
    public (double X, double Y) ToWorld(double x, double y) => (X + Cos * x - Sin * y, Y + Sin * x + Cos * y);

    [MethodImpl(Inline)]
    public (double X, double Y) ToLocal(double x, double y) => (Cos * (x - X) + Sin * (y - Y), Cos * (y - Y) - Sin * (x - X));

    [MethodImpl(Inline)]
    public (Lanes X, Lanes Y) ToLocal(Lanes x, Lanes y) => AlongAxes(x - All(X), y - All(Y));

    /// <summary>A velocity over ground, as seen from the moving sensor along its axes.</summary>
    [MethodImpl(Inline)]
    public (Lanes X, Lanes Y) ToLocalVelocity(Lanes vx, Lanes vy) => AlongAxes(vx - All(Vx), vy - All(Vy));

    /// <summary>A direction in the world's axes, in the sensor's.</summary>
    public (double X, double Y) TurnToLocal(double x, double y) => (Cos * x + Sin * y, Cos * y - Sin * x);

    /// <summary>A direction in the sensor's axes, in the world's.</summary>
    [MethodImpl(Inline)]
    public (Lanes X, Lanes Y) TurnToWorld(Lanes x, Lanes y) => (Fma(x, All(Cos), y * -Sin), Fma(x, All(Sin), y * Cos));

    [MethodImpl(Inline)]
    private (Lanes X, Lanes Y) AlongAxes(Lanes x, Lanes y) => (Fma(x, All(Cos), y * Sin), Fma(y, All(Cos), x * -Sin));
}
