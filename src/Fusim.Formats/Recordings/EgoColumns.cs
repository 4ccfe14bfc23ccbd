using Fusim.Formats.Csv;
using Fusim.Formats.Recordings.Geo;
using Fusim.Fusion;

namespace Fusim.Formats.Recordings;

/// <summary>Makes an <see cref="EgoState"/> of a table's current row. What the table has no column for is NaN.</summary>
internal sealed class EgoColumns
{
    public static readonly string[] Required = ["time"];
    private readonly RowReader csv;
    private readonly Timestamp offset;

    /// <param name="csv">The table.</param>
    /// <param name="origin">That of the world, for latitude and longitude; the first fix if absent.</param>
    /// <param name="offset">Is added to every time.</param>
    public EgoColumns(RowReader csv, GeoPoint? origin = null, Timestamp offset = default)
    {
        (this.csv, this.offset) = (csv, offset);
        Time = csv.Require("time", Quantity.Time);
        Place = new PlaceColumns(csv, first => origin ?? first);
        Heading = new HeadingColumns(csv, Place);
        Speed = csv.Column("speed", Quantity.Speed) with { Limit = FileLimits.EgoRate };
        YawRate = csv.Column("yaw_rate", Quantity.AngularRate) with { Limit = FileLimits.EgoRate };

        // A gyro turns more smoothly than a course from fixes does.
        HasPose = Place.Present && !(Place.IsGeodetic && !Heading.Present && HasRates);
        CsvColumn[] needed = !HasPose ? [Speed, YawRate]
            : Heading.Present || Place.IsGeodetic ? [Place.First, Place.Second]
            : [Place.First, Place.Second, Heading.Angle];
        if (needed.FirstOrDefault(column => !column.Present) is { } missing)
            throw csv.Lacks(missing.Name, "The ego needs x, y and yaw, or speed and yaw_rate, or all five");
    }

    public CsvColumn Time { get; }

    public PlaceColumns Place { get; }

    public HeadingColumns Heading { get; }

    public CsvColumn Speed { get; }

    public CsvColumn YawRate { get; }

    /// <summary>Whether a place is read.</summary>
    public bool HasPose { get; }

    /// <summary>Whether the table gives both speed and yaw rate, so that neither is taken from the poses.</summary>
    public bool HasRates => Speed.Present && YawRate.Present;

    /// <summary>Those of the pose that are read.</summary>
    public IEnumerable<CsvColumn> PoseColumns => HasPose ? [Place.First, Place.Second, .. Heading.Used] : [];

    public EgoState Read()
    {
        var time = new Timestamp(csv.Time(Time).Nanoseconds + offset.Nanoseconds);
        if (Math.Abs(time.Nanoseconds) > FileLimits.TimeNanoseconds)
            throw csv.Error("with --ego-time-offset the time is out of range. Check the offset's sign.");
        if (!HasPose || (Place.IsEmpty && HasRates))
            return EgoState.FromOdometry(time, csv.Number(Speed), csv.Number(YawRate));
        var (x, y) = Place.Read();
        return new EgoState(time, x, y, Heading.Read(), IfPresent(Speed), IfPresent(YawRate));
    }

    private double IfPresent(CsvColumn column) => column.Present ? csv.Number(column) : double.NaN;
}
