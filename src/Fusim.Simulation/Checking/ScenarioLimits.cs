namespace Fusim.Simulation;

/// <summary>The most that a scenario may ask for. Each lies well above real use, and is checked before any work is done.</summary>
internal static class ScenarioLimits
{
    /// <summary>Seconds: about eleven days.</summary>
    public const double Duration = 1e6;

    /// <summary>Seconds, for any moment or span. It may lie beyond the end of the run.</summary>
    public const double Time = 10 * Duration;

    /// <summary>Duration x rate, for each sensor, the odometry and the truth.</summary>
    public const double Samples = 1e8;

    /// <summary>Scans, ego states or truth frames a second; times are whole microseconds.</summary>
    public const double RateHz = 10_000;

    /// <summary>Targets, traffic, walkers and obstacles together.</summary>
    public const int Objects = 100_000;

    /// <summary>Duration x objects x the sum of the sensors' rates, clutter included.</summary>
    public const double Detections = 1e11;

    /// <summary>Latency x objects x rate, over all sensors: what is held in memory until it arrives.</summary>
    public const double DetectionsUnderWay = 1e7;

    /// <summary>Of all actors together.</summary>
    public const int Waypoints = 5_000_000;

    /// <summary>Manoeuvres of all actors together, and also a road's segments.</summary>
    public const int Manoeuvres = 100_000;

    /// <summary>Degrees of all turns together, and also of a road's bends.</summary>
    public const double TurningDeg = 1e6;

    /// <summary>Entries in a sensor's list of faults, outages or detection probabilities.</summary>
    public const int SensorEntries = 1000;

    /// <summary>False detections in a scan.</summary>
    public const double Clutter = 10_000;

    /// <summary>Varied targets x targets and obstacles x the moments at which they are kept clear of each other.</summary>
    public const double VariedPairs = 2e7;

    /// <summary>Seconds of latency or clock error.</summary>
    public const double Delay = 60;

    /// <summary>Metres from the origin; UTM coordinates fit.</summary>
    public const double Coordinate = 1e8;

    /// <summary>Metres a second.</summary>
    public const double Speed = 1000;
}
