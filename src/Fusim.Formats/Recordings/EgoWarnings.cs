using Fusim.Fusion;
using static System.FormattableString;

namespace Fusim.Formats.Recordings;

/// <summary>Finds rows of ego.csv that no vehicle would give: a yaw or a position of another convention, or a hole in a bend.</summary>
internal sealed class EgoWarnings
{
    /// <summary>In metres: the least travel that counts as evidence, and the distance between the poses that are compared.</summary>
    private const double LeastTravel = 10, Baseline = 2;

    /// <summary>
    /// A gap is reported if it lasts more than this many seconds, and the ego turns by more than this many radians in it.
    /// </summary>
    private const double LongGap = 2, Bend = 0.2;

    private EgoState? previous, anchor;
    private double bySpeed, byPose, travelled, across;
    private (double Seconds, long Line) gap;

    /// <summary>The mean sine of the angle between the yaw and the way travelled; zero without enough travel.</summary>
    public double Slip => travelled > LeastTravel ? across / travelled : 0;

    public void Add(in EgoState state, long line)
    {
        if (previous is { } before && state.Time.SecondsSince(before.Time) is > 0 and var seconds)
        {
            double driven = Math.Abs(state.Speed + before.Speed) / 2 * seconds;
            bool posed = state.HasPose && before.HasPose;
            double moved = posed ? double.Hypot(state.X - before.X, state.Y - before.Y) : driven;
            double turn = posed ? Turn(before, state) : (state.YawRate - before.YawRate) * seconds;
            if (posed && !double.IsNaN(driven))
                (bySpeed, byPose) = (bySpeed + driven, byPose + moved);
            bool bends = Math.Abs(turn) > Bend || (posed && Across(before, state) > Baseline + (0.02 * moved));
            if (seconds > Math.Max(LongGap, gap.Seconds) && moved > LeastTravel && bends)
                gap = (seconds, line);
            if (seconds > LongGap && Math.Abs(turn) > Bend)
                anchor = null;
        }
        else
        {
            anchor = null;
        }

        previous = state;
        if (state.HasPose)
            AddPose(state);
    }

    /// <summary>A warning of the likeliest mistake, or null. Only one is given, since one mistake trips the other checks too.</summary>
    public string? Find(TimeSurvey times, string file)
    {
        string travel = Invariant($"speed and time give {bySpeed:0} m of travel, but x and y give {byPose:0.###}");
        if (times.Span > FileLimits.RecordingDays * 86_400)
            return $"the time {times.Outlier.Time} s at line {times.Outlier.Line} is far from the others. Mend that row.";
        if (bySpeed > LeastTravel && byPose < bySpeed / 100)
            return $"{travel}. If they are longitude and latitude, pass --column longitude={file}:x --column latitude={file}:y.";
        if (Slip > 0.3)
        {
            return "yaw does not point along the way travelled. It must turn anticlockwise from the x axis: " +
                $"for a compass heading, with x east and y north, pass --column compass={file}:yaw (compass_rad for radians).";
        }

        // Between rows that are out of order, a gap may be filled further on.
        return gap.Seconds > 0 && times.Disorder == 0
            ? Invariant($"there is no row for {gap.Seconds:0.#} s before line {gap.Line}, while the ego turns, so its path there ") +
                "is a guess. Fill the gap, or split the recording at it."
            : null;
    }

    private static double Turn(in EgoState from, in EgoState to) => Math.IEEERemainder(to.Yaw - from.Yaw, Math.Tau);

    /// <summary>Metres moved sideways. The chord of an arc points along the mean yaw, forwards or in reverse.</summary>
    private static double Across(in EgoState from, in EgoState to)
    {
        var (sin, cos) = Math.SinCos(from.Yaw + (Turn(from, to) / 2));
        return Math.Abs(((to.Y - from.Y) * cos) - ((to.X - from.X) * sin));
    }

    private void AddPose(in EgoState state)
    {
        var from = anchor ??= state;
        double distance = double.Hypot(state.X - from.X, state.Y - from.Y);
        if (distance < Baseline)
            return;

        // A position may wander while the vehicle stands.
        if (state.Speed != 0)
            (travelled, across) = (travelled + distance, across + Across(from, state));
        anchor = state;
    }
}
