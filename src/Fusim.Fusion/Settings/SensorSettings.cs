namespace Fusim.Fusion;

/// <summary>A tracker's settings for one sensor, for those of one type, or with neither given for all.</summary>
public sealed record SensorSettings
{
    /// <summary>The sensor's id.</summary>
    public string? Id { get; set; }

    /// <summary>The sensors' type.</summary>
    public SensorType? Type { get; set; }

    /// <summary>A scan that arrives more than this many seconds after it was measured is not used.</summary>
    public double? LongestDelay { get; set; }

    /// <summary>Counter rule: what a match with this sensor adds to a track's counter.</summary>
    public int? CounterGain { get; set; }

    /// <summary>Its noise by place, instead of the rig's sigmas.</summary>
    public NoiseGrid? NoiseGrid { get; set; }

    internal void Check(string path)
    {
        Require.Defined(Type ?? default, $"{path}.type");
        Require.Within(LongestDelay, 0, 3600, $"{path}.longestDelay");
        Require.Within(CounterGain, 0, 10_000, $"{path}.counterGain");
        NoiseGrid?.Check($"{path}.noiseGrid");
    }
}
