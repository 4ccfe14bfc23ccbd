using Fusim.Formats.Csv;
using Fusim.Fusion;

namespace Fusim.Formats.Recordings;

/// <summary>Makes an <see cref="EgoState"/> of a table's current row. What the table has no column for is NaN.</summary>
internal sealed class EgoColumns
{
    public static readonly string[] Required = ["time"];
    private readonly RowReader csv;
    private readonly CsvColumn x, y;

    public EgoColumns(RowReader csv)
    {
        this.csv = csv;
        Time = csv.Require("time", Quantity.Time);
        (x, y, Yaw) = (csv.Column("x", Quantity.Length), csv.Column("y", Quantity.Length), csv.Column("yaw", Quantity.Angle));
        Speed = csv.Column("speed", Quantity.Speed) with { Limit = FileLimits.EgoRate };
        YawRate = csv.Column("yaw_rate", Quantity.AngularRate) with { Limit = FileLimits.EgoRate };
        CsvColumn[] needed = x.Present || y.Present ? [x, y, Yaw] : [Speed, YawRate];
        if (needed.FirstOrDefault(column => !column.Present) is { } missing)
            throw csv.Lacks(missing.Name, "The ego needs x, y and yaw, or speed and yaw_rate, or all five");
    }

    public CsvColumn Time { get; }

    public CsvColumn Yaw { get; }

    public CsvColumn Speed { get; }

    public CsvColumn YawRate { get; }

    public EgoState Read()
    {
        var time = csv.Time(Time);
        if (csv.IsEmpty(x) && csv.IsEmpty(y) && Speed.Present && YawRate.Present)
            return EgoState.FromOdometry(time, csv.Number(Speed), csv.Number(YawRate));
        return new EgoState(time, csv.Number(x), csv.Number(y), csv.Number(Yaw), IfPresent(Speed), IfPresent(YawRate));
    }

    private double IfPresent(CsvColumn column) => column.Present ? csv.Number(column) : double.NaN;
}
