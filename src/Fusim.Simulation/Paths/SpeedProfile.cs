namespace Fusim.Simulation.Paths;

/// <summary>A change of speed whose acceleration builds up, holds and dies away, so that it never jumps.</summary>
internal readonly record struct SpeedProfile(double From, double To, double Duration)
{
    private const double LongestRamp = 0.3;

    /// <summary>Signed, as the speeds are.</summary>
    public double Distance => (From + To) / 2 * Duration;

    public (double Distance, double Speed, double Acceleration) At(double time)
    {
        if (From == To)
            return (From * time, From, 0);

        double ramp = Math.Min(LongestRamp, Duration / 4), peak = (To - From) / (Duration - ramp), jerk = peak / ramp;
        double left = Duration - time, held = time - (ramp / 2);
        if (time < ramp)
            return ((From * time) + (jerk * time * time * time / 6), From + (jerk * time * time / 2), jerk * time);
        if (left < ramp)
            return (Distance - (To * left) + (jerk * left * left * left / 6), To - (jerk * left * left / 2), jerk * left);
        return ((From * time) + (peak * ((held * held / 2) + (ramp * ramp / 24))), From + (peak * held), peak);
    }
}
