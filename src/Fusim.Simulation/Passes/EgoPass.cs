using Fusim.Fusion;
using Fusim.Simulation.Randomness;
using Fusim.Simulation.Sensing;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation.Passes;

/// <summary>The ego's states, from time 0 until the last scan has arrived; none for a roadside unit.</summary>
internal static class EgoPass
{
    public static IEnumerable<EgoState> True(RunSetup setup)
    {
        if (setup.Scenario.Ego is not { } ego)
            yield break;
        var world = new World(setup);
        double rateHz = (ego.Odometry ?? new()).RateHz, end = setup.Scenario.Duration + setup.Scenario.Sensors.Max(Scanner.LongestDelay);
        for (long row = 0, last = (long)Math.Ceiling(end * rateHz); row <= last; row++)
        {
            var time = Ticks.Round(row / rateHz);
            var movement = setup.ToTruthFrame(world.EgoAt(time.Seconds), time.Seconds);
            yield return new(time, movement.Position.X, movement.Position.Y, movement.Heading.Angle, movement.Speed, movement.YawRate);
        }
    }

    public static IEnumerable<EgoState> Measured(RunSetup setup, IEnumerable<EgoState> trueEgo)
    {
        if (setup.Scenario.Ego?.Odometry is not { } odometry)
            return trueEgo;
        var stream = new RandomStream(setup.Seed, "", "odometry");
        var states = trueEgo.Select(state => Measure(state, odometry, stream.At(state.Time.Nanoseconds)));
        return odometry.Mistakes is { } mistakes ? EgoMistakeInjector.Apply(states, mistakes) : states;
    }

    /// <summary>What the rig says of the odometry: what the scenario states, and otherwise the true sizes of its errors.</summary>
    public static OdometryNoise? Stated(Scenario scenario)
    {
        var stated = scenario.StatedOdometry;
        if (scenario.Ego?.Odometry is not { } real)
            return stated;
        double? OfPose(double sigma) => real.Pose && sigma > 0 ? sigma : null;
        return new()
        {
            PositionSigma = stated?.PositionSigma ?? OfPose(real.PositionSigma),
            YawSigma = stated?.YawSigma ?? OfPose(real.YawSigma),
            SpeedScaleSigma = stated?.SpeedScaleSigma ?? Math.Round(Math.Abs(real.SpeedScale - 1), 12),
            YawRateBiasSigma = stated?.YawRateBiasSigma ?? Math.Abs(real.YawRateBias),
        };
    }

    private static EgoState Measure(in EgoState state, Odometry odometry, Draws draws)
    {
        double speed = (state.Speed * odometry.SpeedScale) + odometry.SpeedBias + (odometry.SpeedSigma * draws.Gaussian());
        double yawRate = state.YawRate + odometry.YawRateBias + (odometry.YawRateSigma * draws.Gaussian());
        if (!odometry.Pose)
            return EgoState.FromOdometry(state.Time, speed, yawRate);
        return new(
            state.Time,
            state.X + (odometry.PositionSigma * draws.Gaussian()),
            state.Y + (odometry.PositionSigma * draws.Gaussian()),
            Math.IEEERemainder(state.Yaw + (odometry.YawSigma * draws.Gaussian()), Math.Tau),
            speed,
            yawRate);
    }
}
