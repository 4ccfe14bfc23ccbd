namespace Fusim.Fusion.Ego;

/// <summary>What is wrong with the ego's states. A factor is what the stated value is multiplied by; zero if none mends it.</summary>
internal readonly record struct EgoMistakes(double SpeedFactor, double YawRateFactor)
{
    public static EgoMistakes None => new(1, 1);

    /// <summary>Whether the speed's sign does not show which way the ego moves.</summary>
    public bool IsUnsigned { get; init; }

    /// <summary>What the speed must be multiplied by beyond its unit, to two decimals, if that is too much for a sound odometer.</summary>
    public double? SpeedScale { get; init; }

    /// <summary>Whether the yaw does not point the way travelled.</summary>
    public bool HasWrongYaw { get; init; }

    /// <summary>Whether x and y are in a unit far from metres, such as degrees of longitude.</summary>
    public bool HasWrongPosition { get; init; }
}

/// <summary>
/// Checks position, yaw, speed and yaw rate against each other over stretches of the path. The path gives a distance to compare with the
/// speed, and a course that decides between the yaw and the yaw rate.
/// </summary>
internal sealed class EgoConsistency
{
    // A stretch lasts between these seconds, and ends once it is so many metres long, plus so many sigmas of the position's noise.
    private const double LeastSeconds = 0.39, MostSeconds = 4, LeastMetres = 0.4, NoiseSigmas = 20;

    // Two distances or turns disagree if they differ by this share of the greater, and turns also by so many radians.
    private const double DistanceShare = 0.22, TurnShare = 0.4, LeastTurn = 0.04;

    // Radians between yaw and course. A car slips by less than the first, and by less than the second on a path that bends by less than
    // the last in each metre. A yaw within the third is right.
    private const double MostSlip = 0.5, StraightSlip = 0.06, RightSlip = 0.04, StraightCurvature = 0.003;

    // The m/s from which the ego is not manoeuvring, and so neither reverses nor crabs, and the error of scale that is a fault.
    private const double Cruising = 7, MostScaleError = 0.035;

    // The share of the turns so far that each stretch keeps, and the ratio of distances beyond which the position is not in metres.
    private const double TurnMemory = 0.8, AbsurdRatio = 50;

    // km/h, mph and knots; and a reversed rate and degrees a second.
    private static readonly double[] SpeedUnits = [1, 1 / 3.6, 0.44704, 0.51444], TurnUnits = [1, -1, Math.PI / 180, -Math.PI / 180];

    private EgoState start, last;
    private bool hasStart;
    private double distance, rateTurn, yawTurn;
    private (double Course, double ByRate, double ByYaw)? before;
    private (double ByCourse, double ByRate, double ByYaw) turns;
    private SpeedScale scale = new();
    private int wrongSpeeds, slips, rightYaws, wrongWay, rightSigns;

    public EgoMistakes Mistakes { get; private set; } = EgoMistakes.None;

    /// <summary>Multiplies the speed, after the factor for its unit.</summary>
    public double SpeedScale => scale.Factor;

    /// <summary>Takes every state as it was given.</summary>
    public void Add(in EgoState state, double dt) =>
        (distance, rateTurn, last) = (
            distance + dt * (state.Speed + last.Speed) / 2,
            rateTurn + dt * (state.YawRate + last.YawRate) / 2,
            last with { Speed = state.Speed, YawRate = state.YawRate });

    /// <summary>Takes the same state again if it has a new pose.</summary>
    /// <param name="fix">The state.</param>
    /// <param name="hasJumped">Whether the pose has jumped, so that the stretch says nothing.</param>
    /// <param name="variance">The noise of its position.</param>
    /// <returns>The heading that the ego had in the middle of a stretch that this fix ends, by its course.</returns>
    public (Timestamp Time, double Heading)? AddFix(in EgoState fix, bool hasJumped, double variance)
    {
        (yawTurn, last) = (yawTurn + Wrap(fix.Yaw - last.Yaw), fix);
        double seconds = fix.Time.SecondsSince(start.Time), x = fix.X - start.X, y = fix.Y - start.Y;
        (Timestamp, double)? heading = null;
        if (!hasStart || hasJumped || seconds > MostSeconds)
        {
            before = null;
        }
        else if (seconds >= LeastSeconds && Math.Sqrt(x * x + y * y) is var chord
            && Math.Max(chord, Math.Abs(distance * Mistakes.SpeedFactor)) > LeastMetres + NoiseSigmas * Math.Sqrt(variance))
        {
            double course = Math.Atan2(y, x), slip = Wrap(course - start.Yaw - yawTurn / 2);
            bool cruises = chord > Cruising * seconds && distance > 0;
            JudgeSpeed(chord, Math.Abs(fix.Speed) - Math.Abs(start.Speed), variance);
            JudgeSign(cruises ? 1 : Math.Cos(slip));
            bool isStraight = cruises && Math.Abs(yawTurn) < StraightCurvature * chord;
            double mostSlip = isStraight ? StraightSlip + 3 * Math.Sqrt(variance) / chord : MostSlip;
            if (wrongSpeeds <= 0 || chord > LeastMetres)
                JudgeTurn(course, cruises ? slip : Math.IEEERemainder(slip, Math.PI), mostSlip);
            heading = (start.Time.AddSeconds(seconds / 2), distance < 0 ? course + Math.PI : course);
        }
        else
        {
            return null;
        }
        (start, hasStart, distance, rateTurn, yawTurn) = (fix, true, 0, 0, 0);
        return heading;
    }

    private static bool Agree(double a, double b, double share, double slack = 0) =>
        Math.Abs(a - b) <= share * Math.Max(Math.Abs(a), Math.Abs(b)) + slack;

    // The unit that brings a stated amount nearest to the true one; zero if none comes near.
    private static double Unit(double[] units, double stated, double actual, double share)
    {
        double best = 0;
        foreach (double unit in units)
            best = Math.Abs(unit * stated - actual) < Math.Abs(best * stated - actual) ? unit : best;
        return Agree(best * stated, actual, share) ? best : 0;
    }

    private void JudgeSpeed(double chord, double speedChange, double variance)
    {
        // A chord is shorter than its arc.
        double stated = Math.Abs(distance), arc = chord * (1 + Math.Min(Math.Min(yawTurn * yawTurn, rateTurn * rateTurn), 2) / 24);
        double factor = Agree(stated, arc, DistanceShare) ? 1 : Unit(SpeedUnits, stated, arc, 0.05), unit = Mistakes.SpeedFactor;
        bool isAbsurd = stated > LeastMetres && (arc > AbsurdRatio * stated || stated > AbsurdRatio * arc);

        // A speed that is a little late disagrees as the ego moves off, so it takes a few stretches, or two far out.
        wrongSpeeds = factor == Mistakes.SpeedFactor && !isAbsurd ? 0 : wrongSpeeds + (factor != 0 || isAbsurd ? 2 : 1);
        if (wrongSpeeds >= 4 || (Mistakes.HasWrongPosition && !isAbsurd))
            Mistakes = Mistakes with { SpeedFactor = isAbsurd ? 1 : factor, HasWrongPosition = isAbsurd };
        if (Mistakes.SpeedFactor != unit)
            scale = new();
        else if (factor == unit && unit != 0 && !isAbsurd)
            scale.Add(unit * stated, arc, unit * speedChange, variance);
        bool isFaulty = Math.Abs(scale.Factor - 1) > MostScaleError * (Mistakes.SpeedScale is null ? 1 : 0.7);
        Mistakes = Mistakes with { SpeedScale = isFaulty ? Math.Round(scale.Factor, 2) : null };
    }

    // Only driving the same way again can show that the sign has been mended.
    private void JudgeSign(double forward)
    {
        if (Mistakes.HasWrongPosition || Mistakes.HasWrongYaw || Math.Abs(distance) <= LeastMetres
            || Math.Abs(forward) <= Math.Cos(MostSlip))
            return;
        if (Math.Sign(forward) != Math.Sign(distance))
            (wrongWay, rightSigns) = (Math.Sign(forward), 0);
        else if (Math.Sign(forward) == wrongWay && ++rightSigns >= 4)
            wrongWay = 0;
        Mistakes = Mistakes with { IsUnsigned = wrongWay != 0 };
    }

    private void JudgeTurn(double course, double slip, double mostSlip)
    {
        if (before is var (lastCourse, byRate, byYaw))
        {
            // The course is that of a stretch's middle, so the other two are taken from middle to middle as well.
            turns = (
                TurnMemory * turns.ByCourse + Math.IEEERemainder(course - lastCourse, Math.PI),
                TurnMemory * turns.ByRate + (rateTurn + byRate) / 2,
                TurnMemory * turns.ByYaw + (yawTurn + byYaw) / 2);
        }
        before = (course, rateTurn, yawTurn);
        double rate = turns.ByRate * Mistakes.YawRateFactor;
        bool turnsAgree = Agree(turns.ByRate, turns.ByYaw, TurnShare, LeastTurn);
        bool blamesYaw = !turnsAgree && !Agree(turns.ByCourse, turns.ByYaw, TurnShare, LeastTurn)
            && Math.Abs(turns.ByCourse - turns.ByRate) < Math.Abs(turns.ByCourse - turns.ByYaw);
        slips = Math.Abs(slip) > MostSlip ? slips + 3 : Math.Abs(slip) > mostSlip ? slips + 2 : 0;
        rightYaws = Math.Abs(slip) < RightSlip && !blamesYaw ? rightYaws + 1 : 0;
        if (blamesYaw || slips >= 6)
            (Mistakes, wrongWay) = (Mistakes with { HasWrongYaw = true, IsUnsigned = false }, 0);
        else if (rightYaws >= 8)
            Mistakes = Mistakes with { HasWrongYaw = false };

        double actual = Mistakes.HasWrongYaw ? turns.ByCourse : turns.ByYaw;
        bool isClear = Math.Abs(actual) > 2 * LeastTurn;
        if (!Agree(rate, actual, TurnShare, LeastTurn) || (isClear && Mistakes.YawRateFactor == 0))
            Mistakes = Mistakes with { YawRateFactor = Unit(TurnUnits, turns.ByRate, actual, TurnShare / 2) };
    }
}
