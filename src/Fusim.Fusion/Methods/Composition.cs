using Fusim.Fusion.Association;
using Fusim.Fusion.Calibration;
using Fusim.Fusion.Filtering;
using Fusim.Fusion.Imaging;
using Fusim.Fusion.Lifecycle;
using Fusim.Fusion.Mapping;
using Fusim.Fusion.Motion;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Methods;

/// <summary>Builds the parts that a tracker's options name.</summary>
internal static class Composition
{
    public static Filter Filter(TrackerOptions options) => options.Filter switch
    {
        FilterKind.Imm => new InteractingFilter([.. options.Modes.Select(mode => mode.Scaled(options.ProcessNoise.Scale))]),
        FilterKind.Ukf => new UnscentedFilter(Motion(options)),
        FilterKind.Information => new InformationFilter(Motion(options)),
        _ => new ExtendedFilter(Motion(options)),
    };

    public static MotionModel Motion(TrackerOptions options) => (options.MotionModel, options.Motion) switch
    {
        ({ } custom, _) => new CustomMotion(custom, options.ProcessNoise.Scaled()),
        (_, MotionKind.Ctrv) => new ConstantTurn(options.ProcessNoise.Scaled()),
        (_, MotionKind.Ctra) => new ConstantTurnAcceleration(options.ProcessNoise.Scaled()),
        _ => new ConstantVelocity(options.ProcessNoise.Scaled()),
    };

    public static Assigner Assigner(TrackerOptions options) => options.Assignment switch
    {
        AssignmentKind.Nearest => new NearestAssigner(singlesFirst: false),
        AssignmentKind.ModifiedNearest => new NearestAssigner(singlesFirst: true),
        _ => new OptimalAssigner(),
    };

    public static Correction Correction(TrackerOptions options, Filter filter) =>
        options.Assignment == AssignmentKind.Jpda ? new JointCorrection(filter) : new Correction(filter);

    public static TrackLifecycle Lifecycle(TrackerOptions options, SensorState[] sensors) => options.Lifecycle.Kind switch
    {
        LifecycleKind.Hits => new HitLifecycle(options.Lifecycle, sensors),
        LifecycleKind.Counter => new CounterLifecycle(options, sensors),
        _ => new ExistenceLifecycle(options.Lifecycle),
    };

    /// <summary>The optional parts, in the order in which each stage calls them.</summary>
    public static IEnumerable<TrackerPart> Parts(TrackerOptions options, SensorState[] sensors, Filter filter)
    {
        var shapes = new ShapeKeeper(sensors);
        yield return shapes;
        yield return new BoxMatcher(shapes);
        yield return new BoxHandover(shapes);
        if (options.Lifecycle is { Kind: LifecycleKind.Existence, EvenConfidence: > 0 })
            yield return new DetectorScores(shapes, options.Lifecycle);
        if (options.Sensors.Any(sensor => sensor.NoiseGrid is not null))
            yield return new NoiseGridLookup(options, sensors);
        if (options.WeighByConfidence)
            yield return new ConfidenceWeighting();
        if (options.ScanTiming == ScanTiming.Align)
            yield return new TrackAlignment(options.ProcessNoise.Scaled());
        if (options.DrivableArea is { } area)
            yield return new RoadKeeper(area, options.Birth, filter);
        if (options.MergeDistance > 0)
            yield return new OverlapMerger(options.MergeDistance);
        if (options.KeepPairings)
            yield return new PairingKeeper();
        if (options.CrossCorrelation is { } correlation)
            yield return new CrossCovarianceMerger(correlation);
        if (options.MergeTracks)
            yield return new DuplicateMerger(sensors);
        if (options.NoiseLevels.Count > 0)
            yield return new NoiseSwitch(options.NoiseLevels);
        if (options.Calibration == CalibrationKind.Projection)
            yield return new ProjectionCalibrator(sensors);
        if (options.ObjectErrorSeconds > 0)
            yield return new LastingErrors(options.ObjectErrorSeconds);
        if (options.HideReflections && SensorState.RadarsAmong(sensors) != 0)
            yield return new ReflectionFilter(sensors);
        if (options.ClassMotion)
            yield return new ClassMotion();
        if (options.StraySigma > 0)
            yield return new StrayLearning(sensors.Length, options.StraySigma);
        if (options.LearnSensors)
            yield return new SensorLearning(sensors);
        if (options.Health.Enabled || options.Calibration == CalibrationKind.Joint)
            yield return new Health.HealthMonitor(sensors, options);
    }
}
