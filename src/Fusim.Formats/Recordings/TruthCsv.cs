using Fusim.Formats.Csv;
using Fusim.Formats.Recordings;
using Fusim.Formats.Recordings.Geo;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Formats;

/// <summary>Reads truth.csv.</summary>
public static class TruthCsv
{
    internal const string Name = "truth.csv";

    /// <summary>The frames in order of time, whatever the order of the rows.</summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static IReadOnlyList<TruthFrame> Read(string path, ReadOptions? options = null)
    {
        using var csv = CsvReader.Open(path, FrameTable.Required, options, orElse: ["time", "id", "latitude", "longitude"]);
        var table = new FrameTable(csv, () => OriginBeside(path, options ?? ReadOptions.Default));
        var shapes = new ShapeColumns(csv, "shape_yaw");
        var (yaw, occluded, ignore) = (csv.Column("yaw", Quantity.Angle), csv.Column("occluded"), csv.Column("ignore"));
        var compass = table.Place.IsGeodetic && yaw.IsAlias
            ? csv.Column("heading", Quantity.Degrees)
            : csv.Column("compass", Quantity.Degrees);
        if (compass.Present && (!yaw.Present || yaw.IsAlias))
            yaw = new CsvColumn("yaw", -1) { UnitStated = true };
        var heading = new HeadingCheck();
        var known = new Dictionary<string, ObjectShape?>();
        var frames = table.Read(ReadObject, found => found.Id);
        if (!yaw.UnitStated && heading.LooksLikeDegrees)
            throw new InputException(path, Units.LooksLikeDegrees("read as radians, yaw does not point along the velocity", "yaw"));
        if (yaw.IsAlias && heading.IsAcross)
        {
            options?.Warn?.Invoke($"{path}: {yaw.Written} does not point along the velocity. If it is in degrees clockwise from north, " +
                $"pass --column compass={Path.GetFileName(path)}:{yaw.Written}.");
        }

        return frames.ConvertAll(frame => new TruthFrame(frame.Time, frame.Objects));

        TruthObject ReadObject()
        {
            var (id, motion, shape) = (csv.Label(table.Id), table.Motion(), shapes.Read());

            // An object's rows share one shape while it stays the same.
            if (shape is not null)
                shape = known[id] = known.GetValueOrDefault(id) is var last && last == shape ? last : shape;
            var found = new TruthObject(id, motion.X, motion.Y, motion.Vx, motion.Vy)
            {
                Yaw = csv.OptionalNumber(yaw)
                    ?? (csv.OptionalNumber(compass) is { } degrees ? table.Place.YawOf(double.DegreesToRadians(degrees)) : null),
                Shape = shape,
                Occluded = csv.Flag(occluded),
                Ignore = csv.Flag(ignore),
            };
            if (found.Yaw is { } stated && double.Hypot(motion.Vx, motion.Vy) > 1)
                heading.Add(motion.Vx / 10, motion.Vy / 10, stated);
            return found;
        }
    }

    /// <summary>Writes the columns that the frames need, which takes two passes over them.</summary>
    internal static void Write(Stream stream, IEnumerable<TruthFrame> frames)
    {
        var (headed, hidden, ignored, parts) = (false, false, false, ShapeParts.None);
        foreach (var found in frames.SelectMany(frame => frame.Objects))
        {
            (headed, hidden, ignored) = (headed || found.Yaw is not null, hidden || found.Occluded, ignored || found.Ignore);
            parts |= ShapeColumns.PartsOf(found.Shape);
        }

        List<string> header = ["time", "id", "x", "y", "vx", "vy"];
        if (headed)
            header.Add("yaw");
        header.AddRange(ShapeColumns.Names(parts, "shape_yaw"));
        if (hidden)
            header.Add("occluded");
        if (ignored)
            header.Add("ignore");

        using var csv = new CsvWriter(stream, header);
        foreach (var frame in frames)
        {
            if (frame.Objects.Count == 0)
                csv.Add(frame.Time).AddEmpty(header.Count - 1).EndRow();
            foreach (var found in frame.Objects)
            {
                csv.Add(frame.Time).Add(found.Id).Add(found.X).Add(found.Y).Add(found.Vx).Add(found.Vy);
                if (headed)
                    csv.Add(found.Yaw);
                ShapeColumns.Write(csv, parts, found.Shape);
                if (hidden)
                    csv.Add(found.Occluded ? "1" : "0");
                if (ignored)
                    csv.Add(found.Ignore ? "1" : "0");
                csv.EndRow();
            }
        }
    }

    private static GeoPoint? OriginBeside(string path, ReadOptions options)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        return OriginFile.ReadIn(folder)
            ?? (RecordingTables.FindEgo(folder) is { } ego ? EgoCsv.Open(ego, options with { Warn = null }).Source.Origin : null);
    }
}
