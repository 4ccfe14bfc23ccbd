using Fusim.Formats.Csv;
using Fusim.Formats.Recordings.Geo;
using Fusim.Formats.Text;
using Fusim.Fusion;
using static System.FormattableString;

namespace Fusim.Formats.Recordings;

/// <summary>
/// A first pass over ego.csv, which checks its units. Poses and rates describe the same motion, so a wrong unit shows as a mismatch between
/// them.
/// </summary>
internal sealed class EgoSurvey
{
    private const double WrongUnitFactor = 300;

    /// <summary>Metres between the poses that are compared, so that their noise does not pass for travel.</summary>
    private const double Baseline = 2;

    private readonly string path;
    private readonly EgoColumns columns;
    private readonly HeadingCheck heading = new();
    private EgoState first, previous, anchor;
    private double byPose, bySpeed, sinceAnchor, turnSquared, turnByRate, rateSquared;
    private long spinning;
    private bool posed;

    public EgoSurvey(string path, ReadOptions options, GeoPoint? origin)
    {
        this.path = path;
        using var csv = CsvReader.Open(path, EgoColumns.Required, options);
        columns = new EgoColumns(csv, origin, EgoCsv.OffsetOf(options));
        var warnings = new EgoWarnings();
        foreach (var state in csv.Rows(columns.Read))
        {
            Times.Add(state.Time, csv.Line);
            Add(state);
            posed |= state.HasPose;
            warnings.Add(state, csv.Line);
        }

        if (Times.Rows == 0)
            options.Warn?.Invoke($"{path}: there are no rows, so the rig stands at the origin.");
        CheckUnits();

        // A heading found under an alias may follow another convention, so it must match the direction of travel closely. Degrees can match
        // by chance when read as radians, so a first value beyond a full turn is refused too.
        if (columns.Heading.Angle is { IsAlias: true, Written: { } heading } angle
            && (warnings.Slip > 0.1 || (!angle.UnitStated && Math.Abs(first.Yaw) > 7)))
            throw new InputException(path, OtherConvention(heading, $"{Path.GetFileName(path)}:{heading}"));
        if (warnings.Find(Times, Path.GetFileName(path)) is { } warning)
            options.Warn?.Invoke($"{path}: {warning}");
        if (UnusedPose(csv.Names) is { } unused)
            options.Warn?.Invoke($"{path}: {unused}");
    }

    public TimeSurvey Times { get; } = new();

    /// <inheritdoc cref="EgoColumns.HasRates"/>
    public bool HasRates => columns.HasRates;

    /// <summary>Whether its places have no yaw.</summary>
    public bool LacksHeading => columns.HasPose && !columns.Heading.Present;

    public EgoSource Source
    {
        get
        {
            CsvColumn[] used = [.. posed ? columns.PoseColumns : [], columns.Speed, columns.YawRate];
            string names = string.Join(", ", used.Where(column => column.Present).Select(column => column.Written));
            string how = !posed ? ", by dead reckoning" : columns.Heading.IsCompass ? ", with the heading clockwise from north" : "";
            return Times.Rows == 0 ? EgoSource.None : new($"{Path.GetFileName(path)} ({names}){how}", columns.Place.Frame?.Origin);
        }
    }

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
        {
            decimal offset = options.EgoTimeOffset + (scans.First.Nanoseconds / 1e9m) - (Times.First.Nanoseconds / 1e9m);
            throw new InputException(path, $"{spans}. Put both on one clock; a column may name its own unit, as in time_s or time_ms. " +
                Invariant($"If they start together, pass --ego-time-offset {offset:0.#########}."));
        }

        if (Times.First.SecondsSince(scans.First) > 2 || scans.Last.SecondsSince(Times.Last) > 2)
            options.Warn?.Invoke($"{path}: {spans}; outside its rows the ego's motion is a guess.");
    }

    private string OtherConvention(string heading, string named) => columns.Heading.IsCompass
        ? $"read as degrees clockwise from north, {heading} does not point along the way travelled. If it turns anticlockwise from east, " +
            $"pass --column yaw={named} (yaw_deg for degrees); if it is in radians, --column compass_rad={named}."
        : $"{heading} does not look like radians anticlockwise from the x axis, along the way travelled. If it is in degrees " +
            $"clockwise from north, pass --column compass={named} (compass_rad for radians); if it is right, --column yaw={named}.";

    private string? UnusedPose(IReadOnlyList<string> names)
    {
        var unused = names.Where((name, i) => columns.PoseColumns.All(used => used.Index != i) && PoseHints.IsPoseColumn(name, posed))
            .ToList();
        if (unused.Count == 0)
            return null;
        string found = $"the columns {string.Join(", ", unused.Take(8))} look like a pose, but are not read";
        return posed ? $"{found}. It comes from {string.Join(", ", columns.PoseColumns.Select(column => column.Written))}."
            : columns.Place.IsGeodetic ? $"{found}, as they have no heading. The ego is dead-reckoned; to use them, add a column heading."
            : $"{found}, so the ego is dead-reckoned. To use them, pass --column x=NAME, --column y=NAME and --column yaw=NAME.";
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
        if (double.Hypot(dx, dy) < Baseline)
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

        if (!columns.Heading.Angle.UnitStated && heading.LooksLikeDegrees)
            throw new InputException(path, Units.LooksLikeDegrees("read as radians, yaw does not point along the way travelled", "yaw"));
        if (!columns.Heading.Angle.UnitStated && !heading.HasEvidence && Math.Abs(first.Yaw) > 7)
            throw new InputException(path, Units.LooksLikeDegrees(Invariant($"yaw starts at {first.Yaw}, more than a full turn"), "yaw"));

        if (columns.YawRate.UnitStated)
            return;
        if (turnByRate / turnSquared is > 40 and < 80 && turnByRate * turnByRate > 0.6 * turnSquared * rateSquared && Times.Rows > 2)
            throw new InputException(path, Units.LooksLikeDegrees("yaw_rate is about 57 times the change of yaw", "yaw_rate"));
        if (spinning > 0.02 * Times.Rows)
            throw new InputException(path, Units.LooksLikeDegrees($"no vehicle turns as fast as {spinning} of the rows say", "yaw_rate"));
    }
}
