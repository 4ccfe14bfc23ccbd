namespace Fusim.Fusion;

/// <summary>The published methods, each as a choice of parts.</summary>
internal static class NamedTrackers
{
    public static TrackerOptions Get(string name) => name switch
    {
        "default" => new TrackerOptions(),
        "ukf-ctrv" => UkfCtrv(),
        "gnn-kalman" => GnnKalman(),
        "racing-ekf" => RacingEkf(),
        "information" => Information(),
        "convergence" => Convergence(),
        _ => throw new SettingException("base", $"there is no tracker '{name}'; use one of {string.Join(", ", TrackerOptions.Names)}."),
    };

    // What the published methods share: they take the rig at its word, and count hits.
    private static TrackerOptions Classic(string name) => new()
    {
        Base = name,
        Gate = 4.5,
        Cost = MatchCost.Mahalanobis,
        Extent = ExtentKind.None,
        LearnSensors = false,
        ClassMotion = false,
        HideReflections = false,
        ObjectErrorSeconds = 0,
        Calibration = CalibrationKind.None,
        Lifecycle = new() { Kind = LifecycleKind.Hits, TentativeSeconds = 0.22, CoastSeconds = 0.5, MemorySeconds = 0.5 },
    };

    // Senel et al. 2023
    private static TrackerOptions UkfCtrv() => Classic("ukf-ctrv") with
    {
        Filter = FilterKind.Ukf,
        Motion = MotionKind.Ctrv,
        ProcessNoise = new() { Acceleration = 0.8, LateralAcceleration = 0.3, YawAcceleration = 0.1 },

        // CTRV has no acceleration, so it lags a car that brakes at 8 m/s² by about five sigmas.
        Gate = 5.5,
    };

    // Hajri and Rahal 2018
    private static TrackerOptions GnnKalman() => Classic("gnn-kalman") with
    {
        Filter = FilterKind.Ekf,
        Motion = MotionKind.Cv,
        ProcessNoise = new() { Acceleration = 1, LateralAcceleration = 1.6 },
    };

    // Karle et al. 2023
    private static TrackerOptions RacingEkf() => Classic("racing-ekf") with
    {
        Filter = FilterKind.Ekf,
        Motion = MotionKind.Ctrv,
        ProcessNoise = new() { Acceleration = 1.3, LateralAcceleration = 0.2, YawAcceleration = 0.05 },
        FilterRateHz = 100,
        HistorySeconds = 3,
        EgoLowPassSeconds = 0.02,
        MergeDistance = 0.5,
        Cost = MatchCost.Euclidean,
        Birth = new() { EgoSpeedShare = 0.8, SpeedSigma = 5 },
        Lifecycle = new() { Kind = LifecycleKind.Counter, TentativeSeconds = 0.22, CoastSeconds = 0.5, MemorySeconds = 0.5 },
    };

    // The information-filter paper
    private static TrackerOptions Information() => Classic("information") with
    {
        Filter = FilterKind.Information,
        Motion = MotionKind.Cv,
        ProcessNoise = new() { Acceleration = 0.6, LateralAcceleration = 0.6 },
        NoiseLevels = [1, 4, 16],
        Gate = 5.5,
        FilterRateHz = 50,
        ScanTiming = ScanTiming.Align,
        KeepPairings = true,
        WeighByConfidence = true,
        Assignment = AssignmentKind.ModifiedNearest,
    };

    // Lee et al. 2019
    private static TrackerOptions Convergence() => Classic("convergence") with
    {
        Filter = FilterKind.Ekf,
        Motion = MotionKind.Ctrv,
        ProcessNoise = new() { YawAcceleration = 0.08 },
        Assignment = AssignmentKind.Nearest,
        CrossCorrelation = 0.4,
        Calibration = CalibrationKind.Projection,
    };
}
