namespace Fusim.Simulation.Paths;

/// <summary>Manoeuvres, each beginning in the pose and at the speed in which the one before ended.</summary>
internal sealed class ManoeuvrePath : IPath
{
    private const double DefaultAcceleration = 2, DefaultBraking = 3, DefaultLaneChangeSeconds = 4;

    private readonly double[] startTimes;
    private readonly Leg[] legs;
    private readonly Movement first, last;

    public ManoeuvrePath(Start start, IReadOnlyList<Manoeuvre> manoeuvres, double startTime)
    {
        var heading = Vec.FromDegrees(start.YawDeg);
        first = last = new(new(start.X, start.Y), heading * start.MetresPerSecond, heading);
        legs = new Leg[manoeuvres.Count];
        startTimes = new double[manoeuvres.Count + 1];
        startTimes[0] = startTime;
        double speed = start.MetresPerSecond;
        for (int i = 0; i < legs.Length; i++)
        {
            legs[i] = Plan(manoeuvres[i], last, speed);
            startTimes[i + 1] = startTimes[i] + legs[i].Speeds.Duration;
            last = legs[i].At(legs[i].Speeds.Duration);
            speed = legs[i].Speeds.To;
        }
    }

    public static double EndSpeed(Manoeuvre manoeuvre, double speed) =>
        manoeuvre.Speed ?? (manoeuvre.Type == ManoeuvreType.Brake ? 0 : speed);

    public Movement At(double time)
    {
        int leg = Sorted.Floor(startTimes, time);
        if (leg < 0)
            return first.Coast(time - startTimes[0]);
        return leg < legs.Length ? legs[leg].At(time - startTimes[leg]) : last.Coast(time - startTimes[leg]);
    }

    private static Leg Plan(Manoeuvre manoeuvre, in Movement start, double speed)
    {
        double endSpeed = EndSpeed(manoeuvre, speed), meanSpeed = Math.Abs(speed + endSpeed) / 2;
        double? duration = manoeuvre.Duration ?? (manoeuvre.Distance / meanSpeed);
        if (manoeuvre.Type == ManoeuvreType.Turn)
        {
            double angle = double.DegreesToRadians(manoeuvre.AngleDeg!.Value);
            var bend = duration is { } seconds
                ? new Curve().AddBendOfLength(angle, meanSpeed * seconds)
                : new Curve().AddBend(angle, manoeuvre.Radius!.Value);
            return new(start.Position, start.Heading, new(speed, endSpeed, duration ?? (bend.Length / meanSpeed)), bend, 0);
        }

        double rate = manoeuvre.Acceleration ?? (manoeuvre.Type == ManoeuvreType.Brake ? DefaultBraking : DefaultAcceleration);
        duration ??= manoeuvre.Type == ManoeuvreType.ChangeLane ? DefaultLaneChangeSeconds : Math.Abs(endSpeed - speed) / rate;
        return new(start.Position, start.Heading, new(speed, endSpeed, duration.Value), null, manoeuvre.Offset ?? 0);
    }

    private sealed record Leg(Vec Origin, Vec Heading, SpeedProfile Speeds, Curve? Bend, double Offset)
    {
        public Movement At(double time)
        {
            var (distance, speed, acceleration) = Speeds.At(time);
            if (Bend is not null)
            {
                // In reverse the same turn of the heading traces the bend mirrored through its start.
                double gear = Math.Sign(Speeds.Distance);
                var point = Bend.At(gear * distance);
                double yawRate = point.Curvature * gear * speed;
                return new Movement(point.Position * gear, point.Tangent * speed, point.Tangent, yawRate, acceleration)
                    .From(Origin, Heading);
            }

            return Offset == 0
                ? new(Origin + (Heading * distance), Heading * speed, Heading, 0, acceleration)
                : new Sidestep(Speeds.Distance, Offset).At(distance, speed, acceleration).From(Origin, Heading);
        }
    }
}
