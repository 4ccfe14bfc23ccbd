using Fusim.Formats.Csv;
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
    public static IEnumerable<EgoState> Read(string path, ReadOptions? options = null, TimeSurvey? scans = null)
    {
        options ??= ReadOptions.Default;
        var survey = new EgoSurvey(path, options);
        if (scans is not null)
            survey.CheckAgainst(scans, options);
        var rows = Rows(path, options with { Warn = null });
        var states = Complete(survey.Times.Disorder > 0 ? InOrder(rows, survey.Times.Disorder) : rows);
        if (!survey.HasRates)
            RefuseJumps(states, path);
        return states;
    }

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

    private static IEnumerable<EgoState> Rows(string path, ReadOptions options)
    {
        using var csv = CsvReader.Open(path, EgoColumns.Required, options);
        foreach (var state in csv.Rows(new EgoColumns(csv).Read))
            yield return state;
    }

    /// <summary>Rates that come from poses have the same limit as stated ones.</summary>
    private static void RefuseJumps(IEnumerable<EgoState> states, string path)
    {
        foreach (var state in states)
        {
            if (Math.Max(Math.Abs(state.Speed), Math.Abs(state.YawRate)) > FileLimits.EgoRate)
                throw new InputException(path, $"the pose jumps near {state.Time} s. Mend that row, or add speed and yaw_rate.");
        }
    }

    /// <summary>Sorts, holding only the rows that a later one could still precede.</summary>
    private static IEnumerable<EgoState> InOrder(IEnumerable<EgoState> rows, double disorder)
    {
        var held = new PriorityQueue<EgoState, (long Time, long Row)>();
        long count = 0;
        foreach (var row in rows)
        {
            held.Enqueue(row, (row.Time.Nanoseconds, count++));
            while (row.Time.SecondsSince(held.Peek().Time) > disorder)
                yield return held.Dequeue();
        }

        while (held.Count > 0)
            yield return held.Dequeue();
    }

    /// <summary>Keeps the first row of each time, and takes a missing speed or yaw rate from the step that led to the pose.</summary>
    private static IEnumerable<EgoState> Complete(IEnumerable<EgoState> rows)
    {
        EgoState? previous = null;
        bool firstGiven = false;
        foreach (var row in rows)
        {
            if (previous is { } before)
            {
                if (row.Time == before.Time)
                    continue;
                if (!firstGiven)
                    yield return WithRates(before, before, row);
                firstGiven = true;
                yield return WithRates(row, before, row);
            }

            previous = row;
        }

        if (previous is { } only && !firstGiven)
            yield return WithRates(only, only with { Time = only.Time.AddSeconds(-1) }, only);
    }

    /// <summary>The state with any missing speed or yaw rate taken from the step between two poses.</summary>
    public static EgoState WithRates(EgoState state, EgoState from, EgoState to)
    {
        if (!double.IsNaN(state.Speed + state.YawRate))
            return state;
        double seconds = to.Time.SecondsSince(from.Time), turn = Math.IEEERemainder(to.Yaw - from.Yaw, Math.Tau);
        var (sin, cos) = Math.SinCos(from.Yaw + (turn / 2));
        return state with
        {
            Speed = double.IsNaN(state.Speed) ? (((to.X - from.X) * cos) + ((to.Y - from.Y) * sin)) / seconds : state.Speed,
            YawRate = double.IsNaN(state.YawRate) ? turn / seconds : state.YawRate,
        };
    }
}
