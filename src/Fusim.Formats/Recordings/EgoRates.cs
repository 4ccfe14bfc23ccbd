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

    /// <summary>Keeps the first row of each time, and takes a missing speed or yaw rate from the step that led to the pose.</summary>
    public static IEnumerable<EgoState> Complete(IEnumerable<EgoState> rows)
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
