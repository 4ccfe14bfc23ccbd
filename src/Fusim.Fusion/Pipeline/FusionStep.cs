using Fusim.Fusion.Association;
using Fusim.Fusion.Estimation;
using Fusim.Fusion.Filtering;
using Fusim.Fusion.Health;
using Fusim.Fusion.Management;
using Fusim.Fusion.Measuring;
using Fusim.Fusion.Reporting;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;
using Fusim.Fusion.Updating;

namespace Fusim.Fusion.Pipeline;

/// <summary>The stages of a tracker, and the way of one scan through them.</summary>
internal sealed class FusionStep
{
    private readonly SensorState[] sensors;
    private readonly EgoHistory ego;
    private readonly Predictor predictor;
    private readonly Visibility visibility;
    private readonly Measurer measurer;
    private readonly Associator associator;
    private readonly Updater updater;
    private readonly SensorEstimator estimator;
    private readonly bool followsMounts;

    public FusionStep(TrackerOptions options, SensorState[] sensors, EgoHistory ego)
    {
        (this.sensors, this.ego, followsMounts) = (sensors, ego, options.Calibration == CalibrationKind.Joint);
        Filter filter = Filter.Of(options);
        Bank = new TrackBank(sensors.Length, filter.ModeCount);
        (predictor, visibility) = (new Predictor(filter, options.FilterRateHz, options.ProcessNoise.Scale), new Visibility(sensors, Bank));
        var (shapes, noise) = (new TrackShapes(sensors), new MeasurementNoise(options, sensors));
        var (shapeUpdate, scale) = (new ShapeUpdate(sensors, Bank, shapes), new ProcessNoiseScale(options, Bank, shapes));
        CentreLine? line = options.DrivableArea is { } area ? new(area) : null;
        var boxes = new BoxUpdate(Bank, visibility, shapes, noise);
        RoadHeading? road = line is null ? null : new(options, line, Bank, filter);

        measurer = new Measurer(options, sensors, noise, line);
        associator = new Associator(options, Bank, visibility, shapes, new Gating(options, Bank, filter, visibility, shapes, noise));
        updater = new Updater(options, Bank, filter, noise, shapeUpdate, scale, road, boxes);
        var initiator = new Initiator(options, Bank, filter, shapeUpdate, scale, road, boxes);
        Manager = new TrackManager(options, sensors, Bank, visibility, shapes, initiator, boxes);
        estimator = new SensorEstimator(options, sensors, Bank, visibility);
        Health = new HealthMonitor(options.Health, sensors, estimator);
        Tracks = new TrackReporter(sensors, Bank, filter, predictor, Manager, new ShapeReporter(sensors, Bank, shapes));
    }

    public TrackBank Bank { get; }

    public TrackManager Manager { get; }

    public HealthMonitor Health { get; }

    public TrackReporter Tracks { get; }

    /// <summary>Fuses a scan that is no older than the tracks. A scan that is replayed teaches nothing about the sensors.</summary>
    public Associations Fuse(SensorState sensor, in Scan given, bool isReplay)
    {
        SensorScan scan = Begin(sensor, given);
        Manager.Expire(scan.Time);
        predictor.Advance(Bank, scan.Time);
        if (followsMounts)
            MountChange.Follow(Bank, sensors, scan.Ego);
        updater.Adapt(scan);
        estimator.Recognise(scan);
        visibility.Survey(sensor);

        Buffer<Measurement> measurements = measurer.Measure(scan);
        Associations associations = associator.Associate(scan, measurements);
        if (!isReplay)
            estimator.Compare(scan, associations);
        updater.Update(scan, associations);
        ReadOnlySpan<int> births = Manager.Manage(scan, associations);
        if (isReplay)
            return associations;

        ScanEvidence evidence = estimator.Learn(scan, associations, births);
        estimator.Publish(sensor, Health.Judge(scan, evidence));
        return associations;
    }

    private SensorScan Begin(SensorState sensor, in Scan scan)
    {
        if (Bank.Started is null)
            (Bank.Started, Bank.Time) = (scan.Time, scan.Time);
        Bank.LatestScans[sensor.Index] = scan.Time;
        EgoState pose = ego.At(new Timestamp(scan.Time.Nanoseconds - scan.Shift));
        sensor.Model.Frame = sensor.FrameOn(pose);
        return new SensorScan(sensor, scan.Time, scan.Shift * 1e-9, scan.Time.SecondsSince(Bank.Time), pose, scan.Detections);
    }
}
