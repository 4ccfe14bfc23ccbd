using Fusim.Formats.Csv;
using Fusim.Formats.Recordings.Geo;
using Fusim.Fusion;

namespace Fusim.Formats.Recordings;

/// <summary>The position and velocity of a true object or a track.</summary>
/// <param name="csv">The table.</param>
/// <param name="origin">Gives the world's origin, for a table of latitudes and longitudes.</param>
internal sealed class MotionColumns(RowReader csv, Func<GeoPoint?>? origin = null)
{
    private readonly CsvColumn vx = csv.Column("vx", Quantity.Speed), vy = csv.Column("vy", Quantity.Speed);

    public PlaceColumns Place { get; } = new(csv, _ => origin?.Invoke() ?? throw csv.Error(
        $"latitude and longitude need the world's origin. Put the table beside an {EgoCsv.Name} that has them, or an {OriginFile.Name}."));

    /// <summary>Whether the current row has no position.</summary>
    public bool IsEmpty => Place.IsEmpty;

    /// <summary>The current row's position, and its velocity or NaN.</summary>
    public Kinematics Read()
    {
        var (x, y) = Place.Read();
        return csv.IsEmpty(vx) && csv.IsEmpty(vy)
            ? new Kinematics(x, y, double.NaN, double.NaN)
            : new Kinematics(x, y, csv.Number(vx), csv.Number(vy));
    }
}
