using Fusim.Fusion;

namespace Fusim.Formats.Recordings;

/// <summary>Gives the ego a speed and a yaw rate where only its poses were recorded.</summary>
internal static class EgoRates
{
    /// <summary>Rates that come from poses have the same limit as stated ones.</summary>
    public static void RefuseJumps(IEnumerable<EgoState> states, string path, string cure)
    {
        foreach (var state in states)
        {
            if (Math.Max(Math.Abs(state.Speed), Math.Abs(state.YawRate)) > FileLimits.EgoRate)
                throw new InputException(path, $"the pose jumps near {state.Time} s. {cure}");
        }
    }

    /// <summary>Keeps the first row of each time, and takes a missing speed or yaw rate from the step that led to the fix.</summary>
    public static IEnumerable<EgoState> Complete(IEnumerable<EgoState> rows)
    {
        var rates = new PoseDifferentiator();
        EgoState? first = null;
        Timestamp? latest = null;
        foreach (var row in rows)
        {
            if (row.Time == latest)
                continue;
            var state = rates.Complete(row);

            // The first row has no step before it, so it takes the one after.
            if (first is { } waiting)
                yield return WithRates(waiting, waiting, row);
            if (latest is not null)
                yield return state;
            (first, latest) = (latest is null ? row : null, row.Time);
        }

        if (first is { } only)
            yield return Fill(only, default);
    }

    /// <summary>The state with any missing speed or yaw rate taken from the step between two poses.</summary>
    public static EgoState WithRates(EgoState state, EgoState from, EgoState to) => Fill(state, Between(from, to));

    public static EgoState Fill(in EgoState state, (double Speed, double YawRate) rates) => state with
    {
        Speed = double.IsNaN(state.Speed) ? rates.Speed : state.Speed,
        YawRate = double.IsNaN(state.YawRate) ? rates.YawRate : state.YawRate,
    };

    public static (double Speed, double YawRate) Between(in EgoState from, in EgoState to)
    {
        double seconds = to.Time.SecondsSince(from.Time), turn = Math.IEEERemainder(to.Yaw - from.Yaw, Math.Tau);
        var (sin, cos) = Math.SinCos(from.Yaw + (turn / 2));
        return ((((to.X - from.X) * cos) + ((to.Y - from.Y) * sin)) / seconds, turn / seconds);
    }
}
