using Fusim.Simulation.Paths;

namespace Fusim.Simulation.Worlds;

/// <summary>A vehicle of the traffic, driven by the intelligent driver model (Treiber, Hennecke and Helbing, 2000).</summary>
internal sealed class Vehicle(Body body, int lane)
{
    private const double TimeHeadway = 1.1, MinimumGap = 2, MostAcceleration = 1.5, ComfortableBraking = 2.5;

    public Body Body { get; } = body;

    /// <summary>The lane it is in, or is leaving.</summary>
    public int Lane { get; set; } = lane;

    /// <summary>The lane it is making for. Until it is there it takes up both.</summary>
    public int NextLane { get; set; } = lane;

    /// <summary>Metres along the road, counted in its own direction.</summary>
    public double Progress { get; set; }

    public double Speed { get; set; }

    /// <summary>Held from one step to the next.</summary>
    public double Acceleration { get; private set; }

    /// <summary>From -1 for the slowest driver to 1 for the fastest.</summary>
    public double SpeedPreference { get; set; }

    public double NextPreferenceTime { get; set; }

    public double NextChangeTime { get; set; }

    /// <summary>The progress at which its lane change began.</summary>
    public double ChangeStart { get; set; }

    public Sidestep Change { get; set; }

    public bool Uses(int someLane) => Lane == someLane || NextLane == someLane;

    public double GapTo(Vehicle leader) => leader.Progress - Progress - ((leader.Body.Size.Length + Body.Size.Length) / 2);

    /// <summary>The fastest that it can be put behind a leader and need no hard braking; negative if it is too near at any speed.</summary>
    public double SafeSpeedBehind(Vehicle leader)
    {
        double room = GapTo(leader) - MinimumGap;
        return room < 0 ? -1 : Math.Min(room / (0.9 * TimeHeadway), leader.Speed + (room / 10));
    }

    public void Drive(double desired, Vehicle? leader, Vehicle? otherLeader)
    {
        // a = a_max (1 - (v / desired speed)^4 - (desired gap / gap)²)
        double ratio = Speed / Math.Max(desired, 1e-3), free = Math.Max(1 - (ratio * ratio * ratio * ratio), -1);
        double wanted = MostAcceleration * (free - Math.Max(Interaction(leader), Interaction(otherLeader)));

        // The acceleration follows with a lag, except in emergency braking.
        Acceleration = wanted < -2 * ComfortableBraking ? wanted : double.Lerp(Acceleration, wanted, 0.3);
        Acceleration = Math.Max(Acceleration, -Speed / TrafficFlow.StepSeconds);
    }

    public (double Progress, double Speed) After(double seconds) =>
        (Progress + ((Speed + (Acceleration * seconds / 2)) * seconds), Math.Max(Speed + (Acceleration * seconds), 0));

    private double Interaction(Vehicle? leader)
    {
        if (leader is null)
            return 0;
        double closing = Speed * (Speed - leader.Speed) / (2 * Math.Sqrt(MostAcceleration * ComfortableBraking));
        double ratio = (MinimumGap + Math.Max((Speed * TimeHeadway) + closing, 0)) / Math.Max(GapTo(leader), 1e-3);
        return ratio * ratio;
    }
}
