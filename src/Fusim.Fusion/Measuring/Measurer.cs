using System.Runtime.CompilerServices;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Measuring;

/// <summary>The first stage: turns a scan's detections into measurements.</summary>
internal sealed class Measurer(TrackerOptions options, SensorState[] sensors, TrackBank bank, MeasurementNoise noise, CentreLine? road)
{
    private readonly Buffer<Measurement> measurements = new();
    private readonly OverlapMerger? merger = options.MergeDistance > 0 ? new OverlapMerger(options.MergeDistance) : null;
    private readonly ClusterFrontEnd? frontEnd = options.Extent == ExtentKind.Cluster ? new(sensors) : null;
    private RateUnfolder? unfolder;

    /// <summary>The result holds until the next scan.</summary>
    public Buffer<Measurement> Measure(in SensorScan scan)
    {
        ReadOnlySpan<Detection> detections = scan.Detections.Span;
        Span<Measurement> all = measurements.Resize(detections.Length);
        int count = 0;
        for (int d = 0; d < detections.Length; d++)
        {
            if (double.IsNaN(detections[d][0]))
                continue;
            ref Measurement measurement = ref all[count];
            measurement.Detection = d;
            Read(scan, detections[d], ref measurement);
            noise.Set(scan, detections[d], ref measurement);
            if (road is null || !measurement.IsLocated || road.Near(measurement.X, measurement.Y) is { Inside: true })
                count++;
        }

        measurements.Resize(count);
        if (scan.Sensor.Convention.FoldAt > 0)
            (unfolder ??= new(bank)).Unfold(scan, measurements.Span);
        frontEnd?.Apply(scan, measurements);
        merger?.Merge(scan, measurements);
        return measurements;
    }

    [MethodImpl(Inline)]
    private static void Read(in SensorScan scan, in Detection detection, ref Measurement measurement)
    {
        ref PerValue<double> values = ref measurement.Values;
        (values[0], values[1], values[2], values[3]) = (detection[0], detection[1], detection[2], detection[3]);
        int given = double.IsNaN(values[1]) ? 1 : double.IsNaN(values[2]) ? 2 : double.IsNaN(values[3]) ? 3 : 4;
        measurement.Size = Math.Min(scan.Sensor.Estimate.WithholdsVelocities ? 2 : scan.Sensor.Model.Size, given);
        measurement.Evidence = detection.Confidence is { } belief ? Math.Clamp(belief / (1.001 - belief), 0.01, 100) : 1;
    }
}
