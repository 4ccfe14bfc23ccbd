using Fusim.Fusion.Association;
using Fusim.Fusion.Filtering;
using Fusim.Fusion.Lifecycle;
using Fusim.Fusion.Methods;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Pipeline;

/// <summary>Fuses one scan into the tracks, with the parts that the options chose.</summary>
internal sealed class FusionStep
{
    private readonly ScanWork work;
    private readonly EgoHistory ego;
    private readonly Prediction prediction;
    private readonly Gating gating;
    private readonly PairCosts costs;
    private readonly Assigner assigner;
    private readonly Correction correction;
    private readonly TrackLifecycle lifecycle;
    private readonly Births births;
    private readonly TrackerPart[] parts;

    public FusionStep(TrackerOptions options, ScanWork work, EgoHistory ego, Filter filter, Prediction prediction, TrackerPart[] parts)
    {
        (this.work, this.ego, this.prediction, this.parts) = (work, ego, prediction, parts);
        (gating, costs) = (new Gating(filter, options), new PairCosts(options));
        (assigner, correction) = (Composition.Assigner(options), Composition.Correction(options, filter));
        lifecycle = Composition.Lifecycle(options, work.Sensors);
        births = new Births(filter, lifecycle, parts, options.Birth, work.Measurements);
    }

    /// <summary>The scan must be no older than the tracks. Those that it kills stay in the bank, marked, until the next one.</summary>
    public void Fuse(SensorState sensor, in Scan scan, bool isReplay)
    {
        Begin(sensor, scan, isReplay);
        prediction.Advance(work.Bank, scan.Time);
        Measure(sensor, scan.Detections.Span);
        foreach (TrackerPart part in parts)
            part.Prepare(work);
        gating.FindPairs(work);
        costs.Price(work);
        foreach (TrackerPart part in parts)
            part.Paired(work);
        assigner.Assign(work);
        foreach (TrackerPart part in parts)
            part.Assigned(work);
        correction.Apply(work);
        lifecycle.Judge(work);
        births.Start(work);
        foreach (TrackerPart part in parts)
            part.Updated(work);
    }

    private void Begin(SensorState sensor, in Scan scan, bool isReplay)
    {
        TrackBank bank = work.Bank;
        if (bank.Started is null)
            (bank.Started, bank.Time) = (scan.Time, scan.Time);
        TrackLifecycle.Expire(bank, scan.Time);
        bank.RemoveDead();
        (work.Sensor, work.Time, work.Arrival, work.Detections) = (sensor, scan.Time, scan.Arrival, scan.Detections);
        (work.Elapsed, work.IsReplay, work.OldTracks, work.AnyConfirmed) = (scan.Time.SecondsSince(bank.Time), isReplay, bank.Count, false);
        (work.Ego, work.Shift) = (ego.At(new Timestamp(scan.Time.Nanoseconds - scan.Shift)), scan.Shift);
        sensor.Model.Frame = sensor.FrameOn(work.Ego);
        work.Shadows.Invalidate();
    }

    private void Measure(SensorState sensor, ReadOnlySpan<Detection> detections)
    {
        MeasurementModel model = sensor.Model;
        Numerics.PerValue<double> variances = sensor.Variances;
        foreach (ref double variance in variances)
            variance *= sensor.Discount;
        Span<Measurement> measurements = work.Measurements.Resize(detections.Length);
        for (int d = 0; d < detections.Length; d++)
        {
            ref readonly Detection detection = ref detections[d];
            ref Measurement measurement = ref measurements[d];
            ref Numerics.PerValue<double> values = ref measurement.Values;
            (values[0], values[1], values[2], values[3]) = (detection[0], detection[1], detection[2], detection[3]);
            measurement.Size =
                Math.Min(model.Size, double.IsNaN(values[1]) ? 1 : double.IsNaN(values[2]) ? 2 : double.IsNaN(values[3]) ? 3 : 4);
            (measurement.Variances, measurement.Detection) = (variances, d);
            measurement.Evidence = detection.Confidence is { } belief ? Math.Clamp(belief / (1.001 - belief), 0.01, 100) : 1;
            if (detection.Shape?.Outline is { } outline && model is CartesianModel)
                ThreePoints.Centre(outline, model.Frame, ref measurement);
            model.Locate(ref measurement);
            if (sensor.Stray is not (0, 0))
                measurement.AddStray(sensor.Stray.First, sensor.Stray.Second);
        }
    }
}
