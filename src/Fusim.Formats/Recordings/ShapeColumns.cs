using Fusim.Formats.Csv;
using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Formats.Recordings;

/// <summary>The groups of columns that hold an <see cref="ObjectShape"/>.</summary>
[Flags]
internal enum ShapeParts
{
    None = 0,
    Class = 1,
    Yaw = 2,
    Footprint = 4,
    Height = 8,
    Z = 16,
    Box = 32,
    Outline = 64,
}

/// <summary>An object's class, heading, size, image box and outer points, as every table has them.</summary>
internal sealed class ShapeColumns
{
    private static readonly string[] BoxNames = ["box_left", "box_top", "box_right", "box_bottom"];
    private static readonly string[] OutlineNames = ["left_x", "left_y", "right_x", "right_y"];
    private readonly RowReader csv;
    private readonly CsvColumn kind, length, width, height, z;
    private readonly CsvColumn[] box, outline;
    private readonly bool any;

    /// <param name="csv">The table.</param>
    /// <param name="yawName">The heading's column, which is not <c>yaw</c> where the object has a heading of its own.</param>
    public ShapeColumns(RowReader csv, string yawName)
    {
        this.csv = csv;
        (kind, Yaw) = (csv.Column("class"), csv.Column(yawName, Quantity.Angle));
        (length, width) = (csv.Column("length", Quantity.Length), csv.Column("width", Quantity.Length));
        (height, z) = (csv.Column("height", Quantity.Length), csv.Column("z", Quantity.Length));
        box = Array.ConvertAll(BoxNames, name => csv.Column(name));
        outline = Array.ConvertAll(OutlineNames, name => csv.Column(name, Quantity.Length));
        any = Array.Exists([kind, Yaw, length, width, height, z, .. box, .. outline], (CsvColumn column) => column.Present);
    }

    public CsvColumn Yaw { get; }

    public bool HasBox => box[0].Present;

    public static ShapeParts PartsOf(ObjectShape? shape) => shape is null
        ? ShapeParts.None
        : (shape.Class is null ? 0 : ShapeParts.Class) | (shape.Yaw is null ? 0 : ShapeParts.Yaw)
            | ((shape.Length ?? shape.Width) is null ? 0 : ShapeParts.Footprint) | (shape.Height is null ? 0 : ShapeParts.Height)
            | (shape.Z is null ? 0 : ShapeParts.Z) | (shape.Box is null ? 0 : ShapeParts.Box)
            | (shape.Outline is null ? 0 : ShapeParts.Outline);

    public static IEnumerable<string> Names(ShapeParts parts, string yawName)
    {
        (ShapeParts Part, string[] Names)[] groups =
        [
            (ShapeParts.Class, ["class"]), (ShapeParts.Yaw, [yawName]), (ShapeParts.Footprint, ["length", "width"]),
            (ShapeParts.Height, ["height"]), (ShapeParts.Z, ["z"]), (ShapeParts.Box, BoxNames), (ShapeParts.Outline, OutlineNames),
        ];
        return groups.Where(group => parts.HasFlag(group.Part)).SelectMany(group => group.Names);
    }

    public static void Write(RowWriter csv, ShapeParts parts, ObjectShape? shape)
    {
        if (parts.HasFlag(ShapeParts.Class))
            csv.Add(shape?.Class);
        if (parts.HasFlag(ShapeParts.Yaw))
            csv.Add(shape?.Yaw);
        if (parts.HasFlag(ShapeParts.Footprint))
            csv.Add(shape?.Length).Add(shape?.Width);
        if (parts.HasFlag(ShapeParts.Height))
            csv.Add(shape?.Height);
        if (parts.HasFlag(ShapeParts.Z))
            csv.Add(shape?.Z);
        if (parts.HasFlag(ShapeParts.Box))
            csv.Add(shape?.Box?.Left).Add(shape?.Box?.Top).Add(shape?.Box?.Right).Add(shape?.Box?.Bottom);
        if (parts.HasFlag(ShapeParts.Outline))
            csv.Add(shape?.Outline?.LeftX).Add(shape?.Outline?.LeftY).Add(shape?.Outline?.RightX).Add(shape?.Outline?.RightY);
    }

    /// <summary>The current row's shape; null if all its cells are empty.</summary>
    public ObjectShape? Read()
    {
        if (!any)
            return null;
        var shape = new ObjectShape
        {
            Class = csv.OptionalText(kind),
            Yaw = csv.OptionalNumber(Yaw),
            Length = Size(length),
            Width = Size(width),
            Height = Size(height),
            Z = csv.OptionalNumber(z),
            Box = Four(box) is var (left, top, right, bottom) ? new ImageBox(left, top, right, bottom) : null,
            Outline = Four(outline) is var (leftX, leftY, rightX, rightY) ? new OuterPoints(leftX, leftY, rightX, rightY) : null,
        };
        if (shape.Box is { } image && (image.Right < image.Left || image.Bottom < image.Top))
            throw csv.BadRow("the image box ends before it starts; box_right and box_bottom are pixels, not a width and a height");
        return PartsOf(shape) == ShapeParts.None ? null : shape;
    }

    private double? Size(CsvColumn column) => csv.OptionalNumber(column) is var size && size < 0
        ? throw csv.BadRow(
            $"{column.Name} is {PlainText.Quote(csv[column])}, but a size cannot be negative (an unknown one is an empty cell)")
        : size;

    private (double, double, double, double)? Four(CsvColumn[] group) =>
        csv.IsEmpty(group[0]) && csv.IsEmpty(group[1]) && csv.IsEmpty(group[2]) && csv.IsEmpty(group[3])
            ? null
            : (csv.Number(group[0]), csv.Number(group[1]), csv.Number(group[2]), csv.Number(group[3]));
}
