using Fusim.Fusion.Filtering;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Measuring;

/// <summary>What a measurement says of where a box's faces are, less where they were predicted, with the covariance of that.</summary>
internal record struct Displacement(double X, double Y, Symmetric2 Covariance);

/// <summary>
/// The measurement models of a box, one for each point that a sensor may report. Each applies a measurement to an estimate, and leaves
/// its likelihood there, so the associator tries a pair on a copy with the same code that later updates the track.
/// </summary>
internal static class BoxModel
{
    /// <summary>Metres by which a real outline differs from a rectangle.</summary>
    public const double Roughness = 0.05;

    /// <summary>The variance in m² of a measured value that says nothing.</summary>
    public const double Unknown = 100;

    // The sigmas of a whole box that a sensor gives: of its sizes as a share of them, and of its heading in radians.
    private const double SizeSigma = 0.06, YawSigma = 0.06;

    /// <summary>Applies a measurement, and multiplies the estimate's likelihood by its density over the ground.</summary>
    /// <param name="box">The estimate.</param>
    /// <param name="scan">The scan.</param>
    /// <param name="measurement">With its noise.</param>
    /// <param name="point">The point that it is taken as; null for any point of the box.</param>
    /// <param name="clear">A bit for each of the box's corners that the sensor should be able to see.</param>
    /// <param name="least">For a trial, of which only likelihood and NIS are wanted: the likelihood below which it may stop early.</param>
    public static Displacement Apply(
        ref BoxEstimate box, in SensorScan scan, in Measurement measurement, ReferencePoint? point, int clear, double? least = null)
    {
        MeasurementModel model = scan.Sensor.Model;
        if (!measurement.IsLocated || model is CustomModel)
            return AtCentre(ref box, model, measurement);
        ObjectShape? shape = scan.DetectionOf(measurement).Shape;
        var place = new Place(measurement.X, measurement.Y, model.PlaceCovariance(measurement));
        var faces = new BoxFaces(box, scan.Frame, clear);
        Move(ref box, scan, measurement);
        return point switch
        {
            ReferencePoint.Centre => Centre(ref box, place, least is null ? shape : null, scan.Frame.Yaw),
            ReferencePoint.Nearest => NearestPointModel.Apply(ref box, faces, place, scan, measurement),
            ReferencePoint.VisibleMiddle => OutlineModel.Middle(ref box, faces, place, scan.Frame, clear),
            ReferencePoint.Outline => OutlineModel.Apply(ref box, faces, place, isEven: true, least ?? 0),
            ReferencePoint.VisibleBox when shape is { Length: > 0, Width: > 0, Yaw: { } yaw } && double.IsFinite(yaw) =>
                FittedBoxModel.Apply(ref box, faces, place, shape.Length.Value, shape.Width.Value, yaw + scan.Frame.Yaw),
            _ => Anywhere(ref box, faces, place),
        };
    }

    /// <summary>Applies a measurement's velocities, as those of its point on a rigid body: v + ω × (point - centre).</summary>
    public static void Move(ref BoxEstimate box, in SensorScan scan, in Measurement measurement)
    {
        for (int k = 2; k < measurement.Size && scan.Sensor.Model.Velocity(measurement, k) is var (x, y, speed, swing); k++)
        {
            ref readonly BoxVector mean = ref box.Mean;
            double lever = (measurement.X - mean.X) * y - (measurement.Y - mean.Y) * x;
            double across = (mean.Vx - scan.Frame.Vx) * y - (mean.Vy - scan.Frame.Vy) * x;
            var row = new BoxVector { X = -mean.YawRate * y, Y = mean.YawRate * x, Vx = x, Vy = y, YawRate = lever };
            box.Equal(row, speed - x * mean.Vx - y * mean.Vy - lever * mean.YawRate, measurement.Variances[k] + across * across * swing);
            box.Likelihood *= MeasurementModel.SpeedSpan;
        }
    }

    /// <summary>The displacement that is known only along one axis.</summary>
    public static Displacement Along((double X, double Y) axis, double metres, double variance) =>
        new(metres * axis.X, metres * axis.Y, Symmetric2.Along(axis.X, axis.Y, Math.Sqrt(variance), Math.Sqrt(Unknown)));

    private static Displacement Centre(ref BoxEstimate box, in Place place, ObjectShape? shape, double sensorYaw)
    {
        var displacement = new Displacement(place.X - box.Mean.X, place.Y - box.Mean.Y, place.Noise);
        Both(ref box, new() { X = 1 }, displacement.X, new() { Y = 1 }, displacement.Y, place.Noise);

        // Its size and heading say nothing of whose it is, since a detector may get them wrong.
        var (likelihood, nis, values) = (box.Likelihood, box.Nis, box.Values);
        if (shape?.Yaw is { } yaw && double.IsFinite(yaw))
            box.Equal(new() { Yaw = 1 }, Math.IEEERemainder(yaw + sensorYaw - box.Mean.Yaw, Math.PI), YawSigma * YawSigma);
        if (shape?.Length is > 0 and < 1e3 and var length)
            box.Equal(new() { Length = 1 }, length - box.Mean.Length, Math.Pow(SizeSigma * length, 2));
        if (shape?.Width is > 0 and < 1e3 and var width)
            box.Equal(new() { Width = 1 }, width - box.Mean.Width, Math.Pow(SizeSigma * width, 2));
        (box.Likelihood, box.Nis, box.Values) = (likelihood, nis, values);
        return displacement;
    }

    // Two values whose noises are correlated: the second is taken less what the first explains of its noise.
    public static void Both(
        ref BoxEstimate box, in BoxVector first, double firstResidual, BoxVector second, double residual, Symmetric2 noise)
    {
        double share = noise.XY / noise.XX;
        second.Add(first, -share);
        double before = second.Dot(box.Mean);
        box.Equal(first, firstResidual, noise.XX);
        box.Equal(second, residual - share * firstResidual - (second.Dot(box.Mean) - before), noise.YY - share * noise.XY);
    }

    private static Displacement Anywhere(ref BoxEstimate box, in BoxFaces faces, in Place place)
    {
        var (x, y) = faces.Axis(0);
        double length = box.Mean.Length * box.Mean.Length + box.LengthVariance;
        double width = box.Mean.Width * box.Mean.Width + box.WidthVariance;
        Centre(ref box, place with { Noise = place.Noise + Symmetric2.Along(x, y, Math.Sqrt(length) / 2, Math.Sqrt(width) / 2) }, null, 0);
        return Along((1, 0), 0, Unknown);
    }

    /// <summary>A share of the angle from a direction to a corner, whose derivatives are added to a row.</summary>
    public static double Bearing(in Footprint box, int corner, in SensorFrame frame, double dx, double dy, double share, ref BoxVector row)
    {
        var (x, y) = box.Corner(corner);
        (double sx, double sy) = (x - frame.X, y - frame.Y);
        double inverse = 1 / (sx * sx + sy * sy + 1e-6);
        row.Add(CornerRow(box, corner, -sy * inverse, sx * inverse), share);
        return share * Math.Atan2(dx * sy - dy * sx, dx * sx + dy * sy);
    }

    /// <summary>The derivatives by the box's state of a value whose derivatives by a corner's place are given.</summary>
    public static BoxVector CornerRow(in Footprint box, int corner, double byX, double byY)
    {
        var (x, y) = box.Corner(corner);
        return new BoxVector
        {
            X = byX,
            Y = byY,
            Yaw = byY * (x - box.X) - byX * (y - box.Y),
            Length = ((corner & 1) - 0.5) * (byX * box.Cos + byY * box.Sin),
            Width = ((corner >> 1) - 0.5) * (byY * box.Cos - byX * box.Sin),
        };
    }

    // A sensor type of the user's own, or a value with no place, goes through the sensor's own model at the centre.
    private static Displacement AtCentre(ref BoxEstimate box, MeasurementModel model, in Measurement measurement)
    {
        (PerValue<Lanes> values, PerValue<Gradient> rows, BoxVector at) = (default, default, box.Mean);
        var state = new State { X = All(at.X), Y = All(at.Y), Vx = All(at.Vx), Vy = All(at.Vy) };
        model.Measure(state, ref values);
        model.Linearise(state, ref rows);
        for (int k = 0; k < measurement.Size; k++)
        {
            var row = new BoxVector { X = rows[k].X[0], Y = rows[k].Y[0], Vx = rows[k].Vx[0], Vy = rows[k].Vy[0] };
            double residual = model.Residual(k, measurement.Values[k], values[k][0]) - (row.Dot(box.Mean) - row.Dot(at));
            double reach = model is CustomModel ? 0 : at.Length * at.Length / 4 * (row.X * row.X + row.Y * row.Y);
            box.Equal(row, residual, measurement.Variances[k] + reach);
        }

        box.Likelihood /= measurement.AreaScale;
        return Along((1, 0), 0, Unknown);
    }
}

/// <summary>A measured place in the world, and its covariance.</summary>
internal readonly record struct Place(double X, double Y, Symmetric2 Noise);
