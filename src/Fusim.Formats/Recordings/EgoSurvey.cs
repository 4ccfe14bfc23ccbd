using Fusim.Formats.Csv;
using Fusim.Formats.Text;
using Fusim.Fusion;
using static System.FormattableString;

namespace Fusim.Formats.Recordings;

/// <summary>A first pass over ego.csv. Its columns say the same thing twice, so they show each other's units.</summary>
internal sealed class EgoSurvey
{
    private const double WrongUnitFactor = 300;

    /// <summary>Metres between the poses that are compared, so that their noise does not pass for travel.</summary>
    private const double Stretch = 2;

    private readonly string path;
    private readonly EgoColumns columns;
    private readonly HeadingCheck heading = new();
    private EgoState first, previous, anchor;
    private double byPose, bySpeed, sinceAnchor, turnSquared, turnByRate, rateSquared;
    private long spinning;

    public EgoSurvey(string path, ReadOptions options)
    {
        this.path = path;
        using var csv = CsvReader.Open(path, EgoColumns.Required, options);
        columns = new EgoColumns(csv);
        var doubts = new EgoDoubts();
        foreach (var state in csv.Rows(columns.Read))
        {
            Times.Add(state.Time, csv.Line);
            Add(state);
            doubts.Add(state, csv.Line);
        }

        if (Times.Rows == 0)
            options.Warn?.Invoke($"{path}: there are no rows, so the rig stands at the origin.");
        CheckUnits();
        if (doubts.Find(Times) is { } doubt)
            options.Warn?.Invoke($"{path}: {doubt}");
    }

    public TimeSurvey Times { get; } = new();

    /// <summary>Whether the table gives both speed and yaw rate, so that neither is taken from the poses.</summary>
    public bool HasRates => columns.Speed.Present && columns.YawRate.Present;

    /// <summary>Refuses an ego that is on another clock than the scans.</summary>
    public void CheckAgainst(TimeSurvey scans, ReadOptions options)
    {
        if (Times.Rows < 2 || scans.Rows == 0)
            return;
        string spans = $"the ego runs from {Times.First} to {Times.Last} s and the detections from {scans.First} to {scans.Last} s";
        double factor = Times.Span / Math.Max(scans.Span, 0.2);
        if (!columns.Time.UnitStated && Times.Step >= 1 && Times.Rows > 2 && factor > WrongUnitFactor)
            throw new InputException(path, $"{TimeText.WrongUnit(spans, factor)}.");
        if (Times.First.SecondsSince(scans.Last) > 10 || scans.First.SecondsSince(Times.Last) > 10
            || (Times.Step < 2e-4 && factor < 1 / WrongUnitFactor))
            throw new InputException(path, $"{spans}. Put both on one clock; a column may name its own unit, as in time_s or time_ms.");
        if (Times.First.SecondsSince(scans.First) > 2 || scans.Last.SecondsSince(Times.Last) > 2)
            options.Warn?.Invoke($"{path}: {spans}; outside its rows the ego's motion is a guess.");
    }

    private void Add(in EgoState state)
    {
        if (Times.Rows == 1)
            first = previous = anchor = state;

        // Six radians a second, or six g across the road.
        if (!state.HasPose && (Math.Abs(state.YawRate) > 6 || Math.Abs(state.YawRate * state.Speed) > 60))
            spinning++;
        double seconds = state.Time.SecondsSince(previous.Time);
        if (state.HasPose && previous.HasPose && seconds > 0)
            Compare(state, seconds);
        else
            (anchor, sinceAnchor) = (state, 0);
        previous = state;
    }

    private void Compare(in EgoState state, double seconds)
    {
        double turn = Math.IEEERemainder(state.Yaw - previous.Yaw, Math.Tau), byRate = (state.YawRate + previous.YawRate) / 2 * seconds;
        (turnSquared, turnByRate, rateSquared) =
            (turnSquared + (turn * turn), turnByRate + (turn * byRate), rateSquared + (byRate * byRate));

        sinceAnchor += Math.Abs(state.Speed + previous.Speed) / 2 * seconds;
        double dx = state.X - anchor.X, dy = state.Y - anchor.Y;
        if (double.Hypot(dx, dy) < Stretch)
            return;
        heading.Add(dx, dy, state.Yaw);
        (byPose, bySpeed) = (byPose + double.Hypot(dx, dy), bySpeed + sinceAnchor);
        (anchor, sinceAnchor) = (state, 0);
    }

    private void CheckUnits()
    {
        double overstated = heading.HasEvidence ? bySpeed / byPose : double.NaN;
        string travel = Invariant($"speed and time give {bySpeed:0} m of travel, but x and y give {byPose:0} m");
        if (!columns.Time.UnitStated && overstated > WrongUnitFactor && Times.Step >= 1)
            throw new InputException(path, $"{TimeText.WrongUnit(travel, overstated)}.");
        if (!columns.Speed.UnitStated && Times.Rows >= 10 && overstated is > 3.4 and < 3.8)
            throw new InputException(path, $"{travel}, so speed looks like km/h. Name the column speed_kmh (speed_mps if it is not).");

        if (!columns.Yaw.UnitStated && heading.LooksLikeDegrees)
            throw new InputException(path, Units.LooksLikeDegrees("read as radians, yaw does not point along the way travelled", "yaw"));
        if (!columns.Yaw.UnitStated && !heading.HasEvidence && Math.Abs(first.Yaw) > 7)
            throw new InputException(path, Units.LooksLikeDegrees(Invariant($"yaw starts at {first.Yaw}, more than a full turn"), "yaw"));

        if (columns.YawRate.UnitStated)
            return;
        if (turnByRate / turnSquared is > 40 and < 80 && turnByRate * turnByRate > 0.6 * turnSquared * rateSquared && Times.Rows > 2)
            throw new InputException(path, Units.LooksLikeDegrees("yaw_rate is about 57 times the change of yaw", "yaw_rate"));
        if (spinning > 0.02 * Times.Rows)
            throw new InputException(path, Units.LooksLikeDegrees($"no vehicle turns as fast as {spinning} of the rows say", "yaw_rate"));
    }
}
