using System.Text.Json.Serialization;
using Fusim.Fusion;

namespace Fusim.Simulation;

/// <summary>The distribution of a sensor's noise.</summary>
public enum NoiseKind
{
    /// <summary>Normal.</summary>
    Gaussian,

    /// <summary>Even over ±√3 sigma.</summary>
    Uniform,
}

/// <summary>The point of an object that a simulated sensor reports: the values of <see cref="ReferencePoint"/>.</summary>
public enum ReportedPoint
{
    /// <summary>The centre of its footprint, as in the truth.</summary>
    Centre,

    /// <summary>The point of its outline nearest to the sensor.</summary>
    Nearest,

    /// <summary>The point of its outline in the middle of what the sensor sees of it.</summary>
    VisibleMiddle,

    /// <summary>The centre of a box fitted to the part in sight.</summary>
    VisibleBox,

    /// <summary>Any number of points on the sides that face the sensor.</summary>
    Outline,
}

/// <summary>A rig's sensor, plus what only the simulator knows about it.</summary>
public sealed record ScenarioSensor : Sensor
{
    /// <summary>The time of its first scan, in seconds.</summary>
    public double Phase { get; set; }

    /// <summary>The distribution of its noise.</summary>
    public NoiseKind Noise { get; set; }

    /// <summary>Its true sigmas over those that the rig states.</summary>
    public double NoiseScale { get; set; } = 1;

    /// <summary>Noise that grows with range and towards the edge of view.</summary>
    public NoiseGrowth? NoiseGrowth { get; set; }

    /// <summary>Seconds in which the correlation of an object's errors falls to 1/e: 0.5 for an objects sensor, else 0.</summary>
    public double? CorrelationTime { get; set; }

    /// <summary>The share of the errors' variance that lasts so long; the rest is new in each scan. 1 by default.</summary>
    public double? CorrelatedShare { get; set; }

    /// <summary>The point of an object that it reports: <see cref="Sensor.ReferencePoint"/>, or the centre if that is absent.</summary>
    [JsonIgnore]
    public ReportedPoint Point
    {
        get => (ReportedPoint)(ReferencePoint ?? Fusion.ReferencePoint.Centre);
        set => ReferencePoint = (ReferencePoint)value;
    }

    /// <summary>Whether the rig states its point. If not, the tracker has to work it out.</summary>
    public bool StatePoint { get; set; } = true;

    /// <summary>
    /// The share of an object's apparent width that it must see to detect it; 0.3 by default. Without this key, a sensor that reports
    /// centres needs the centre in view.
    /// </summary>
    public double? LeastVisible { get; set; }

    /// <summary>With the point outline: the mean returns after the first, for each metre of a near side; 0.8 by default.</summary>
    public double? ReturnsPerMetre { get; set; }

    /// <summary>With the point visible-box: the chance that a side longer than 5 m breaks into two boxes.</summary>
    public double SplitProbability { get; set; }

    /// <summary>A random shift of that point, before the noise.</summary>
    public PointError? PointError { get; set; }

    /// <summary>What it reports of an object's class, heading and size.</summary>
    public ShapeOutput? Shape { get; set; }

    /// <summary>Whether it reports a confidence: true for an objects sensor, else false.</summary>
    public bool? Confidence { get; set; }

    /// <summary>The true detection probability, interpolated over range. The plain one is then only what the rig states.</summary>
    public IReadOnlyList<DetectionAtRange>? DetectionByRange { get; set; }

    /// <summary>The true detection probability of some classes. It multiplies the one by range, if both are given.</summary>
    public IReadOnlyDictionary<string, double>? DetectionByClass { get; set; }

    /// <summary>How its misses of an object are correlated in time. They then come in runs, with the same detection probability.</summary>
    public Persistence? MissPersistence { get; set; }

    /// <summary>The share of its clutter that is false objects standing on the ground, and the mean seconds for which each lasts.</summary>
    public Persistence? ClutterPersistence { get; set; }

    /// <summary>Periods in which it loses an object.</summary>
    public Bursts? Bursts { get; set; }

    /// <summary>Whether objects and obstacles hide what is behind them.</summary>
    public bool Occlusion { get; set; }

    /// <summary>Objects closer together than this are reported as one, as a radar does.</summary>
    public Resolution? Resolution { get; set; }

    /// <summary>The chance that an object is reported twice in a scan, as a radar does.</summary>
    public double RepeatProbability { get; set; }

    /// <summary>The chance that an object's mirror image in the road's guard rail is reported too, as a radar does.</summary>
    public double RailGhostProbability { get; set; }

    /// <summary>Degrees that a camera dips for each m/s² of the ego's braking; about 0.25 in a car.</summary>
    public double BrakePitchDeg { get; set; }

    /// <summary>The standard deviation, in degrees, of a camera's pitch as the ego sways on its springs; about 0.2 in a car.</summary>
    public double PitchSwayDeg { get; set; }

    /// <summary>The least seconds from measurement to arrival.</summary>
    public double Latency { get; set; }

    /// <summary>Up to this many seconds more, drawn evenly for each scan.</summary>
    public double LatencyJitter { get; set; }

    /// <summary>Seconds that its timestamps are ahead of the true time.</summary>
    public double ClockOffset { get; set; }

    /// <summary>The standard deviation of its timestamps, in seconds.</summary>
    public double ClockJitter { get; set; }

    /// <summary>Its true mount minus the stated one.</summary>
    public Misalignment? MountError { get; set; }

    /// <summary>Spans in which it sends nothing.</summary>
    public IReadOnlyList<Outage>? Outages { get; set; }

    /// <summary>Faults to inject.</summary>
    public IReadOnlyList<SensorFault>? Faults { get; set; }

    /// <summary>Mistakes in what its data means, such as a wrong sign or frame.</summary>
    public SensorMistakes? Mistakes { get; set; }

    /// <summary>Seconds that its timestamps are ahead, with the part that the rig states.</summary>
    internal double StampOffset => ClockOffset + (Convention?.ClockOffset ?? 0);

    /// <summary>The point that is simulated: a sensor that gives three points puts the nearest first.</summary>
    internal ReportedPoint TruePoint => Shape?.Outline == OutlineKind.ThreePoints ? ReportedPoint.Nearest : Point;

    /// <summary>Whether it is a camera that draws a box round the part in sight.</summary>
    internal bool GivesImageBoxes =>
        Type == SensorType.Camera && (Shape?.Outline == OutlineKind.ImageBox || Point == ReportedPoint.VisibleBox);

    /// <summary>The sensor as its owner knows it.</summary>
    internal Sensor Stated() => new()
    {
        Id = Id,
        Type = Type,
        RateHz = RateHz,
        Mount = Mount with { },
        Fov = Fov with { },
        Intrinsics = Intrinsics is null ? null : Intrinsics with { },
        Sigma = Sigma with { },
        ReferencePoint = StatePoint && (!GivesImageBoxes || Point == ReportedPoint.VisibleBox) ? (ReferencePoint)TruePoint : null,
        DetectionProbability = DetectionProbability,
        ClutterPerScan = ClutterPerScan,
        Convention = Convention,
        Model = Model,
    };
}
