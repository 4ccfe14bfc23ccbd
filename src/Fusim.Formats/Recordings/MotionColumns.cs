using Fusim.Formats.Csv;
using Fusim.Fusion;

namespace Fusim.Formats.Recordings;

/// <summary>The position and velocity of a true object or a track.</summary>
internal sealed class MotionColumns(RowReader csv)
{
    private readonly CsvColumn x = csv.Column("x", Quantity.Length), y = csv.Column("y", Quantity.Length);
    private readonly CsvColumn vx = csv.Column("vx", Quantity.Speed), vy = csv.Column("vy", Quantity.Speed);

    /// <summary>Whether the current row has no position.</summary>
    public bool IsEmpty => csv.IsEmpty(x) && csv.IsEmpty(y);

    /// <summary>The current row's position, and its velocity or NaN.</summary>
    public Kinematics Read() => csv.IsEmpty(vx) && csv.IsEmpty(vy)
        ? new Kinematics(csv.Number(x), csv.Number(y), double.NaN, double.NaN)
        : new Kinematics(csv.Number(x), csv.Number(y), csv.Number(vx), csv.Number(vy));
}
