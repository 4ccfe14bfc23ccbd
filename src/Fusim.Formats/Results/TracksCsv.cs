using Fusim.Formats.Csv;
using Fusim.Formats.Recordings;
using Fusim.Fusion;

namespace Fusim.Formats;

/// <summary>Reads tracks.csv.</summary>
public static class TracksCsv
{
    internal const string Name = "tracks.csv";
    private const char SensorSeparator = '|';
    private const ShapeParts TrackShape = ~ShapeParts.Outline;
    private static readonly string[] Header =
        ["time", "id", "x", "y", "vx", "vy", "var_x", "cov_xy", "var_y", "yaw", "confidence", "sensors"];

    /// <summary>The frames in order of time, whatever the order of the rows.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">Its units.</param>
    /// <param name="rig">Gives the bits of <see cref="Track.Sensors"/> their meaning; without it they are zero.</param>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static IReadOnlyList<TrackFrame> Read(string path, ReadOptions? options = null, Rig? rig = null)
    {
        using var csv = CsvReader.Open(path, FrameTable.Required, options);
        var table = new FrameTable(csv);
        var shapes = new ShapeColumns(csv, "shape_yaw");
        var (varX, covXY, varY) = (Covariance("var_x"), Covariance("cov_xy"), Covariance("var_y"));
        var (yaw, confidence, sensors) = (csv.Column("yaw", Quantity.Angle), csv.Column("confidence"), csv.Column("sensors"));
        var masks = new Dictionary<string, ulong>();
        var frames = table.Read(ReadTrack, track => track.Id);
        frames.ForEach(frame => frame.Objects.Sort((a, b) => a.Id.CompareTo(b.Id)));
        return frames.ConvertAll(frame => new TrackFrame(frame.Time, frame.Objects));

        CsvColumn Covariance(string name) => csv.Column(name) with { Limit = 1e100 };

        Track ReadTrack()
        {
            var (id, motion) = (csv.Id(table.Id), table.Motion());
            string names = csv.OptionalText(sensors) ?? "";
            if (!masks.TryGetValue(names, out ulong mask))
                masks[names] = mask = MaskOf(names, rig);
            var track = new Track(id, motion.X, motion.Y, motion.Vx, motion.Vy)
            {
                VarX = csv.OptionalNumber(varX) ?? 0,
                CovXY = csv.OptionalNumber(covXY) ?? 0,
                VarY = csv.OptionalNumber(varY) ?? 0,
                Yaw = csv.OptionalNumber(yaw) ?? (double.IsNaN(motion.Vx) ? 0 : Math.Atan2(motion.Vy, motion.Vx)),
                Confidence = csv.OptionalNumber(confidence) ?? 1,
                Sensors = mask,
                Shape = shapes.Read(),
            };
            return track.VarX < 0 || track.VarY < 0 ? throw csv.BadRow("var_x or var_y is negative, which a variance cannot be") : track;
        }
    }

    /// <summary>Writes frames as they come, and returns the number of rows. An empty frame has no row.</summary>
    /// <param name="stream">Closed in the end.</param>
    /// <param name="frames">Read once.</param>
    /// <param name="rig">The tracker's own.</param>
    /// <param name="withShapes">Whether to add the columns of class, size and image box.</param>
    internal static long Write(Stream stream, IEnumerable<TrackFrame> frames, Rig rig, bool withShapes)
    {
        var parts = withShapes ? TrackShape : ShapeParts.None;
        using var csv = new CsvWriter(stream, [.. Header, .. ShapeColumns.Names(parts, "shape_yaw")]);
        var names = new Dictionary<ulong, string>();
        long rows = 0;
        foreach (var frame in frames)
        {
            foreach (var track in frame.Tracks)
            {
                if (!names.TryGetValue(track.Sensors, out string? sensors))
                    names[track.Sensors] = sensors = NamesOf(track.Sensors, rig);
                csv.Add(frame.Time).Add(track.Id).Add(track.X).Add(track.Y).Add(track.Vx).Add(track.Vy);
                csv.Add(track.VarX).Add(track.CovXY).Add(track.VarY).Add(track.Yaw).Add(track.Confidence).Add(sensors);
                ShapeColumns.Write(csv, parts, track.Shape);
                csv.EndRow();
                rows++;
            }
        }

        return rows;
    }

    private static string NamesOf(ulong mask, Rig rig) =>
        string.Join(SensorSeparator, rig.Sensors.Where((_, i) => (mask >> i & 1) != 0).Select(sensor => sensor.Id));

    private static ulong MaskOf(string names, Rig? rig)
    {
        ulong mask = 0;
        for (int i = 0; i < rig?.Sensors.Count; i++)
        {
            if (Fenced(names).Contains(Fenced(rig.Sensors[i].Id), StringComparison.Ordinal))
                mask |= 1UL << i;
        }

        return mask;

        // Not split, since an id may hold the separator.
        static string Fenced(string text) => $"{SensorSeparator}{text}{SensorSeparator}";
    }
}
