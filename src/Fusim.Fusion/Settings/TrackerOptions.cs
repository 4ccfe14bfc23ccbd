namespace Fusim.Fusion;

/// <summary>The parts and settings of a tracker. A new instance is the default tracker; <see cref="Named"/> gives the others.</summary>
public sealed partial record TrackerOptions
{
    /// <summary>The default tracker.</summary>
    public TrackerOptions()
    {
    }

    // What `with` calls. The nested options are copied too, so that changing the copy's leaves the original's alone.
    private TrackerOptions(TrackerOptions original)
    {
        TrackerOptions o = original;
        (Base, Filter, Motion, MotionModel, FilterRateHz) = (o.Base, o.Filter, o.Motion, o.MotionModel, o.FilterRateHz);
        (Gate, GateShape, MatchDistance, StraySigma, Cost) = (o.Gate, o.GateShape, o.MatchDistance, o.StraySigma, o.Cost);
        (Assignment, ClassMotion, ObjectErrorSeconds) = (o.Assignment, o.ClassMotion, o.ObjectErrorSeconds);
        (HideReflections, MergeTracks, LearnSensors, Calibration) = (o.HideReflections, o.MergeTracks, o.LearnSensors, o.Calibration);
        (LateScans, HistorySeconds, ReportTentative, ScanTiming) = (o.LateScans, o.HistorySeconds, o.ReportTentative, o.ScanTiming);
        (EgoLowPassSeconds, MergeDistance, KeepPairings) = (o.EgoLowPassSeconds, o.MergeDistance, o.KeepPairings);
        (WeighByConfidence, CrossCorrelation, Extent) = (o.WeighByConfidence, o.CrossCorrelation, o.Extent);
        (ProcessNoise, Birth) = (Copy(o.ProcessNoise, noise => noise with { }), Copy(o.Birth, birth => birth with { }));
        (Lifecycle, Health) = (Copy(o.Lifecycle, rule => rule with { }), Copy(o.Health, health => health with { }));
        (Modes, NoiseLevels) = (ValueList.Copy(o.Modes, mode => mode with { }), ValueList.Copy(o.NoiseLevels, level => level));
        Sensors = ValueList.Copy(o.Sensors, sensor => sensor with { NoiseGrid = sensor.NoiseGrid?.Copy() });
        DrivableArea = o.DrivableArea?.Copy();

        // A null is kept, for the check to name.
        static T Copy<T>(T value, Func<T, T> copy) => value is null ? value : copy(value);
    }

    /// <summary>The names that <see cref="Named"/> takes.</summary>
    public static IReadOnlyList<string> Names { get; } = ["default", "ukf-ctrv", "gnn-kalman", "racing-ekf", "information", "convergence"];

    /// <summary>The named tracker that these options started from.</summary>
    public string Base { get; set; } = "default";

    /// <summary>The estimator.</summary>
    public FilterKind Filter { get; set; } = FilterKind.Imm;

    /// <summary>The motion model of every filter but the IMM.</summary>
    public MotionKind Motion { get; set; } = MotionKind.Ctrv;

    /// <summary>A motion model of your own, in place of <see cref="Motion"/>. It is set in code and never stored.</summary>
    public IMotionModel? MotionModel { get; set; }

    /// <summary>How far objects stray from the motion model.</summary>
    public ProcessNoise ProcessNoise { get; set; } = new();

    /// <summary>The IMM's motion modes; one to eight.</summary>
    public IReadOnlyList<MotionMode> Modes { get; set => field = ValueList.Of(value); } = ValueList.Of(MotionMode.Usual());

    /// <summary>If set, tracks are predicted in steps of a clock of this rate.</summary>
    public double? FilterRateHz { get; set; }

    /// <summary>The gate's size in standard deviations.</summary>
    public double Gate { get; set; } = 6;

    /// <summary>The gate's shape.</summary>
    public GateShape GateShape { get; set; } = GateShape.Ellipse;

    /// <summary>The radius of the circular gate, and the scale of the Euclidean cost, in metres.</summary>
    public double MatchDistance { get; set; } = 5;

    /// <summary>
    /// How far a reported point may stray over its object, as a sigma in metres. A measurement in no confirmed track's gate is
    /// tried again with this much more noise, and a sensor that often needs it has its own stray learnt; 0 turns both off.
    /// </summary>
    public double StraySigma { get; set; } = 0.35;

    /// <summary>What the assignment minimises.</summary>
    public MatchCost Cost { get; set; } = MatchCost.Likelihood;

    /// <summary>How measurements are shared out.</summary>
    public AssignmentKind Assignment { get; set; } = AssignmentKind.Optimal;

    /// <summary>What is assumed of a new track.</summary>
    public BirthOptions Birth { get; set; } = new();

    /// <summary>When tracks are confirmed and dropped.</summary>
    public LifecycleOptions Lifecycle { get; set; } = new();

    /// <summary>Whether a detection's class sets how fast and how agile its track is taken to be.</summary>
    public bool ClassMotion { get; set; } = true;

    /// <summary>For how many seconds the errors of a sensor that tracks by itself are taken to last; 0 takes them as independent.</summary>
    public double ObjectErrorSeconds { get; set; } = 0.3;

    /// <summary>Whether a track that only a radar feeds, and seldom, is held back as a reflection.</summary>
    public bool HideReflections { get; set; } = true;

    /// <summary>Whether duplicate tracks of one object are merged.</summary>
    public bool MergeTracks { get; set; } = true;

    /// <summary>Whether each sensor's noise, detection probability and clutter are learnt while tracking.</summary>
    public bool LearnSensors { get; set; } = true;

    /// <summary>How errors in the sensors' mounts are corrected.</summary>
    public CalibrationKind Calibration { get; set; } = CalibrationKind.Joint;

    /// <summary>What becomes of a scan that comes out of order.</summary>
    public LateScanPolicy LateScans { get; set; } = LateScanPolicy.Replay;

    /// <summary>How many seconds older than the newest scan a late one may be.</summary>
    public double HistorySeconds { get; set; } = 1;

    /// <summary>What is done about sensors that do not report an object's centre.</summary>
    public ExtentKind Extent { get; set; }

    /// <summary>The fault detection.</summary>
    public HealthOptions Health { get; set; } = new();

    /// <summary>Whether tracks that are not confirmed are reported too, marked as such. Every track then has an id from birth.</summary>
    public bool ReportTentative { get; set; }

    /// <summary>A fresh copy of a named tracker's options.</summary>
    /// <exception cref="SettingException">There is no tracker of that name.</exception>
    public static TrackerOptions Named(string name) => NamedTrackers.Get(name);

    /// <summary>Throws a <see cref="SettingException"/> for the first value that cannot be used.</summary>
    internal void Check()
    {
        Require.Defined(Filter, "filter");
        Require.Defined(Motion, "motion");
        Require.Defined(GateShape, "gateShape");
        Require.Defined(Cost, "cost");
        Require.Defined(Assignment, "assignment");
        Require.Defined(Calibration, "calibration");
        Require.Defined(Extent, "extent");
        Require.Defined(LateScans, "lateScans");
        Require.Within(FilterRateHz, 1, 10_000, "filterRateHz");
        Require.Positive(Gate, 1000, "gate");
        Require.Positive(MatchDistance, 1000, "matchDistance");
        Require.Within(StraySigma, 0, 100, "straySigma");
        Require.Within(ObjectErrorSeconds, 0, 60, "objectErrorSeconds");
        Require.Within(HistorySeconds, 0, 60, "historySeconds");
        Require.That(MotionModel is null
            || Filter != FilterKind.Imm, "motionModel", "the IMM has its own modes; choose the filter ekf or ukf.");
        Require.Within(MotionModel?.Extras.Count, 0, 2, "motionModel.extras.count");
        Require.Present(ProcessNoise, "processNoise").Check();
        Require.Present(Birth, "birth").Check();
        Require.Present(Health, "health").Check();
        Require.Present(Lifecycle, "lifecycle").Check();
        Require.That(Modes is { Count: >= 1 and <= MotionMode.MaxModes }, "modes", "give one to eight modes.");
        for (int i = 0; i < Modes.Count; i++)
            Require.Present(Modes[i], $"modes[{i}]").Check($"modes[{i}]");
        CheckPublished();
    }
}
