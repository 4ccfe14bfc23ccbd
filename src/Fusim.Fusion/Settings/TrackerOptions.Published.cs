namespace Fusim.Fusion;

/// <summary>At what time a scan is fused.</summary>
public enum ScanTiming
{
    /// <summary>At the time when it was measured.</summary>
    Exact,

    /// <summary>At the filter's nearest tick, as if it had been measured then.</summary>
    Snap,

    /// <summary>Sensor tracks are predicted to the filter's next tick, and fused there together. Other scans keep their time.</summary>
    Align,
}

// The parts that the published methods bring. All are off unless named, and any tracker may switch them on.
public sealed partial record TrackerOptions
{
    /// <summary>At what time a scan is fused. All but <see cref="ScanTiming.Exact"/> need <see cref="FilterRateHz"/>.</summary>
    public ScanTiming ScanTiming { get; set; }

    /// <summary>The time constant of a low-pass on the ego's states; 0 for none.</summary>
    public double EgoLowPassSeconds { get; set; }

    /// <summary>Detections of one scan within this many metres of one another are replaced by their mean; 0 for never.</summary>
    public double MergeDistance { get; set; }

    /// <summary>Where objects can be, and which way they go; anywhere if absent.</summary>
    public DrivableArea? DrivableArea { get; set; }

    /// <summary>Whether a sensor's own track stays paired with its fused track for as long as it passes the gate.</summary>
    public bool KeepPairings { get; set; }

    /// <summary>Whether a detection's variances are divided by its confidence.</summary>
    public bool WeighByConfidence { get; set; }

    /// <summary>
    /// Rising factors on the process noise, between which each track switches by its normalised innovation; none if empty.
    /// </summary>
    public IReadOnlyList<double> NoiseLevels { get; set => field = ValueList.Of(value); } = ValueList.Of<double>([]);

    /// <summary>
    /// If set, tracks that agree are fused by the cross-covariance method, with this correlation of their errors: 0 to 0.5.
    /// </summary>
    public double? CrossCorrelation { get; set; }

    /// <summary>Settings for particular sensors. Where several entries give a sensor the same setting, the last holds.</summary>
    public IReadOnlyList<SensorSettings> Sensors { get; set => field = ValueList.Of(value); } = ValueList.Of<SensorSettings>([]);

    /// <summary>All that the entries of <see cref="Sensors"/> say of one sensor.</summary>
    internal SensorSettings SettingsOf(Sensor sensor)
    {
        var all = new SensorSettings();
        foreach (SensorSettings entry in Sensors)
        {
            if ((entry.Id ?? sensor.Id) != sensor.Id || (entry.Type ?? sensor.Type) != sensor.Type)
                continue;
            (all.LongestDelay, all.CounterGain) = (entry.LongestDelay ?? all.LongestDelay, entry.CounterGain ?? all.CounterGain);
            all.NoiseGrid = entry.NoiseGrid ?? all.NoiseGrid;
        }

        return all;
    }

    /// <summary>
    /// Refuses an id that is not in a whole rig. The tracker itself cannot, since it may be given only some of the sensors.
    /// </summary>
    internal void CheckSensorIds(Rig rig)
    {
        for (int i = 0; i < Sensors.Count; i++)
        {
            if (Sensors[i].Id is { } id && !rig.Sensors.Any(sensor => sensor.Id == id))
                throw new SettingException(
                    $"sensors[{i}].id", $"the rig has no sensor '{id}'; use one of {string.Join(", ", rig.Sensors.Select(s => s.Id))}.");
        }
    }

    private void CheckPublished()
    {
        Require.Defined(ScanTiming, "scanTiming");
        Require.That(ScanTiming == ScanTiming.Exact || FilterRateHz is not null, "scanTiming",
            "there are no ticks; set filterRateHz, or use exact.");
        Require.Within(EgoLowPassSeconds, 0, 10, "egoLowPassSeconds");
        Require.Within(MergeDistance, 0, 1000, "mergeDistance");
        Require.Within(CrossCorrelation, 0, 0.5, "crossCorrelation");
        Require.That(NoiseLevels is { Count: <= 16 }, "noiseLevels", "give at most 16 levels, or [] for none.");
        for (int i = 0; i < NoiseLevels.Count; i++)
            Require.Within(NoiseLevels[i], i == 0 ? 0.001 : NoiseLevels[i - 1], 1000, $"noiseLevels[{i}]");
        for (int i = 0; i < Require.Present(Sensors, "sensors").Count; i++)
            Require.Present(Sensors[i], $"sensors[{i}]").Check($"sensors[{i}]");
        DrivableArea?.Check();
    }
}
