using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Measuring;

/// <summary>
/// For trackers of points: joins the returns of one object, and moves each detection from the part that its sensor reports to a likely
/// centre. It knows nothing of the tracks, so it takes each object to be of its class's usual size, or a car's, and to lie along the ego.
/// </summary>
internal sealed class ClusterFrontEnd(SensorState[] sensors)
{
    // Returns within these metres and m/s of one another are of one object.
    private const double LinkMetres = 2.5, LinkSpeed = 1;

    // The sigma of the centre that results, as a share of how far it was moved, and at least, in metres.
    private const double DoubtShare = 0.4, LeastDoubt = 0.3;

    private readonly OverlapMerger merger = new(LinkMetres, LinkSpeed);
    private readonly bool dropsStanding = sensors.Any(sensor => !sensor.Model.HasEchoes);

    public void Apply(in SensorScan scan, Buffer<Measurement> measurements)
    {
        if (scan.Sensor.Estimate.Point is null or ReferencePoint.Centre)
            return;
        if (scan.Sensor.Estimate.Point == ReferencePoint.Outline)
        {
            // Most standing returns are scenery, so what stands is left to the other sensors if there are any.
            int count = 0;
            foreach (Measurement measurement in measurements.Span)
            {
                if (!dropsStanding || !scan.Sensor.Model.HasEchoes || !scan.Sensor.Model.IsStanding(measurement))
                    measurements[count++] = measurement;
            }

            measurements.Resize(count);
            merger.Merge(scan, measurements);
        }

        foreach (ref Measurement measurement in measurements.Span)
        {
            if (measurement.IsLocated && scan.Sensor.Model is not CustomModel && !scan.IsImageBox(measurement)
                && scan.PointOf(measurement) is { } point and not ReferencePoint.Centre)
            {
                Centre(scan, point, ref measurement);
            }
        }
    }

    private static void Centre(in SensorScan scan, ReferencePoint point, ref Measurement measurement)
    {
        ObjectShape? shape = scan.DetectionOf(measurement).Shape;
        (ObjectClass usual, var (sin, cos)) = (ObjectClass.Of(shape?.Class), Angle.SinCos(scan.Ego.Yaw));
        var box = new Footprint(measurement.X, measurement.Y, cos, sin, usual.Length / 2, usual.Width / 2);
        var (u, w) = box.ToLocal(scan.Frame.X, scan.Frame.Y);
        (double along, double across) = (box.HalfLength, box.HalfWidth);
        if (point == ReferencePoint.VisibleBox && shape is { Length: { } length, Width: { } width, Yaw: { } yaw })
        {
            // What the box lacks of the usual size is on its far side.
            var (turnSin, turnCos) = Angle.SinCos(yaw + scan.Frame.Yaw);
            var seen = new Footprint(0, 0, turnCos, turnSin, length / 2, width / 2);
            (along, across) = (Math.Max(along - seen.Reach(cos, sin), 0), Math.Max(across - seen.Reach(-sin, cos), 0));
        }
        else if (point != ReferencePoint.Nearest)
        {
            // The middle of two faces lies halfway between their corner and the centre.
            (along, across) = (along * (1 - 0.7 * Math.Clamp(Math.Abs(w) - across, 0, 1)), across * 0.7);
        }

        (double du, double dw) = (-along * Math.Clamp(u / box.HalfLength, -1, 1), -across * Math.Clamp(w / box.HalfWidth, -1, 1));
        var (x, y) = box.ToWorld(du, dw);
        PerValue<Lanes> values = default;
        scan.Sensor.Model.Measure(new State { X = All(x), Y = All(y) }, ref values);
        (measurement.Values[0], measurement.Values[1]) = (values[0][0], values[1][0]);
        scan.Sensor.Model.Locate(ref measurement);
        double variance = LeastDoubt * LeastDoubt + DoubtShare * DoubtShare * (box.HalfLength * box.HalfLength + du * du + dw * dw) / 2;
        MeasurementNoise.AddReferenceError(ref measurement, variance, variance);
    }
}
