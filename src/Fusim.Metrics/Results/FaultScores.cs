using System.Text.Json.Serialization;
using Fusim.Fusion;

namespace Fusim.Metrics;

/// <summary>How the faults that a tracker raised compare with those that were injected.</summary>
public sealed record FaultScores
{
    /// <summary>The share of injected faults during which an alarm named the sensor; null if none was injected.</summary>
    public double? Caught { get; set; }

    /// <summary>The share that got the right sensor and kind, with no doubt and no false alarm meanwhile.</summary>
    public double? RightBlame { get; set; }

    /// <summary>Mean seconds from the start of a caught fault to its first alarm.</summary>
    public double? TimeToDetect { get; set; }

    /// <summary>Alarms that named only sensors that were healthy at the time.</summary>
    public int FalseAlarms { get; set; }

    /// <summary>Alarms for something that the weather really did to that sensor. They are not false.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int WeatherAlarms { get; set; }

    /// <summary>What became of each injected fault.</summary>
    public IReadOnlyList<FaultOutcome> Injected { get; set; } = [];
}

/// <summary>What became of one injected fault.</summary>
public sealed record FaultOutcome
{
    /// <summary>The faulty sensor's id.</summary>
    public string Sensor { get; set; } = "";

    /// <summary>What was injected.</summary>
    public FaultKind Kind { get; set; }

    /// <summary>When it began.</summary>
    public Timestamp Start { get; set; }

    /// <summary>Seconds to the first alarm that named the sensor; null if none did.</summary>
    public double? TimeToDetect { get; set; }

    /// <summary>Whether an alarm gave this sensor and kind, with no doubt and no false alarm meanwhile.</summary>
    public bool RightBlame { get; set; }
}
