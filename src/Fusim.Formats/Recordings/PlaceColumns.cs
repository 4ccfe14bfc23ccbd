using Fusim.Formats.Csv;
using Fusim.Formats.Recordings.Geo;

namespace Fusim.Formats.Recordings;

/// <summary>A place in the world frame: x and y or, where a table has neither, latitude and longitude.</summary>
internal sealed class PlaceColumns
{
    private readonly RowReader csv;
    private readonly Func<GeoPoint, GeoPoint> chooseOrigin;

    /// <param name="csv">The table.</param>
    /// <param name="chooseOrigin">Gives the world's origin, from the table's first fix.</param>
    public PlaceColumns(RowReader csv, Func<GeoPoint, GeoPoint> chooseOrigin)
    {
        (this.csv, this.chooseOrigin) = (csv, chooseOrigin);
        (First, Second) = (csv.Column("x", Quantity.Length), csv.Column("y", Quantity.Length));
        if (Present)
            return;
        var (latitude, longitude) = (csv.Column("latitude", Quantity.Degrees), csv.Column("longitude", Quantity.Degrees));
        if (latitude.Present || longitude.Present)
            (First, Second, IsGeodetic) = (latitude, longitude, true);
    }

    public CsvColumn First { get; }

    public CsvColumn Second { get; }

    public bool Present => First.Present || Second.Present;

    public bool IsGeodetic { get; }

    /// <summary>Null until a fix has been read.</summary>
    public LocalFrame? Frame { get; private set; }

    /// <summary>Whether the current row has no place.</summary>
    public bool IsEmpty => csv.IsEmpty(First) && csv.IsEmpty(Second);

    public (double X, double Y) Read()
    {
        if (!IsGeodetic)
            return (csv.Number(First), csv.Number(Second));
        var fix = Fix();
        return (Frame ??= new LocalFrame(chooseOrigin(fix))).ToLocal(fix);
    }

    /// <summary>The yaw of a heading in radians clockwise from north, at the place just read. Without a fix, north is along y.</summary>
    public double YawOf(double compass) => Frame?.YawOf(Fix(), compass) ?? Math.IEEERemainder((Math.PI / 2) - compass, Math.Tau);

    private GeoPoint Fix() => new GeoPoint(csv.Number(First), csv.Number(Second)) is var fix && fix.IsFix
        ? fix
        : throw csv.BadRow($"{fix} is no fix; both must be in degrees, and 0, 0 means that the receiver had none");
}
