using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Estimation;

/// <summary>The one estimate of each of a sensor's properties, for the filter, the health checks and the health report.</summary>
internal sealed class SensorLearner(TrackerOptions options, SensorState sensor, TrackBank bank, Visibility visibility)
{
    // A radar with so many standing returns in a scan that match no track sees scenery.
    private const double SceneryClutter = 0.15;

    // A lens or a velocity convention that the tracker has worked out may be only nearly right. This multiplies the variances.
    private const double GuessedFactor = 9;

    // A lens that distorts looks to the calibration like a camera that has moved along its axis by at least so many metres. The others
    // are the sigmas of k₁ that are then allowed for, before and after a lens has been fitted.
    private const double LensShift = 0.1, UnknownDistortion = 0.6, GuessedDistortion = 0.1;

    /// <summary>The share of the settled tracks in plain view that a scan detects.</summary>
    public RunningMean DetectionProbability =
        new(sensor.Estimate.DetectionProbability, sensor.Stated.DetectionProbability is null ? 3 : 20, 150);

    /// <summary>The unassociated detections in a scan.</summary>
    public RunningMean Clutter = new(sensor.Estimate.ClutterPerScan, sensor.Stated.ClutterPerScan is null ? 1 : 10, 60);

    /// <summary>The share of those that the sensor believes in and that are no scenery, and all the detections in a scan.</summary>
    public RunningMean ConfidentShare = new(1, 0, 100), Detections = new(0, 0, 30);

    /// <summary>The unassociated detections in a scan that stand still, as those of scenery do.</summary>
    public RunningMean StandingClutter = new(0, 3, 60);

    public Verdict Verdict;

    private readonly bool learns = options.LearnSensors, actsOnFaults = options.Health is { Enabled: true, Discount: true };
    private readonly (double Sin, double Cos) axis = Math.SinCos(double.DegreesToRadians(sensor.Stated.Mount.YawDeg));

    public NoiseEstimator Noise { get; } = new(sensor);

    public ReferenceErrorEstimator ReferenceError { get; } = new(options.StraySigma);

    public PointEstimator? Point { get; } =
        sensor.Stated.ReferencePoint is null && options.Extent != ExtentKind.None ? new(sensor, bank, visibility) : null;

    public DetectionWindows Windows { get; } = new(sensor, bank, visibility);

    /// <summary>The number of its last scan among all that were observed.</summary>
    public long LastScan { get; set; }

    public void CountClutter(ReadOnlySpan<Measurement> measurements, ReadOnlySpan<int> births)
    {
        // One scan full of new objects, as after a gap, is not clutter.
        Clutter.Add(Math.Min(births.Length, 3 * Clutter.Value + 8));
        Detections.Add(measurements.Length);
        int standing = 0;
        foreach (int m in births)
        {
            bool isScenery = sensor.Model.HasEchoes && sensor.Model.IsStanding(measurements[m]);
            standing += isScenery ? 1 : 0;
            ConfidentShare.Add(measurements[m].IsHedged || isScenery ? 0 : 1);
        }

        // Of clutter that is spread over all range rates, about one in thirty seems to stand.
        StandingClutter.Add(standing - (births.Length - standing) / 30.0);
    }

    /// <summary>Hands the other stages what they may use: all of it if the tracker learns, and else only what a fault calls for.</summary>
    public void Publish(in Offset mountError)
    {
        SensorEstimate estimate = sensor.Estimate;
        bool isNoisy = actsOnFaults && Verdict.IsNoisy;
        for (int k = 0; k < sensor.Model.Size; k++)
            estimate.Variances[k] = sensor.StatedVariances[k] * (learns ? Noise.Scale(k) : isNoisy ? Math.Max(Noise.Level, 1) : 1);
        for (int k = 2; k < sensor.Model.Size && sensor.HasGuessedVelocities; k++)
            estimate.Variances[k] *= GuessedFactor;
        estimate.ReferenceError = ReferenceError.Variances;
        if (learns)
            (estimate.DetectionProbability, estimate.ClutterPerScan) = (DetectionProbability.Value, Clutter.Value);
        estimate.SeesScenery = sensor.Model.HasEchoes
            && (estimate.Point == ReferencePoint.Outline || StandingClutter.Value > SceneryClutter);
        if (!actsOnFaults)
            return;
        (estimate.Blind, estimate.HasGhosts) = (Verdict.Blind, Verdict.HasGhosts);
        bool hasGuessedLens = sensor.Convention.Lens != sensor.StatedConvention.Lens;
        estimate.DistortionSigma = hasGuessedLens ? GuessedDistortion
            : sensor.Model.Camera is not null && Math.Abs(AlongAxis(mountError)) > LensShift ? UnknownDistortion : 0;
        bool isUncorrected = Verdict.IsMisaligned && options.Calibration == CalibrationKind.None;
        estimate.NoiseInflation = isUncorrected && !isNoisy ? Inflation(mountError) : hasGuessedLens ? GuessedFactor : 1;
    }

    private double AlongAxis(in Offset error) => error.X * axis.Cos + error.Y * axis.Sin;

    // The offset across the line of sight at half the range, or at most 40 m, against the noise there.
    private double Inflation(in Offset error)
    {
        double range = Math.Min(sensor.View.Range / 2, 40), turn = (Math.Abs(error.Yaw) + Math.Abs(Verdict.Tilt)) * range;
        var (first, second) = sensor.Model.Change(range, 0, 1);
        double precision = first * first / sensor.Estimate.Variances[0] + second * second / sensor.Estimate.Variances[1];
        return Math.Min(1 + (error.X * error.X + error.Y * error.Y + turn * turn) * precision, 400);
    }
}
