using Fusim.Formats.Csv;
using Fusim.Formats.Recordings;
using Fusim.Formats.Results;
using Fusim.Fusion;

namespace Fusim.Formats;

/// <summary>Reads tracks.csv.</summary>
public static class TracksCsv
{
    internal const string Name = "tracks.csv";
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
        var frames = table.Read(new TrackColumns(csv, rig).Read, track => track.Id);
        frames.ForEach(frame => frame.Objects.Sort((a, b) => a.Id.CompareTo(b.Id)));
        return frames.ConvertAll(frame => new TrackFrame(frame.Time, frame.Objects));
    }

    /// <summary>Writes frames as they come, and returns the number of rows. An empty frame has no row.</summary>
    /// <param name="stream">Closed in the end.</param>
    /// <param name="frames">Read once.</param>
    /// <param name="rig">The tracker's own.</param>
    /// <param name="withShapes">Whether any detection has a shape, and so the columns of class, size and image box are needed.</param>
    /// <param name="extras">Further columns.</param>
    internal static long Write(Stream stream, IEnumerable<TrackFrame> frames, Rig rig, bool withShapes, TrackExtras extras = default) =>
        Write(header => new CsvWriter(stream, header), frames, rig, withShapes, extras);

    /// <summary>The same rows in any form.</summary>
    internal static long Write(TableOpener open, IEnumerable<TrackFrame> frames, Rig rig, bool withShapes, TrackExtras extras)
    {
        // From sensors that see the sides of objects, a tracker estimates sizes that no detection has.
        withShapes |= rig.Sensors.Any(sensor => sensor.ReferencePoint != ReferencePoint.Centre);
        var parts = withShapes ? TrackShape : ShapeParts.None;
        using var csv = open([.. Header, .. ShapeColumns.Names(parts, "shape_yaw"), .. ExtraTrackColumns.Names(extras)]);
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
                ExtraTrackColumns.Write(csv, extras, track);
                csv.EndRow();
                rows++;
            }
        }

        return rows;
    }

    private static string NamesOf(ulong mask, Rig rig) =>
        string.Join(TrackColumns.SensorSeparator, rig.Sensors.Where((_, i) => (mask >> i & 1) != 0).Select(sensor => sensor.Id));
}
