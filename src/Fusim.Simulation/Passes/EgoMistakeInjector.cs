using Fusim.Fusion;

namespace Fusim.Simulation.Passes;

/// <summary>Rewrites the ego's measured states as its mistakes would. A pose jump is not made here: it moves the truth too.</summary>
internal static class EgoMistakeInjector
{
    /// <summary>The values that a factor may be given for.</summary>
    public static readonly string[] Values = ["x", "y", "yaw", "speed", "yawRate"];

    public static IEnumerable<EgoState> Apply(IEnumerable<EgoState> states, EgoMistakes mistakes)
    {
        double Scale(string name) => mistakes.Scale?.GetValueOrDefault(name, 1) ?? 1;

        (double Number, EgoState State) fix = (double.NaN, default);
        foreach (var state in states)
        {
            double time = state.Time.Seconds;
            if (!mistakes.AreMadeAt(time))
            {
                yield return state;
                continue;
            }

            // Times are rounded to microseconds, which must not put a row before its own fix.
            double number = mistakes.FixRateHz is { } rateHz ? Math.Floor((time - mistakes.Start + 1e-6) * rateHz) : time;
            fix = number == fix.Number ? fix : (number, state);
            yield return state with
            {
                X = Scale("x") * fix.State.X,
                Y = Scale("y") * fix.State.Y,
                Yaw = Scale("yaw") * fix.State.Yaw,
                Speed = Scale("speed") * (mistakes.UnsignedSpeed ? Math.Abs(state.Speed) : state.Speed),
                YawRate = Scale("yawRate") * state.YawRate,
            };
        }
    }
}
