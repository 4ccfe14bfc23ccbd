using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Ego;

/// <summary>
/// Treats the ego's states as measurements. It uses the parts that agree with each other, bridges a pose that is held or missing by dead
/// reckoning, smooths one that is noisy, and hands a jump to the tracking frame. States that are sound pass through unchanged.
/// </summary>
internal sealed class EgoEstimator(TrackerOptions options, OdometryNoise? stated, EgoHistory history)
{
    // A pose that stays exactly the same at this speed in m/s is held. It is a fault once it has fallen so many metres behind.
    private const double LeastSpeed = 0.5, HeldMetres = 0.5;

    // What one step may leave unexplained: metres and radians, a share of the step, and accelerations in m/s² and rad/s².
    private const double StepMetres = 0.2, StepRadians = 0.008, StepShare = 0.15, Acceleration = 4, YawAcceleration = 2;

    // A speed that changes by more than this many m/s, plus a vehicle's greatest m/s², is held for at most so many seconds.
    private const double SpeedStep = 3, HardestAcceleration = 20, LongestGlitch = 0.25;

    // The odometry's lasting errors, where the rig states none: a share of the speed, and rad/s.
    private const double UsualScaleSigma = 0.005, UsualBiasSigma = 0.0005;

    // The seconds over which rates are taken from the pose, and the share of a heading's error that one stretch of course mends.
    private const double RateSeconds = 0.12, CourseGain = 0.7;

    private readonly bool checks = options.Health.Enabled, corrects = options.Health is { Enabled: true, Discount: true };
    private readonly EgoLowPass? lowPass = options.EgoLowPassSeconds > 0 ? new(options.EgoLowPassSeconds) : null;
    private readonly double scaleSigma = stated?.SpeedScaleSigma ?? UsualScaleSigma, biasSigma = stated?.YawRateBiasSigma ?? UsualBiasSigma;
    private readonly double? positionSigma = stated?.PositionSigma, yawSigma = stated?.YawSigma;
    private readonly EgoConsistency consistency = new();
    private PoseScatter positions = new(0.02), yaws = new(3e-4);
    private Standstill standstill = new();
    private Drift drift;

    // The last state as it was given, the last that had a new pose, and the estimate in the world.
    private EgoState given, fix, world;
    private bool hasState, hasFix;
    private (double X, double Y, double Yaw) disbelieved;
    private double travelled, turned, poseSpeed, poseYawRate, glitchSeconds, positionGain = 1, yawGain = 1;

    public TrackingFrame Frame { get; } = new();

    public EgoMistakes Mistakes => consistency.Mistakes;

    /// <summary>Whether the last state repeated a pose that the ego had long left.</summary>
    public bool IsHeld { get; private set; }

    /// <summary>The metres and radians by which the last state's pose jumped, if it did.</summary>
    public (double Metres, double Radians)? Jump { get; private set; }

    /// <summary>Whether the ego's own error adds anything to a track's.</summary>
    public bool IsUncertain => !drift.IsEmpty || positionSigma > 0 || yawSigma > 0 || positions.Variance + yaws.Variance > 0;

    /// <exception cref="ArgumentException">It is not finite, or out of order. Nothing changes.</exception>
    public void Add(in EgoState state)
    {
        history.Check(state);
        double dt = hasState ? state.Time.SecondsSince(given.Time) : 0;
        consistency.Add(state, dt);
        var (speed, yawRate) = Rates(state, dt);
        bool stands = !state.HasPose && standstill.Add(dt, speed, yawRate, biasSigma);
        (speed, yawRate) = stands ? (0, 0) : (speed, yawRate);
        EgoState between = world with { Speed = (world.Speed + speed) / 2, YawRate = (world.YawRate + yawRate) / 2 };
        EgoState predicted = hasState ? EgoHistory.AlongArc(between, state.Time) : new(state.Time, 0, 0, 0, 0, 0);
        (travelled, turned) = (travelled + Math.Abs(between.Speed) * dt, turned + Math.Abs(between.YawRate) * dt);
        drift.Add(stands ? 0 : dt, predicted.X - world.X, predicted.Y - world.Y);
        world = predicted with { Speed = speed, YawRate = yawRate };

        bool isRepeat = hasFix && state.X == fix.X && state.Y == fix.Y && Math.Abs(speed) > LeastSpeed && checks;
        (IsHeld, Jump) = (isRepeat && travelled > HeldMetres, null);
        if (state.HasPose && !isRepeat)
            Correct(state);
        (given, hasState) = (state, true);
        EgoState used = corrects ? Frame.FromWorld(world) : state;
        history.Add(lowPass?.Smooth(used) ?? used);
    }

    /// <summary>What the ego's own error adds to the covariance of a place at an offset from it, along the world's axes.</summary>
    public Symmetric2 Covariance(double x, double y)
    {
        // Smoothing leaves K / 2 of white noise, and about half as much again is the lag that it brings.
        double position = Math.Max(0.75 * positionGain * positions.Variance / 2, Unseen(positionSigma, positions.Variance / 2));
        double yaw = Math.Max(0.75 * yawGain * yaws.Variance, Unseen(yawSigma, yaws.Variance));
        return new Symmetric2(position, 0, position) + yaw * Symmetric2.Outer(-y, x) + drift.Covariance(x, y, scaleSigma, biasSigma);
    }

    // The part of a stated error that does not show as scatter lasts, and cannot be smoothed away.
    private static double Unseen(double? sigma, double scatter) => (sigma * sigma ?? 0) - scatter;

    private (double Speed, double YawRate) Rates(in EgoState state, double dt)
    {
        EgoMistakes mistakes = Mistakes;
        double speed = mistakes.SpeedFactor == 0 ? poseSpeed : mistakes.SpeedFactor * consistency.SpeedScale * state.Speed;
        speed = mistakes.IsUnsigned ? Math.CopySign(speed, poseSpeed) : speed;

        // A speed that was worked out from the pose leaps when the pose does.
        bool leaps = hasFix && state.HasPose && Math.Abs(speed - world.Speed) > SpeedStep + HardestAcceleration * dt;
        glitchSeconds = leaps ? glitchSeconds + dt : 0;
        return (
            leaps && glitchSeconds < LongestGlitch ? world.Speed : speed,
            mistakes.YawRateFactor == 0 ? poseYawRate : mistakes.YawRateFactor * state.YawRate);
    }

    private void Correct(in EgoState state)
    {
        double seconds = state.Time.SecondsSince(fix.Time);
        bool trustsYaw = !Mistakes.HasWrongYaw;
        (double x, double y, double yaw) = (state.X - world.X, state.Y - world.Y, trustsYaw ? Wrap(state.Yaw - world.Yaw) : 0);
        bool jumps = hasState && !hasFix;
        if (hasFix && seconds > 0 && checks && !Mistakes.HasWrongPosition)
        {
            // What the last fix was not believed in is taken off, which leaves the pose's own step.
            jumps = positions.Add(x - disbelieved.X, y - disbelieved.Y,
                StepMetres + StepShare * travelled + Acceleration * seconds * seconds)
                | yaws.Add(yaw - disbelieved.Yaw, 0, StepRadians + StepShare * turned + YawAcceleration * seconds * seconds);
            Jump = jumps && given.HasPose ? (double.Hypot(x, y), Math.Abs(yaw)) : null;
            if (!jumps)
                FollowRates(state, seconds);
        }
        (Timestamp Time, double Heading)? course = checks ? consistency.AddFix(state, jumps, positions.Variance) : null;
        bool smooths = hasFix && !jumps && lowPass is null;
        positionGain = smooths ? positions.Gain(2 * scaleSigma * travelled + 0.05 * seconds) : 1;
        yawGain = smooths ? yaws.Gain(4 * biasSigma * seconds + 0.01 * turned) : 1;
        (fix, hasFix, travelled, turned) = (state, true, 0, 0);
        if (Mistakes.HasWrongPosition)
            return;

        disbelieved = ((1 - positionGain) * x, (1 - positionGain) * y, (1 - yawGain) * yaw);
        EgoState next = world with
        {
            X = state.X - disbelieved.X,
            Y = state.Y - disbelieved.Y,
            Yaw = trustsYaw ? state.Yaw - disbelieved.Yaw : world.Yaw,
        };
        if (jumps && corrects)
            Frame.Follow(world, next);
        (world, drift) = (next, default);
        if (Mistakes.HasWrongYaw && course is var (time, heading))
            Steer(heading + world.YawRate * state.Time.SecondsSince(time));
    }

    // Without a yaw, the heading follows the yaw rate and is drawn to the course. The tracks turn with it.
    private void Steer(double heading)
    {
        double error = Wrap(heading - world.Yaw);
        EgoState next = world with { Yaw = Wrap(world.Yaw + (Math.Abs(error) > 0.1 ? 1 : CourseGain) * error) };
        if (corrects)
            Frame.Follow(world, next);
        world = next;
        poseYawRate += Mistakes.YawRateFactor == 0 && Math.Abs(error) < 0.3 ? error : 0;
    }

    // The speed and yaw rate that the poses alone give.
    private void FollowRates(in EgoState state, double seconds)
    {
        var (sin, cos) = Angle.SinCos(world.Yaw);
        double share = seconds / (seconds + RateSeconds + Math.Sqrt(positions.Variance));
        poseSpeed += share * (((state.X - fix.X) * cos + (state.Y - fix.Y) * sin) / seconds - poseSpeed);
        poseYawRate += Mistakes.HasWrongYaw ? 0 : share * (Wrap(state.Yaw - fix.Yaw) / seconds - poseYawRate);
    }
}
