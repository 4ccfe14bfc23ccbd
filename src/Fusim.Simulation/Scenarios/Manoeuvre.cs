namespace Fusim.Simulation;

/// <summary>What an actor can do.</summary>
public enum ManoeuvreType
{
    /// <summary>Keep the speed, for a duration or a distance. At speed zero this is waiting.</summary>
    Cruise,

    /// <summary>Change to a speed; to a negative one to reverse.</summary>
    Accelerate,

    /// <summary>Slow to a stop, or to a speed.</summary>
    Brake,

    /// <summary>Turn through an angle, with a radius or in a duration.</summary>
    Turn,

    /// <summary>Move sideways by an offset.</summary>
    ChangeLane,
}

/// <summary>One step of a path. Its extent is given by at most one of duration, distance, acceleration and radius.</summary>
public sealed record Manoeuvre
{
    /// <summary>What it is.</summary>
    public required ManoeuvreType Type { get; set; }

    /// <summary>Seconds that it takes; 4 for a lane change that gives no extent.</summary>
    public double? Duration { get; set; }

    /// <summary>Metres that it covers; not for a turn.</summary>
    public double? Distance { get; set; }

    /// <summary>Metres a second at its end; not for cruising.</summary>
    public double? Speed { get; set; }

    /// <summary>The mean rate, in m/s² and above zero, of accelerating (2 by default) or braking (3).</summary>
    public double? Acceleration { get; set; }

    /// <summary>A turn's angle in degrees, positive to the left.</summary>
    public double? AngleDeg { get; set; }

    /// <summary>A turn's radius in metres. It is eased in and out, and up to 180° it ends where this circular arc would.</summary>
    public double? Radius { get; set; }

    /// <summary>A lane change's metres to the left; negative to the right.</summary>
    public double? Offset { get; set; }
}
