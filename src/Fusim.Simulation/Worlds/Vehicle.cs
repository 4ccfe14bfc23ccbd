using Fusim.Simulation.Paths;

namespace Fusim.Simulation.Worlds;

/// <summary>A vehicle of the traffic, driven by the intelligent driver model (Treiber, Hennecke and Helbing, 2000).</summary>
internal sealed class Vehicle(Body body, int lane)
{
    private const double Headway = 1.1, StandingGap = 2, MostAcceleration = 1.5, EasyBraking = 2.5;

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
    public double Temper { get; set; }

    public double NextMoodTime { get; set; }

    public double NextChangeTime { get; set; }

    /// <summary>The progress at which its lane change began.</summary>
    public double ChangeStart { get; set; }

    public Sidestep Change { get; set; }

    public bool Uses(int someLane) => Lane == someLane || NextLane == someLane;

    public double GapTo(Vehicle leader) => leader.Progress - Progress - ((leader.Body.Size.Length + Body.Size.Length) / 2);

    /// <summary>The fastest that it can be put behind a leader and need no hard braking; negative if it is too near at any speed.</summary>
    public double SafeSpeedBehind(Vehicle leader)
    {
        double room = GapTo(leader) - StandingGap;
        return room < 0 ? -1 : Math.Min(room / (0.9 * Headway), leader.Speed + (room / 10));
    }

    public void Drive(double wish, Vehicle? leader, Vehicle? otherLeader)
    {
        // a = most (1 - (v / wish)^4 - (wanted gap / gap)²)
        double ratio = Speed / Math.Max(wish, 1e-3), free = Math.Max(1 - (ratio * ratio * ratio * ratio), -1);
        double wanted = MostAcceleration * (free - Math.Max(Crowding(leader), Crowding(otherLeader)));

        // A foot takes time to move, except in an emergency.
        Acceleration = wanted < -2 * EasyBraking ? wanted : double.Lerp(Acceleration, wanted, 0.3);
        Acceleration = Math.Max(Acceleration, -Speed / TrafficFlow.StepSeconds);
    }

    public (double Progress, double Speed) After(double seconds) =>
        (Progress + ((Speed + (Acceleration * seconds / 2)) * seconds), Math.Max(Speed + (Acceleration * seconds), 0));

    private double Crowding(Vehicle? leader)
    {
        if (leader is null)
            return 0;
        double closing = Speed * (Speed - leader.Speed) / (2 * Math.Sqrt(MostAcceleration * EasyBraking));
        double ratio = (StandingGap + Math.Max((Speed * Headway) + closing, 0)) / Math.Max(GapTo(leader), 1e-3);
        return ratio * ratio;
    }
}
