using Fusim.Formats.Csv;
using Fusim.Formats.Recordings.Geo;

namespace Fusim.Formats.Recordings;

/// <summary>The ego's heading: a yaw, a quaternion, or degrees clockwise from north.</summary>
internal sealed class HeadingColumns
{
    private readonly RowReader csv;
    private readonly PlaceColumns place;
    private readonly CsvColumn[] quaternion = [];

    public HeadingColumns(RowReader csv, PlaceColumns place)
    {
        (this.csv, this.place, Angle) = (csv, place, csv.Column("yaw", Quantity.Angle));
        if (Angle is { Present: true, IsAlias: false })
            return;
        CsvColumn[] parts = [csv.Column("qx"), csv.Column("qy"), csv.Column("qz"), csv.Column("qw")];
        if (parts[2].Present && parts[3].Present)
        {
            (quaternion, Angle) = (parts, new CsvColumn("yaw", -1) { UnitStated = true });
            return;
        }

        // Beside latitude and longitude, these names mean a compass's heading. A course over ground is the last choice.
        string[] names = place.IsGeodetic ? ["heading", "bearing", "azimuth"] : [];
        var compass = csv.Column("compass", Quantity.Degrees);
        if (!compass.Present || compass.IsAlias)
        {
            compass = names.Select(name => csv.Column(name, Quantity.Degrees) with { IsAlias = true })
                .FirstOrDefault(column => column.Present, compass);
        }

        if (compass.Present && (!Angle.Present || !compass.IsAlias || place.IsGeodetic))
            (Angle, IsCompass) = (compass with { UnitStated = true }, true);
    }

    /// <summary>The column of the yaw or the compass; absent for a quaternion.</summary>
    public CsvColumn Angle { get; }

    public bool IsCompass { get; }

    public bool Present => Angle.Present || quaternion.Length > 0;

    public IEnumerable<CsvColumn> Used => quaternion.Append(Angle).Where(column => column.Present);

    /// <summary>The yaw, once the row's place has been read; NaN if the table has no heading.</summary>
    public double Read()
    {
        if (!Present)
            return double.NaN;
        if (IsCompass)
            return place.YawOf(double.DegreesToRadians(csv.Number(Angle)));
        double yaw = Angle.Present ? csv.Number(Angle) : OfQuaternion();
        return place.IsGeodetic ? place.YawOf((Math.PI / 2) - yaw) : yaw;
    }

    private double OfQuaternion()
    {
        double[] q = Array.ConvertAll(quaternion, part => part.Present ? csv.Number(part) : 0);
        return Rotation.Of(q[0], q[1], q[2], q[3])?.Yaw ?? throw csv.BadRow("the quaternion is all zeros, which is no heading");
    }
}
