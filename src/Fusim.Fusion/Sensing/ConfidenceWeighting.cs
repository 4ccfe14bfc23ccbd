using Fusim.Fusion.Pipeline;

namespace Fusim.Fusion.Sensing;

/// <summary>Weighs each measurement's information by the confidence that its sensor gives it: R becomes R / confidence.</summary>
internal sealed class ConfidenceWeighting : TrackerPart
{
    // Less than this would open the measurement's gate to half the scene.
    private const double LeastConfidence = 0.05;

    public override void Prepare(ScanWork work)
    {
        ReadOnlySpan<Detection> detections = work.Detections.Span;
        foreach (ref Measurement measurement in work.Measurements.Span)
        {
            if (detections[measurement.Detection].Confidence is not { } confidence)
                continue;
            foreach (ref double variance in measurement.Variances)
                variance /= Math.Max(confidence, LeastConfidence);
            work.Sensor.Model.Locate(ref measurement);
        }
    }
}
