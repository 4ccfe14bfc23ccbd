namespace Fusim.Fusion.Sensing;

/// <summary>The ego's recent poses: interpolated between states, and carried on along an arc beyond them.</summary>
internal sealed class EgoHistory(int capacity = 720)
{
    private readonly Buffer<EgoState> states = new(capacity);
    private int first;

    /// <summary>A whole drive's poses, to look up at any time.</summary>
    public static EgoHistory Of(IEnumerable<EgoState> states)
    {
        EgoHistory history = states.TryGetNonEnumeratedCount(out int count) ? new(count) : new();
        foreach (EgoState state in states)
            history.Add(state);
        return history;
    }

    /// <summary>Refuses a state that cannot follow those so far.</summary>
    public void Check(in EgoState state)
    {
        if (!double.IsFinite(state.Speed + state.YawRate) || (state.HasPose && !double.IsFinite(state.X + state.Y + state.Yaw)))
            throw new ArgumentException($"The ego state at {state.Time} s holds a value that is not finite; leave the state out.");
        if (states.Count > 0 && states[states.Count - 1].Time is var last && state.Time < last)
            throw new ArgumentException($"The ego state at {state.Time} s came after the one at {last} s; give them in order of time.");
    }

    public void Add(EgoState state)
    {
        Check(state);
        EgoState last = states.Count > 0 ? states[states.Count - 1] : new EgoState(state.Time, 0, 0, 0, 0, 0);
        if (!state.HasPose)
        {
            var between = last with { Speed = (last.Speed + state.Speed) / 2, YawRate = (last.YawRate + state.YawRate) / 2 };
            state = AlongArc(between, state.Time) with { Speed = state.Speed, YawRate = state.YawRate };
        }

        if (states.Count > 0 && state.Time == last.Time)
            states.Resize(states.Count - 1);
        states.Add() = state;
    }

    public EgoState At(Timestamp time)
    {
        if (states.Count == 0)
            return new EgoState(time, 0, 0, 0, 0, 0);
        (int low, int high) = (first, states.Count - 1);
        if (time >= states[high].Time || time <= states[low].Time)
            return AlongArc(states[time <= states[low].Time ? low : high], time);

        // Most scans lie between the last two states.
        low = states[high - 1].Time <= time ? high - 1 : low;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = states[middle].Time <= time ? (middle, high) : (low, middle);
        }

        ref readonly EgoState a = ref states[low], b = ref states[high];
        double share = time.SecondsSince(a.Time) / b.Time.SecondsSince(a.Time);
        double Between(double from, double to) => from + share * (to - from);
        double yaw = a.Yaw + share * Wrap(b.Yaw - a.Yaw);
        return new EgoState(time, Between(a.X, b.X), Between(a.Y, b.Y), yaw, Between(a.Speed, b.Speed), Between(a.YawRate, b.YawRate));
    }

    /// <summary>Drops what no time from <paramref name="time"/> on needs.</summary>
    public void ForgetBefore(Timestamp time)
    {
        while (first + 1 < states.Count && states[first + 1].Time <= time)
            first++;
        if (first < 256 || first < states.Count / 2)
            return;
        states.Span[first..].CopyTo(states.Span);
        states.Resize(states.Count - first);
        first = 0;
    }

    public static EgoState AlongArc(in EgoState start, Timestamp time)
    {
        double dt = time.SecondsSince(start.Time), half = start.YawRate * dt / 2;
        double chord = start.Speed * dt * (Math.Abs(half) < 1e-8 ? 1 : Math.Sin(half) / half);
        var (sin, cos) = Angle.SinCos(start.Yaw + half);
        return start with { Time = time, X = start.X + chord * cos, Y = start.Y + chord * sin, Yaw = start.Yaw + 2 * half };
    }
}
