using Fusim.Fusion.Association;
using Fusim.Fusion.Filtering;
using Fusim.Fusion.Measuring;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Estimation;

/// <summary>
/// Works out which point of an object a sensor reports, where the rig does not say. While the tracks are points it looks for what a
/// sensor of centres would not give. Once they are boxes, it compares the models by their likelihood.
/// </summary>
internal sealed class PointEstimator(SensorState sensor, TrackBank bank, Visibility visibility)
{
    // Returns within these metres and m/s of one another are of one object.
    private const double ClusterMetres = 3, ClusterSpeed = 0.7;

    // The counts of telling detections, less a share of all the others, that decide; and the log-likelihood by which a model must lead.
    private const double EnoughReturns = 8, EnoughBoxes = 2.5, EnoughOffCentre = 4, Lead = 12;

    // What one scan may spend.
    private const int Samples = 4, MostMeasurements = 300;

    private static readonly ReferencePoint[] Models = [ReferencePoint.Centre, ReferencePoint.Nearest, ReferencePoint.VisibleMiddle];

    private readonly double[] fits = new double[Models.Length];
    private double returns, parts, offCentre;
    private int cursor;

    /// <summary>Call before the update, so that a measurement is not compared with itself.</summary>
    public void Learn(in SensorScan scan, Associations associations)
    {
        if (sensor.Estimate.Point is ReferencePoint.Outline or ReferencePoint.VisibleBox || associations.Tracks == 0)
            return;
        if (sensor.Model.HasEchoes && associations.Measurements.Count <= MostMeasurements)
            CountClusters(associations);
        for (int n = 0, used = 0; n < Math.Min(associations.Tracks, 4 * Samples) && used < Samples; n++)
        {
            cursor = cursor + 1 < associations.Tracks ? cursor + 1 : 0;
            if (bank.HasExtents ? CompareModels(scan, associations, cursor) : CompareWithBox(scan, associations, cursor))
                used++;
        }

        int best = fits.AsSpan().IndexOf(0.0), rivals = 0;
        foreach (double fit in fits)
            rivals += fit > -Lead ? 1 : 0;
        sensor.Estimate.Point = returns > EnoughReturns ? ReferencePoint.Outline
            : parts > EnoughBoxes ? ReferencePoint.VisibleBox
            : rivals == 1 ? Models[best]
            : offCentre >= EnoughOffCentre ? sensor.Estimate.Point ?? ReferencePoint.Nearest
            : sensor.Estimate.Point;
    }

    // Objects that keep together have a track each. Only returns from an outline keep turning up anew among two or more others.
    private void CountClusters(Associations associations)
    {
        ReadOnlySpan<Measurement> all = associations.Measurements.Span;
        for (int m = 0, used = 0; m < all.Length && used < 2 * Samples; m++)
        {
            if (associations.TrackOfMeasurement[m] >= 0)
                continue;
            int neighbours = -1;
            foreach (ref readonly Measurement other in all)
            {
                (double dx, double dy) = (other.X - all[m].X, other.Y - all[m].Y);
                neighbours += dx * dx + dy * dy < ClusterMetres * ClusterMetres
                    && !(Math.Abs(other.Values[2] - all[m].Values[2]) > ClusterSpeed) ? 1 : 0;
            }

            (used, returns) = (used + 1, returns + (neighbours >= 2 ? 1 : 0));
        }

        returns = Math.Max(returns - 0.05 * all.Length - 0.1, 0);
    }

    // Against a track whose size has been measured: a box that is only a part of it, or a point that is on its outline and not at its
    // centre.
    private bool CompareWithBox(in SensorScan scan, Associations associations, int track)
    {
        ref readonly ShapeMemory memory = ref bank.Records[track].Shape;
        if (memory is not { Sizes: > 0, YawLead: > 0 } || bank.Records[track].Doubted || associations.Measurements.Count > MostMeasurements)
            return false;
        (Kinematics mean, var (sin, cos)) = (bank.MeanOf(track), Angle.SinCos(memory.Yaw));
        var box = new Footprint(mean.X, mean.Y, cos, sin, memory.Length / 2, memory.Width / 2);
        var (x, y) = box.Nearest(scan.Frame.X, scan.Frame.Y);
        (bool isAtCentre, bool isAtNearest) = (false, false);
        foreach (ref readonly Measurement measurement in associations.Measurements.Span)
        {
            if (measurement.IsHedged || !box.Contains(measurement.X, measurement.Y, 1) || scan.IsImageBox(measurement))
                continue;
            ObjectShape? shape = scan.DetectionOf(measurement).Shape;
            if (shape is { Length: { } length, Width: { } width })
            {
                double whole = Math.Max(memory.Sizes > 2 ? memory.Length : 0, 0.6 * ObjectClass.Find(shape.Class)?.Length ?? 0);
                bool isPart = (Math.Min(length, width) < FittedBoxModel.Thin / 2 && Math.Max(length, width) > 1)
                    || length < 0.8 * whole - 1.5;
                parts = Math.Max(parts + (isPart ? 1 : -0.05), 0);
            }
            else if (shape?.Outline is null && memory.Length > 3 && measurement.PlaceSigma < memory.Length / 8)
            {
                bool isNearer = double.Hypot(measurement.X - x, measurement.Y - y) < double.Hypot(measurement.X - mean.X,
                    measurement.Y - mean.Y) / 2;
                (isAtNearest, isAtCentre) = (isAtNearest || isNearer, isAtCentre || !isNearer);
            }
        }

        offCentre = Math.Max(offCentre + (isAtCentre ? -1 : isAtNearest ? 1 : 0), 0);
        return true;
    }

    private bool CompareModels(in SensorScan scan, Associations associations, int track)
    {
        ref readonly TrackRecord record = ref bank.Records[track];
        if (!associations.IsHit(track) || !record.Confirmed || (record.Contributors & ~sensor.Bit) == 0
            || bank.Extents[track].Box.Mean.Length < 3)
            return false;
        ref readonly Measurement measurement = ref associations.MeasurementOf(track);
        if (scan.IsImageBox(measurement) || scan.DetectionOf(measurement).Shape is { Outline: not null } or { Length: not null })
            return false;
        Span<double> logs = stackalloc double[Models.Length];
        (double most, double top) = (double.MinValue, double.MinValue);
        for (int i = 0; i < Models.Length; i++)
        {
            BoxEstimate box = bank.Extents[track].Box;
            box.Begin();
            BoxModel.Apply(ref box, scan, measurement, Models[i], visibility.ClearCorners(track));
            most = Math.Max(most,
                logs[i] = Math.Log(box.Likelihood + 1e-300) - (Models[i] == ReferencePoint.VisibleMiddle ? box.Nis / 2 - 1 : 0));
        }

        // One detection says only so much, and old ones are forgotten.
        for (int i = 0; i < Models.Length; i++)
            top = Math.Max(top, fits[i] += Math.Max(logs[i] - most, -2));
        for (int i = 0; i < Models.Length; i++)
            fits[i] = Math.Max(fits[i] - top, -3 * Lead);
        return true;
    }
}
