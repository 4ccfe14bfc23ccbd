using System.Runtime.CompilerServices;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Measuring;

/// <summary>
/// The one place that decides R. In order: the detection's own covariance or the sensor's estimated noise, the grid cell's factor,
/// what converting the values adds, the confidence, the inflation for a wrong mount, and the reference-point error.
/// </summary>
internal sealed class MeasurementNoise(TrackerOptions options, SensorState[] sensors)
{
    // Less than this would open the measurement's gate to half the scene.
    private const double LeastConfidence = 0.05;

    private readonly Grid?[] grids =
        [.. sensors.Select(sensor => options.SettingsOf(sensor.Stated).NoiseGrid is { } grid ? new Grid(grid, sensor) : null)];

    private readonly double[] repeats = [.. sensors.Select(sensor => Repeats(sensor, options.ObjectErrorSeconds))];
    private readonly bool weighsByConfidence = options.WeighByConfidence, aligns = options.ScanTiming == ScanTiming.Align;
    private readonly bool weighsScores = options.Extent == ExtentKind.Box && !options.WeighByConfidence;
    private readonly double acceleration = options.ProcessNoise.Scaled().Acceleration;

    /// <summary>Allows for a point that is off the tracked one, by these variances in m² as each value sees it.</summary>
    public static void AddReferenceError(ref Measurement measurement, double first, double second)
    {
        var gain = measurement.PerReferenceError;
        measurement.Variances[0] += first * gain.First;
        measurement.Variances[1] += second * gain.Second;
        measurement.PlaceSigma = Math.Sqrt(measurement.PlaceSigma * measurement.PlaceSigma + double.MaxNative(first, second * gain.Place));
    }

    [MethodImpl(Inline)]
    public static void Scale(ref Measurement measurement, double factor)
    {
        for (int k = 0; factor != 1 && k < 4; k++)
            measurement.Variances[k] *= factor;
        measurement.Covariance *= factor;
    }

    /// <summary>
    /// Time-correlated noise: the factor on R once a track has had its first detections, since these scans are worth fewer
    /// independent ones. R itself still gates.
    /// </summary>
    public double CorrelationFactor(SensorState sensor) => repeats[sensor.Index];

    /// <summary>Gives a measurement that has its values its noise and its place.</summary>
    [MethodImpl(Inline)]
    public void Set(in SensorScan scan, in Detection detection, ref Measurement measurement)
    {
        SensorEstimate estimate = scan.Sensor.Estimate;
        (measurement.Variances, measurement.Covariance) = (estimate.Variances, 0);
        if (scan.Sensor.NeedsDecoding && scan.Sensor.Convention.Lens != default)
            Magnify(scan.Sensor, ref measurement);
        if (estimate.DistortionSigma > 0)
            AllowForDistortion(scan.Sensor, ref measurement);
        if (detection.Shape is not null || detection.Covariance is not null || grids[scan.Sensor.Index] is not null || scan.Shift != 0)
            Convert(scan, detection, ref measurement);
        Finish(scan, detection, ref measurement);
    }

    /// <summary>A camera's box as a measurement of one track.</summary>
    public Measurement OfBox(in SensorScan scan, Measurement measurement, in Cuboid track, bool isRangeMeasured)
    {
        ref readonly Detection detection = ref scan.DetectionOf(measurement);
        ImageBoxModel.Compare(scan.Sensor.Model.Camera!, detection.Shape!.Box!.Value, track, isRangeMeasured, ref measurement);
        Finish(scan, detection, ref measurement);
        return measurement;
    }

    // With a correlation ρ from scan to scan, a long mean has the variance of independent errors (1 + ρ) / (1 - ρ) times larger.
    private static double Repeats(SensorState sensor, double seconds) =>
        sensor.Model.IsSmoothed && seconds > 0 && Math.Exp(-1 / (seconds * sensor.Stated.RateHz)) is var rho ? (1 + rho) / (1 - rho) : 1;

    [MethodImpl(Inline)]
    private void Finish(in SensorScan scan, in Detection detection, ref Measurement measurement)
    {
        SensorEstimate estimate = scan.Sensor.Estimate;
        double factor = estimate.NoiseInflation;
        if (weighsByConfidence && detection.Confidence is { } confidence)
            factor /= Math.Max(confidence, LeastConfidence);
        Scale(ref measurement, factor);
        scan.Sensor.Model.Locate(ref measurement);
        if (measurement.Size == 1 && scan.Sensor.Model is not CustomModel)
            Unlocate(scan.Sensor, ref measurement);
        if (estimate.ReferenceError is not (0, 0) && !scan.IsImageBox(measurement))
            AddReferenceError(ref measurement, estimate.ReferenceError.First, estimate.ReferenceError.Second);
    }

    // A detector scores a box low when it has few points, and then places it worse. A small thing has less room for error.
    // The stated sigma is that of a box two metres long with a score of one half.
    private static double ScoreFactor(in Detection detection) => Math.Pow(
        Math.Clamp(0.5 / detection.Confidence!.Value, 0.7, 3) * Math.Clamp(Math.Sqrt(detection.Shape!.Length!.Value / 2), 0.4, 1.5), 2);

    // A radial coefficient k₁ moves a pixel by k₁ r² of its distance from the centre.
    private static void AllowForDistortion(SensorState camera, ref Measurement measurement)
    {
        CameraIntrinsics image = camera.Stated.Intrinsics!;
        (double u, double v) = (measurement.Values[0] - image.Cx, measurement.Size > 1 ? measurement.Values[1] - image.Cy : 0);
        double share = camera.Estimate.DistortionSigma * (u * u / (image.Fx * image.Fx) + v * v / (image.Fy * image.Fy));
        measurement.Variances[0] += share * share * u * u;
        measurement.Variances[1] += share * share * v * v;
    }

    // Rectifying stretches the edges of a wide image, and their noise too.
    private static void Magnify(SensorState camera, ref Measurement measurement)
    {
        CameraIntrinsics image = camera.Stated.Intrinsics!;
        double down = measurement.Size > 1 ? (measurement.Values[1] - image.Cy) / image.Fy : 0;
        var (u, v) = camera.Convention.Lens.NoiseGain((measurement.Values[0] - image.Cx) / image.Fx, down);
        (measurement.Variances[0], measurement.Variances[1]) = (u * measurement.Variances[0], v * measurement.Variances[1]);
    }

    // A camera's column alone or a radar's range alone fixes no place. Clutter is then spread over that one value.
    private static void Unlocate(SensorState sensor, ref Measurement measurement)
    {
        (measurement.X, measurement.Y, measurement.PlaceSigma) = (double.NaN, double.NaN, double.PositiveInfinity);
        measurement.PerReferenceError = (sensor.Model.Camera is null ? 1 : 0, 0, 0);
        measurement.AreaScale = sensor.Model.Camera is { } camera
            ? sensor.View.Area / camera.Lens.Width
            : sensor.View.Width * Math.Max(measurement.Values[0], 1);
    }

    private void Convert(in SensorScan scan, in Detection detection, ref Measurement measurement)
    {
        MeasurementModel model = scan.Sensor.Model;
        if (scan.IsImageBox(measurement))
        {
            ImageBoxModel.Place(model.Camera!, detection.Shape!, ref measurement);
            return;
        }

        if (detection.Covariance is { } given && model is CartesianModel)
            (measurement.Variances[0], measurement.Covariance, measurement.Variances[1]) = (given.VarX, given.CovXY, given.VarY);
        else
            grids[scan.Sensor.Index]?.Scale(model, ref measurement);
        if (weighsScores && detection.Covariance is null && scan.IsScoredBox(detection))
            Scale(ref measurement, ScoreFactor(detection));
        if (detection.Shape?.Outline is { } outline && model is CartesianModel)
            ThreePoints.Centre(outline, model.Frame, ref measurement);
        if (aligns && scan.Shift != 0)
            CarryOn(scan, ref measurement);
    }

    // Predicts a sensor's own track from when it was measured to the tick: x += v dt, and the diagonal of A P Aᵀ + g q gᵀ.
    // The frame stays where the sensor was, so the track moves in it by its velocity over ground.
    private void CarryOn(in SensorScan scan, ref Measurement measurement)
    {
        (double dt, double density) = (scan.Shift, acceleration * acceleration);
        var (vx, vy) = scan.Frame.TurnToLocal(scan.Frame.Vx, scan.Frame.Vy);
        for (int axis = 0; axis < 2; axis++)
        {
            measurement.Values[axis] += dt * (measurement.Values[axis + 2] + (axis == 0 ? vx : vy));
            measurement.Variances[axis] += dt * dt * (measurement.Variances[axis + 2] + density * dt / 4);
            measurement.Variances[axis + 2] += density * dt;
        }
    }

    // Each cell's variances are a factor on the rig's, so that they combine with what is learnt.
    private sealed class Grid(NoiseGrid grid, SensorState sensor)
    {
        private readonly Dictionary<(int, int), PerValue<double>> cells = grid.Cells.ToDictionary(
            cell => grid.CellOf(cell.X, cell.Y), cell => sensor.Model.Variances(cell.Sigma.Or(sensor.Stated.Sigma)));

        public void Scale(MeasurementModel model, ref Measurement measurement)
        {
            model.Locate(ref measurement);
            var (x, y) = model.Frame.ToLocal(measurement.X, measurement.Y);
            if (!measurement.IsLocated || !cells.TryGetValue(grid.CellOf(x, y), out PerValue<double> variances))
                return;
            for (int k = 0; k < 4; k++)
                measurement.Variances[k] *= variances[k] / sensor.StatedVariances[k];
        }
    }
}
