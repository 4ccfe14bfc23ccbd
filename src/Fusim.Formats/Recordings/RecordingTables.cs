using Fusim.Formats.Csv;
using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Formats.Recordings;

/// <summary>Finds which of a folder's tables hold what, and warns of those that look as if they should have been read.</summary>
internal static class RecordingTables
{
    private static readonly string[] Endings = [".csv", ".csv.gz", ".tsv", ".txt"];

    private static readonly string[] OfOtherUse =
        [TruthCsv.Name, TracksCsv.Name, KeyFramesCsv.Name, Results.SceneFiles.TrueEgo, Ros.RosRecording.TracksName];

    /// <summary>Names that stand for ego.csv, where the folder has that of only one.</summary>
    private static readonly string[] EgoNames =
        ["odometry", "odom", "pose", "poses", "egopose", "egoposes", "egomotion", "gps", "gnss", "ins", "localization", "localisation"];

    /// <summary>The folder's tables, but for those of the truth and the tracks.</summary>
    public static IEnumerable<string> In(string folder) => Directory.GetFiles(folder).Order(StringComparer.Ordinal)
        .Where(path => Endings.Any(ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase)))
        .Where(path => !OfOtherUse.Any(name => Stem(name).Equals(Stem(path), StringComparison.OrdinalIgnoreCase)));

    /// <summary>A table's name without its ending.</summary>
    public static string Stem(string path) => Path.GetFileNameWithoutExtension(
        path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? Path.GetFileNameWithoutExtension(path) : path);

    /// <summary>ego.csv, or else the one table of poses that has a usual name; null if there is neither.</summary>
    public static string? FindEgo(string folder) => RecordingFolder.Find(folder, EgoCsv.Name)
        ?? (In(folder).Where(path => EgoNames.Contains(Spelling.Fold(Stem(path))) && PoseHints.IsPoseTable(path)).ToList() is [var only]
            ? only
            : null);

    /// <summary>detections.csv, or else a table for each sensor that is named after it.</summary>
    public static List<DetectionTable> FindDetections(string folder, Rig rig, ReadOptions options)
    {
        if (RecordingFolder.Find(folder, DetectionsCsv.Name) is { } shared)
            return [new DetectionTable(shared)];
        var own = rig.Sensors.Select(sensor => OwnTable(folder, sensor)).ToList();
        if (own.TrueForAll(path => path is null))
        {
            throw new InputException(folder, $"the recording has no {DetectionsCsv.Name}. Give the table of detections that name, " +
                $"or give each sensor a table with its id for a name, such as {rig.Sensors[0].Id}.csv.");
        }

        foreach (var sensor in rig.Sensors.Where((_, place) => own[place] is null))
            options.Warn?.Invoke($"{folder}: there is no {sensor.Id}.csv, so the sensor {PlainText.Quote(sensor.Id)} has no scans.");
        return [.. own.Index().Where(table => table.Item is not null).Select(table => new DetectionTable(table.Item!, table.Index))];
    }

    /// <summary>The id of the sensor that a table is named after: radar, for radar.csv or radar_detections.csv.</summary>
    public static string SensorOf(string path)
    {
        const string Word = "detections";
        string stem = Stem(path), rest = stem.Replace(Word, "", StringComparison.OrdinalIgnoreCase).Trim('_', '-', '.', ' ');
        return rest.Length == 0 ? stem : rest;
    }

    /// <summary>Whether <see cref="FindDetections"/> would find a table by its name.</summary>
    public static bool IsFound(string path, Rig rig) =>
        Spelling.Fold(Stem(path)) == "detections" || rig.Sensors is [var only] && IsNamedAfter(path, only);

    public static void WarnOfUnread(string folder, Rig rig, IReadOnlyCollection<string> read, string? ego, ReadOptions options)
    {
        if (options.Warn is not { } warn)
            return;
        foreach (string path in In(folder).Except(read))
        {
            if (rig.Sensors.Any(sensor => IsNamedAfter(path, sensor)))
                warn($"{path}: not read, as the folder has {DetectionsCsv.Name}. Keep either that, or a table for each sensor.");
            else if (ego is not null && PoseHints.IsPoseTable(path))
                warn($"{path}: it looks like poses, but is not read. The ego's motion comes from {Path.GetFileName(ego)}.");
            else if (ego is null && (IsNamedLikeEgo(path) || PoseHints.IsPoseTable(path)))
                warn(StandsStill(path));
        }

        // Such as ego.xlsx.
        foreach (string path in Directory.GetFiles(folder).Except(In(folder)).Where(path => ego is null && IsNamedLikeEgo(path)))
            warn(StandsStill(path));
        foreach (var (theirs, ours) in options.Columns.Where(pair => !Directory.GetFiles(folder).Any(path => HasColumn(path, pair.Key))))
            warn($"{folder}: no table has a column {PlainText.Quote(theirs)}, so --column {ours}={theirs} does nothing.");

        static string StandsStill(string path) =>
            $"{path}: not read, so the rig stands still. If it has the ego's motion, make it a table named {EgoCsv.Name}.";

        bool HasColumn(string path, string name)
        {
            try
            {
                using var csv = CsvReader.Open(path, EgoColumns.Required, options);
                return csv.Names.Any(written => ColumnTitle.Names(name, written, path));
            }
            catch (InputException)
            {
                return false;
            }
        }
    }

    private static bool IsNamedLikeEgo(string path) =>
        Spelling.Fold(Stem(path)) is var name && (name.StartsWith("ego", StringComparison.Ordinal) || EgoNames.Contains(name));

    private static bool IsNamedAfter(string path, Sensor sensor) => Spelling.Find(sensor.Id, [Stem(path), SensorOf(path)]) is not null;

    private static string? OwnTable(string folder, Sensor sensor) => In(folder).Where(path => IsNamedAfter(path, sensor)).ToList() switch
    {
        [var first, var second, ..] =>
            throw new InputException(folder, $"there is both {Path.GetFileName(first)} and {Path.GetFileName(second)}. Keep one."),
        var found => found.FirstOrDefault(),
    };
}
