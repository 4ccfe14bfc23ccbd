namespace Fusim.Fusion;

/// <summary>The estimator of each track.</summary>
public enum FilterKind
{
    /// <summary>Interacting multiple models, over <see cref="TrackerOptions.Modes"/>.</summary>
    Imm,

    /// <summary>The extended Kalman filter; on linear models, the Kalman filter itself.</summary>
    Ekf,

    /// <summary>The unscented Kalman filter, with the process noise in an augmented state.</summary>
    Ukf,

    /// <summary>The multi-sensor information filter: the extended Kalman filter's estimate, found by adding information.</summary>
    Information,
}

/// <summary>How objects are taken to move, for every filter but the IMM.</summary>
public enum MotionKind
{
    /// <summary>Constant velocity.</summary>
    Cv,

    /// <summary>Constant turn rate and velocity.</summary>
    Ctrv,

    /// <summary>Constant turn rate and acceleration.</summary>
    Ctra,
}

/// <summary>Which measurements a track may be matched with.</summary>
public enum GateShape
{
    /// <summary>Those whose Mahalanobis distance is within the gate.</summary>
    Ellipse,

    /// <summary>Those whose every value is within the gate by itself.</summary>
    Rectangle,

    /// <summary>Those within the match distance on the ground.</summary>
    Circle,
}

/// <summary>What makes one match better than another.</summary>
public enum MatchCost
{
    /// <summary>The odds against clutter, given the track's existence and the sensor's detection probability.</summary>
    Likelihood,

    /// <summary>The squared Mahalanobis distance.</summary>
    Mahalanobis,

    /// <summary>The distance on the ground.</summary>
    Euclidean,
}

/// <summary>How measurements are shared out among tracks.</summary>
public enum AssignmentKind
{
    /// <summary>The one-to-one matching of least total cost.</summary>
    Optimal,

    /// <summary>Joint probabilistic data association: each track weighs all measurements in its gate.</summary>
    Jpda,

    /// <summary>The nearest neighbour: the cheapest pair first, then the cheapest of the rest.</summary>
    Nearest,

    /// <summary>The same, after the tracks that have only one measurement in their gate.</summary>
    ModifiedNearest,
}

/// <summary>What confirms and drops tracks.</summary>
public enum LifecycleKind
{
    /// <summary>The probability that the object is real.</summary>
    Existence,

    /// <summary>A number of hits, and a time unseen.</summary>
    Hits,

    /// <summary>A number of hits, and a status counter that matches raise and misses lower.</summary>
    Counter,
}

/// <summary>What a tracker does about sensors that do not report an object's centre.</summary>
public enum ExtentKind
{
    /// <summary>Objects are boxes, and each detection is taken as the part of the box that its sensor reports.</summary>
    Box,

    /// <summary>Objects are points, and each detection is taken as a centre.</summary>
    None,

    /// <summary>Objects are points. A front end joins the returns of one object, and moves each detection to a likely centre.</summary>
    Cluster,
}

/// <summary>How errors in the sensors' mounts are estimated and corrected while tracking.</summary>
public enum CalibrationKind
{
    /// <summary>The rig's mounts are used as stated.</summary>
    None,

    /// <summary>Each sensor by itself against the fused tracks, by projection and recursive least squares.</summary>
    Projection,

    /// <summary>All sensors together, from how they differ on the same objects.</summary>
    Joint,
}

/// <summary>What becomes of a scan that is older than one already fused.</summary>
public enum LateScanPolicy
{
    /// <summary>The tracks are rewound, and the scans fused again in order of time.</summary>
    Replay,

    /// <summary>It is not used.</summary>
    Drop,

    /// <summary>Every scan is taken as measured when it arrived.</summary>
    AsFresh,
}
