using System.Runtime.InteropServices;

namespace Fusim.Simulation.Paths;

/// <summary>A spline through two or more waypoints, continued at constant velocity. It stands between two at the same place.</summary>
internal sealed class WaypointPath : IPath
{
    /// <summary>A vehicle that doubles back at less than this speed has changed gear; a faster one has turned.</summary>
    private const double GearChangeSpeed = 0.02;

    /// <summary>Shares of a segment at which its direction is looked at; just inside its ends, where it may be at rest.</summary>
    private static readonly double[] Probes = [1e-6, 0.13, 0.26, 0.38, 0.51, 0.63, 0.76, 0.88, 1 - 1e-6];

    private readonly double[] times;
    private readonly Spline x, y;
    private readonly Spline yaw;
    private readonly bool yawIsGiven;
    private readonly bool[] stands;
    private readonly List<double> gearChanges = [];

    public WaypointPath(IReadOnlyList<Waypoint> points, bool canReverse)
    {
        times = [.. points.Select(point => point.Time)];
        stands = [.. points.Zip(points.Skip(1), (a, b) => (a.X, a.Y) == (b.X, b.Y) && MayRest(a) && MayRest(b))];
        double? Rest(int knot) => (knot > 0 && stands[knot - 1]) || (knot < stands.Length && stands[knot]) ? 0 : null;
        x = new(times, [.. points.Select(point => point.X)], knot => points[knot].Vx ?? Rest(knot));
        y = new(times, [.. points.Select(point => point.Y)], knot => points[knot].Vy ?? Rest(knot));

        yawIsGiven = points[^1].YawDeg is not null;
        double[] yaws = yawIsGiven
            ? [.. points.Select(point => double.DegreesToRadians(point.YawDeg!.Value))]
            : FindHeadings(points[0].YawDeg is { } degrees ? Vec.FromDegrees(degrees) : null, canReverse);
        for (int i = 1; i < yaws.Length; i++)
            yaws[i] = yaws[i - 1] + Math.IEEERemainder(yaws[i] - yaws[i - 1], Math.Tau);
        yaw = new(times, yaws, Rest);
    }

    public Movement At(double time)
    {
        if (time < times[0] || time > times[^1])
        {
            double end = Math.Clamp(time, times[0], times[^1]);
            return At(end).Coast(time - end);
        }

        int segment = Math.Min(Sorted.Floor(times, time), stands.Length - 1);
        var (alongX, alongY) = (x.At(segment, time), y.At(segment, time));
        Vec velocity = new(alongX.Slope, alongY.Slope), acceleration = new(alongX.Bend, alongY.Bend), heading;
        double yawRate = 0;
        if (yawIsGiven || stands[segment])
        {
            (double angle, yawRate, _) = yaw.At(segment, time);
            heading = Vec.FromAngle(angle);
        }
        else if (velocity.LengthSquared > 1e-10)
        {
            heading = velocity.Unit * Gear(time);
            yawRate = velocity.Cross(acceleration) / velocity.LengthSquared;
        }
        else
        {
            // At rest for an instant, it faces as it does a moment nearer the segment's middle.
            double near = time + Math.CopySign(1e-4 * (times[segment + 1] - times[segment]), TimeIn(segment, 0.5) - time);
            heading = Velocity(segment, near).Unit * Gear(near);
        }

        return new(new(alongX.Value, alongY.Value), velocity, heading, yawRate, acceleration.Dot(heading));
    }

    private static bool MayRest(Waypoint point) => (point.Vx ?? 0) == 0 && (point.Vy ?? 0) == 0;

    private double TimeIn(int segment, double share) => double.Lerp(times[segment], times[segment + 1], share);

    private Vec Velocity(int segment, double time) => new(x.At(segment, time).Slope, y.At(segment, time).Slope);

    private double Gear(double time) => Sorted.Floor(CollectionsMarshal.AsSpan(gearChanges), time) % 2 == 0 ? -1 : 1;

    /// <summary>Notes the changes of gear, and gives the heading at each knot, which is what holds while it stands.</summary>
    private double[] FindHeadings(Vec? firstHeading, bool canReverse)
    {
        double[] yaws = new double[times.Length];
        Vec? travel = firstHeading;
        yaws[0] = firstHeading?.Angle ?? 0;
        for (int segment = 0; segment < stands.Length; segment++)
        {
            yaws[segment + 1] = yaws[segment];
            for (int i = 0; i < Probes.Length && !stands[segment]; i++)
            {
                double time = TimeIn(segment, Probes[i]);
                var velocity = Velocity(segment, time);
                if (canReverse && travel?.Dot(velocity) < 0)
                    NoteGearChange(segment, i == 0 ? times[segment] : FindTurnabout(segment, TimeIn(segment, Probes[i - 1]), time));
                yaws[segment + 1] = (velocity * Gear(time)).Angle;
                if (i == 0)
                {
                    int from = travel is null ? 0 : segment;
                    yaws.AsSpan(from..(segment + 1)).Fill(yaws[segment + 1]);
                }

                travel = velocity;
            }
        }

        return yaws;
    }

    private void NoteGearChange(int segment, double time)
    {
        if (time == times[0] || Velocity(segment, time).Length < GearChangeSpeed)
            gearChanges.Add(time);
    }

    private double FindTurnabout(int segment, double before, double after)
    {
        var travel = Velocity(segment, before);
        for (int i = 0; i < 50; i++)
        {
            double middle = (before + after) / 2;
            (before, after) = Velocity(segment, middle).Dot(travel) > 0 ? (middle, after) : (before, middle);
        }

        return after;
    }
}
