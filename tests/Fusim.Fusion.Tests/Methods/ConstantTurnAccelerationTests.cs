using System.Numerics;
using Fusim.Fusion.Motion;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Tests.Support;

namespace Fusim.Fusion.Tests.Methods;

public class ConstantTurnAccelerationTests
{
    private static readonly ConstantTurnAcceleration Model = new(new());

    [Test]
    public void Its_Jacobian_equals_finite_differences(
        [Values(-0.1, 0.02, 0.25, 2)] double dt, [Values(0, 1e-7, 0.3, -2)] double yawRate, [Values(0, 0.4, 30)] double speed)
    {
        Vec x = Dense.Of(3, 4, -0.8 * speed, 0.6 * speed, yawRate, -4);
        StateMatrix columns = default;
        Model.Linearise(Dense.Spread(x), dt, ref columns);

        Matrix analytic = Matrix.Build.Dense(6, 6, (i, j) => columns[j][i][0]);
        Assert.That((analytic - Dense.Jacobian(at => Advance(at, dt), x)).InfinityNorm(), Is.LessThan(1e-8));
    }

    [Test]
    public void It_equals_the_integral_of_speed_and_heading([Values(0, 0.01, -0.39, 3)] double yawRate)
    {
        const double Dt = 0.5, Speed = 20, Heading = 2.5, Acceleration = -4;
        double acting = Acceleration * Speed / Math.Sqrt(Speed * Speed + ConstantTurnAcceleration.Softening);
        Complex Velocity(double t) => Complex.FromPolarCoordinates(Speed + acting * t, Heading + yawRate * t);
        Complex travel = MathNet.Numerics.Integration.GaussLegendreRule.ContourIntegrate(Velocity, 0, Dt, 16);

        Vec next = Advance(Dense.Of(3, 4, Velocity(0).Real, Velocity(0).Imaginary, yawRate, Acceleration), Dt);

        Vec expected = Dense.Of(3 + travel.Real, 4 + travel.Imaginary, Velocity(Dt).Real, Velocity(Dt).Imaginary, yawRate, Acceleration);
        Assert.That((next - expected).InfinityNorm(), Is.LessThan(1e-10));
    }

    [Test]
    public void It_follows_a_braking_car_better_than_constant_turn(
        [Values(FilterKind.Ekf, FilterKind.Ukf, FilterKind.Information)] FilterKind filter)
    {
        var world = new World(Rigs.Lidar) { Duration = 6, Objects = [t => new Complex(10 + 30 * t - 2 * t * t, 5)] };
        var options = TrackerOptions.Named("racing-ekf") with { Filter = filter, ProcessNoise = new() { Acceleration = 1, Jerk = 1.5 } };
        double Lag(MotionKind motion) => world.Track(options with { Motion = motion }).Frames
            .Where(frame => frame.Time.Seconds >= 2).Average(frame => frame.Tracks[0].Vx - (30 - 4 * frame.Time.Seconds));

        Assert.That(Math.Abs(Lag(MotionKind.Ctra)), Is.LessThan(0.1));
        Assert.That(Lag(MotionKind.Ctrv), Is.GreaterThan(0.5));
    }

    private static Vec Advance(Vec x, double dt)
    {
        Model.Advance(Dense.Spread(x), dt, out State next);
        return Dense.Read(next, 0, 6);
    }
}
