using Fusim.Formats.Recordings;
using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Simulation;
using MathNet.Numerics.Statistics;

namespace Fusim.Studies.Fitting;

/// <summary>One sensor's noise by grid cell, and how many of its detections were of a true object.</summary>
internal sealed record GridFit(Sensor Sensor, NoiseGrid Grid, int Matches);

/// <summary>Estimates each sensor's noise in square cells of the ground, from a recording and its truth.</summary>
internal static class NoiseGridFitter
{
    /// <summary>A cell with fewer detections is left out.</summary>
    public const int LeastSamples = 30;

    // It bounds the time and memory that a long recording takes.
    private const int MostDetections = 200_000;
    private const int Rounds = 3;

    // The edge of view may be noisier than the rest, so the last gate is widened. Each cell then trims its own outliers.
    private const double Widening = 2, TrimSigmas = 4;

    /// <exception cref="SettingException">No cell of any sensor has enough detections.</exception>
    public static List<GridFit> Fit(Recording recording, TruthTimeline truth, double cellSize)
    {
        recording = recording.InPlainConvention();
        var ego = EgoHistory.Of(recording.Ego);
        List<GridFit> fits =
            [.. recording.Rig.Sensors.Select(sensor => Fit(sensor, new(IdealSensor.OfCentres(sensor), ego), recording, truth, cellSize))];
        Require.That(
            fits.Exists(fit => fit.Grid.Cells.Count > 0),
            "truth",
            $"no cell has {LeastSamples} detections near a true object; use larger cells or a longer recording, "
                + "and check the truth's frame and clock.");
        return fits;
    }

    /// <summary>The same options with the grids in place of any that those sensors had.</summary>
    public static TrackerOptions Apply(TrackerOptions options, IEnumerable<GridFit> fits)
    {
        List<SensorSettings> entries = [.. options.Sensors];
        foreach (GridFit fit in fits.Where(fit => fit.Grid.Cells.Count > 0))
        {
            SensorSettings entry = entries.FindLast(old => old.Id == fit.Sensor.Id && old.Type is null) ?? new() { Id = fit.Sensor.Id };
            entries.Remove(entry);
            entries.Add(entry with { NoiseGrid = fit.Grid });
        }

        return options with { Sensors = entries };
    }

    private static GridFit Fit(Sensor sensor, IdealSensor ideal, Recording recording, TruthTimeline truth, double cellSize)
    {
        var grid = new NoiseGrid { CellSize = cellSize };
        MeasurementModel model = new SensorState(sensor, 0).Model;
        model.Frame = SensorFrame.On(default, 0, 0, 0);
        var toPinhole = new Decoder(sensor, Convention.Of(sensor), default);
        List<Pair> pairs = Match(sensor, ideal, recording, truth);
        grid.Cells =
        [
            .. pairs.Select(pair => (Pair: pair, Place: Locate(model, toPinhole.Decode(pair.Expected.Values))))
                .Where(item => item.Place.IsLocated)
                .GroupBy(item => grid.CellOf(item.Place.X, item.Place.Y), item => item.Pair)
                .Where(cell => cell.Count() >= LeastSamples)
                .OrderBy(cell => cell.Key)
                .Select(cell =>
                    new NoiseCell { X = grid.CentreOf(cell.Key).X, Y = grid.CentreOf(cell.Key).Y, Sigma = SigmaOf(sensor.Type, cell) }),
        ];
        return new GridFit(sensor, grid, pairs.Count);
    }

    // Matching needs the noise and the noise needs the matches, so they take turns, from a wide gate.
    private static List<Pair> Match(Sensor sensor, IdealSensor ideal, Recording recording, TruthTimeline truth)
    {
        int taken = 0, size = ideal.Values.Length;
        ComparedScan[] scans =
        [
            .. recording.Scans.Where(scan => scan.Sensor == sensor.Id && truth.Covers(scan.Time))
                .TakeWhile(scan => (taken += Math.Max(1, scan.Detections.Length)) <= MostDetections)
                .Select(scan =>
                    new ComparedScan(scan.Time, [.. scan.Detections.ToArray().OrderBy(item => item[0])], ideal.Expect(truth, scan.Time))),
        ];
        var noise = new NoiseModel(new double[size], ideal.InitialSigmas(), 0);
        for (int round = 1; round <= Rounds; round++)
        {
            List<Pair> pairs = new PointMatching(ideal, noise, scans).Pairs;
            if (pairs.Count < LeastSamples)
                return pairs;
            noise = round == 1 ? NoiseModel.Rough(pairs, size) : NoiseModel.Fit(pairs, size);
        }

        return new PointMatching(ideal, noise with { Sigma = [.. noise.Sigma.Select(sigma => Widening * sigma)] }, scans).Pairs;
    }

    private static Measurement Locate(MeasurementModel model, in Detection values)
    {
        var measurement = new Measurement { Size = 2 };
        (measurement.Values[0], measurement.Values[1]) = (values[0], values[1]);
        model.Locate(ref measurement);
        return measurement;
    }

    private static SensorSigma SigmaOf(SensorType type, IEnumerable<Pair> cell)
    {
        double? Of(int value) => TrimmedSigma([.. cell.Select(pair => pair.Residual[value]).Where(double.IsFinite)]);
        return type switch
        {
            SensorType.Radar => new() { Range = Of(0), Bearing = Of(1), RangeRate = Of(2) },
            SensorType.Camera => new() { U = Of(0), V = Of(1) },
            _ => new() { X = Of(0), Y = Of(1), Vx = Of(2), Vy = Of(3) },
        };
    }

    // The deviation is taken about the cell's own mean, so that a mount error does not count as noise.
    private static double? TrimmedSigma(double[] residuals)
    {
        if (residuals.Length < LeastSamples)
            return null;
        double middle = residuals.Median();
        double reach = TrimSigmas * NoiseModel.MadToSigma * residuals.Select(r => Math.Abs(r - middle)).Median();
        double sigma = residuals.Where(r => Math.Abs(r - middle) <= reach).StandardDeviation();
        return Figure.Round(sigma, 3);
    }
}
