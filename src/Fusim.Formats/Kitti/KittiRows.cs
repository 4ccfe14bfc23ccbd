using System.Globalization;
using Fusim.Formats.Csv;
using Fusim.Formats.Text;
using Fusim.Fusion;
using Fusim.Metrics.Kitti;

namespace Fusim.Formats.Kitti;

/// <summary>KITTI's files of boxes: labels, results, and 3D and 2D detections.</summary>
internal static class KittiRows
{
    /// <summary>Every box of a frame is compared with every other, so their number is bounded.</summary>
    public const int MostInFrame = 2000;

    private const double LargestValue = 1e6;

    private static readonly string[] ClassOfCode = ["Pedestrian", "Car", "Cyclist"];

    private static readonly Layout Label =
        new("frame id type truncated occluded alpha x1 y1 x2 y2 h w l x y z rotation_y", "score");

    private static readonly Layout Lidar = new("frame class x1 y1 x2 y2 score h w l x y z rotation_y", "alpha");
    private static readonly Layout Camera = new("frame x1 y1 x2 y2 score", "class");

    /// <summary>A label file, or a result file, which adds a score.</summary>
    public static List<KittiObject> ReadLabels(string path, ReadOptions? options = null)
    {
        var seen = new HashSet<(int, long, string)>();
        return Read(path, options, Label, csv =>
        {
            var row = new KittiObject(Frame(csv), csv.WholeNumber(Label["id"]),
                csv.Text(Label["type"]), Box(csv, Label), Cuboid(csv, Label))
            {
                Truncated = csv.Number(Label["truncated"]),
                Occluded = csv.Number(Label["occluded"]),
                Score = csv.OptionalNumber(Label["score"]) ?? 1,
            };
            return row.Id < 0 || seen.Add((row.Frame, row.Id, row.Type.ToUpperInvariant()))
                ? row
                : throw csv.BadRow($"frame {row.Frame} has id {row.Id} twice");
        });
    }

    public static List<KittiObject> ReadLidar(string path, ReadOptions? options = null) => Read(path, options, Lidar, csv =>
    {
        var cuboid = Cuboid(csv, Lidar);
        if (!(cuboid.Height > 0 && cuboid.Width > 0 && cuboid.Length > 0))
            throw csv.BadRow("h, w and l must be above zero");
        string type = ClassOf(csv, Lidar["class"]);
        return new KittiObject(Frame(csv), -1, type, Box(csv, Lidar), cuboid) { Score = csv.Number(Lidar["score"]) };
    });

    /// <summary>The rows have no cuboid, and their type is empty unless a last cell gives it.</summary>
    public static List<KittiObject> ReadCamera(string path, ReadOptions? options = null) => Read(path, options, Camera, csv =>
        new KittiObject(Frame(csv), -1, csv.IsEmpty(Camera["class"]) ? "" : ClassOf(csv, Camera["class"]), Box(csv, Camera), default)
        {
            Score = csv.Number(Camera["score"]),
        });

    /// <summary>Writes a result file.</summary>
    public static void Write(Stream stream, IEnumerable<KittiObject> rows)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        foreach (var row in rows)
        {
            var (b, c) = (row.Box, row.Cuboid);
            double alpha = Math.IEEERemainder(c.RotationY - Math.Atan2(c.X, c.Z), Math.Tau);
            double[] values = [alpha, b.Left, b.Top, b.Right, b.Bottom, c.Height, c.Width, c.Length, c.X, c.Y, c.Z, c.RotationY, row.Score];
            string numbers = string.Join(' ', values.Select(value => value.ToString("F6", CultureInfo.InvariantCulture)));
            writer.WriteLine(FormattableString.Invariant($"{row.Frame} {row.Id} {PlainText.FileName(row.Type)} 0 0 {numbers}"));
        }
    }

    private static List<KittiObject> Read(string path, ReadOptions? options, Layout layout, Func<CsvReader, KittiObject> parse)
    {
        using var csv = CsvReader.OpenHeaderless(path, options);
        var counts = new Dictionary<int, int>();
        List<KittiObject> rows =
        [
            .. csv.Rows(() =>
            {
                layout.CheckWidth(csv);
                var row = parse(csv);
                return (counts[row.Frame] = counts.GetValueOrDefault(row.Frame) + 1) <= MostInFrame
                    ? row
                    : throw csv.Error($"frame {row.Frame} has more than the limit of {MostInFrame} boxes. Leave out the weakest.");
            }),
        ];
        if (rows.Count == 0)
            options?.Warn?.Invoke($"{path} has no rows.");
        return rows;
    }

    private static int Frame(CsvReader csv) => csv.WholeNumber(Label["frame"]) is >= 0 and < KittiFrame.MostFrames and var frame
        ? (int)frame
        : throw csv.BadRow($"frame must be from 0 to {KittiFrame.MostFrames - 1}");

    private static string ClassOf(CsvReader csv, CsvColumn column) => csv[column] switch
    {
        [var first, ..] when char.IsLetter(first) => csv.Text(column),
        _ when csv.TryWholeNumber(column, out long code) && code is >= 1 and <= 3 => ClassOfCode[code - 1],
        _ => throw csv.BadRow($"class is {PlainText.Quote(csv[column])}, not 1 (pedestrian), 2 (car), 3 (cyclist) or a name"),
    };

    private static ImageBox Box(CsvReader csv, Layout layout)
    {
        var box = new ImageBox(csv.Number(layout["x1"]), csv.Number(layout["y1"]), csv.Number(layout["x2"]), csv.Number(layout["y2"]));
        return box.Right >= box.Left && box.Bottom >= box.Top
            ? box
            : throw csv.BadRow("x2 or y2 is less than x1 or y1; a box is given by two corners, not by a width and a height");
    }

    private static KittiCuboid Cuboid(CsvReader csv, Layout layout)
    {
        double Get(string name) => csv.Number(layout[name]);

        // Rows with no 3D box hold -10 or -1 here.
        return Math.Abs(Get("rotation_y")) <= 10
            ? new KittiCuboid(Get("h"), Get("w"), Get("l"), Get("x"), Get("y"), Get("z"), Get("rotation_y"))
            : throw csv.BadRow("rotation_y is more than a full turn; it looks like degrees, and this format has radians");
    }

    private sealed class Layout(string required, params string[] optional)
    {
        private readonly Dictionary<string, CsvColumn> columns = required.Split(' ').Concat(optional)
            .Select((name, index) => new CsvColumn(name, index) { Limit = LargestValue }).ToDictionary(column => column.Name);

        public CsvColumn this[string name] => columns[name];

        // The files have no header, so their width is all that tells one given to the wrong option.
        public void CheckWidth(CsvReader csv)
        {
            int cells = csv.FilledCells;
            if (cells < columns.Count - optional.Length || cells > columns.Count)
                throw csv.BadRow($"the row has {cells} cells, where this file should have '{string.Join(' ', columns.Keys)}'");
        }
    }
}
