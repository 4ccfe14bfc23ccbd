using Fusim.Fusion.Association;
using Fusim.Fusion.Consistency;
using Fusim.Fusion.Ego;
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
    private Detection[] decoded = [];

    public FusionStep(TrackerOptions options, SensorState[] sensors, EgoHistory ego, EgoEstimator egoEstimator)
    {
        (this.sensors, this.ego, followsMounts) = (sensors, ego, options.Calibration == CalibrationKind.Joint);
        Filter filter = Filter.Of(options);
        Bank = new TrackBank(sensors.Length, filter.ModeCount);
        (predictor, visibility) = (new Predictor(Bank, filter, options.FilterRateHz, options.ProcessNoise.Scale),
            new Visibility(sensors, Bank));
        var (shapes, noise) = (new TrackShapes(sensors), new MeasurementNoise(options, sensors));
        var (shapeUpdate, scale) = (new ShapeUpdate(sensors, Bank, shapes), new ProcessNoiseScale(options, Bank, shapes));
        CentreLine? line = options.DrivableArea is { } area ? new(area, egoEstimator.Frame) : null;
        var boxes = new BoxUpdate(Bank, visibility, shapes, noise);
        RoadHeading? road = line is null ? null : new(options, line, Bank, filter);

        measurer = new Measurer(options, sensors, Bank, noise, line);
        associator = new Associator(options, Bank, visibility, shapes, new Gating(options, Bank, filter, visibility, shapes, noise));
        updater = new Updater(options, Bank, filter, noise, shapeUpdate, scale, road, boxes);
        var initiator = new Initiator(options, Bank, filter, shapeUpdate, scale, road, boxes);
        Manager = new TrackManager(options, sensors, Bank, visibility, shapes, initiator, boxes);
        estimator = new SensorEstimator(options, sensors, Bank, visibility);
        Consistency = new ConsistencyMonitor(options, sensors, Bank, visibility, ego, estimator);
        Health = new HealthMonitor(options.Health, sensors, estimator, Consistency, egoEstimator);
        Tracks = new TrackReporter(sensors, Bank, filter, predictor, Manager, new ShapeReporter(sensors, Bank, shapes));
    }

    public TrackBank Bank { get; }

    public TrackManager Manager { get; }

    public ConsistencyMonitor Consistency { get; }

    public HealthMonitor Health { get; }

    public TrackReporter Tracks { get; }

    /// <summary>Fuses a scan that is no older than the tracks. A scan that is replayed teaches nothing about the sensors.</summary>
    public Associations Fuse(SensorState sensor, in Scan given, bool isReplay)
    {
        SensorScan scan = Begin(sensor, given);
        Manager.Expire(scan.Time);
        predictor.Advance(scan.Time);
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
        if (Consistency.Observe(scan, given.Detections.Span, associations) is { } finding)
            Health.Note(finding);
        return associations;
    }

    /// <summary>
    /// Takes a scan of a sensor that is not trusted. It changes no track, and shows only whether the sensor has recovered.
    /// </summary>
    public void Overhear(SensorState sensor, in Scan given)
    {
        var scan = new SensorScan(sensor, given.Time, given.Shift * 1e-9, 0, PoseOf(given), given.Detections);
        if (Consistency.Observe(scan, given.Detections.Span, null) is { } finding)
            Health.Note(finding);
    }

    private EgoState PoseOf(in Scan scan) => ego.At(new Timestamp(scan.Time.Nanoseconds - scan.Shift));

    private ReadOnlyMemory<Detection> Decode(SensorState sensor, in EgoState pose, ReadOnlySpan<Detection> raw)
    {
        if (decoded.Length < raw.Length)
            decoded = new Detection[2 * raw.Length + 64];
        var decoder = new Decoder(sensor.Stated, sensor.Convention, pose);
        for (int d = 0; d < raw.Length; d++)
            decoded[d] = decoder.Decode(raw[d]);
        return decoded.AsMemory(0, raw.Length);
    }

    private SensorScan Begin(SensorState sensor, in Scan scan)
    {
        if (Bank.Started is null)
            (Bank.Started, Bank.Time) = (scan.Time, scan.Time);
        Bank.LatestScans[sensor.Index] = scan.Time;
        EgoState pose = PoseOf(scan);
        sensor.Model.Frame = sensor.FrameOn(pose);
        ReadOnlyMemory<Detection> detections = sensor.NeedsDecoding ? Decode(sensor, pose, scan.Detections.Span) : scan.Detections;
        return new SensorScan(sensor, scan.Time, scan.Shift * 1e-9, scan.Time.SecondsSince(Bank.Time), pose, detections);
    }
}
