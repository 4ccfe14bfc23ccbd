using Fusim.Formats.Csv;
using Fusim.Formats.Recordings.Geo;
using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Formats.Recordings;

/// <summary>ego.csv.</summary>
internal static class EgoCsv
{
    public const string Name = "ego.csv";

    /// <summary>Checks the file now, and gives its states in order of time, read anew at each enumeration.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">Its units.</param>
    /// <param name="scans">The times of the scans that it must cover, if there are any.</param>
    public static (IEnumerable<EgoState> States, EgoSource Source) Open(string path, ReadOptions options, TimeSurvey? scans = null)
    {
        var origin = OriginFile.ReadIn(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var survey = new EgoSurvey(path, options, origin);
        if (scans is not null)
            survey.CheckAgainst(scans, options);
        var rows = TimeOrder.Sort(Rows(path, options with { Warn = null }, origin), state => state.Time, survey.Times.Disorder);
        if (survey.LacksHeading)
            options.Warn?.Invoke($"{path}: {CourseHeading.Warning(rows)}");
        var states = EgoRates.Complete(survey.LacksHeading ? CourseHeading.Of(rows) : rows);
        if (!survey.HasRates)
            EgoRates.RefuseJumps(states, path, "Mend that row, or add speed and yaw_rate.");
        return (states, survey.Source with { Origin = survey.Source.Origin ?? origin });
    }

    /// <summary>The states alone.</summary>
    public static IEnumerable<EgoState> Read(string path, ReadOptions? options = null, TimeSurvey? scans = null) =>
        Open(path, options ?? ReadOptions.Default, scans).States;

    public static Timestamp OffsetOf(ReadOptions options) => TimeText.TryConvert(options.EgoTimeOffset, TimeUnit.Seconds, out var offset)
        ? offset
        : throw new InputException("--ego-time-offset", "it is beyond the range of times. Give it in seconds.");

    public static void Write(Stream stream, IEnumerable<EgoState> states) => Write(header => new CsvWriter(stream, header), states);

    public static void Write(TableOpener open, IEnumerable<EgoState> states)
    {
        bool posed = states.Any(state => state.HasPose);
        using var csv = open(posed ? ["time", "x", "y", "yaw", "speed", "yaw_rate"] : ["time", "speed", "yaw_rate"]);
        foreach (var state in states)
        {
            csv.Add(state.Time);
            if (posed)
                csv.Add(state.X).Add(state.Y).Add(state.Yaw);
            csv.Add(state.Speed).Add(state.YawRate).EndRow();
        }
    }

    private static IEnumerable<EgoState> Rows(string path, ReadOptions options, GeoPoint? origin)
    {
        using var csv = CsvReader.Open(path, EgoColumns.Required, options);
        foreach (var state in csv.Rows(new EgoColumns(csv, origin, OffsetOf(options)).Read))
            yield return state;
    }
}
