using Fusim.Fusion.Numerics;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Calibration;

/// <summary>Gives each measurement the noise of its grid cell, as a factor on the rig's, so that it combines with what is learnt.</summary>
internal sealed class NoiseGridLookup(TrackerOptions options, SensorState[] sensors) : TrackerPart
{
    private readonly Grid?[] grids =
        [.. sensors.Select(sensor => options.SettingsOf(sensor.Stated).NoiseGrid is { } grid ? new Grid(grid, sensor) : null)];

    public override void Prepare(ScanWork work)
    {
        if (grids[work.Sensor.Index] is not { } grid)
            return;
        foreach (ref Measurement measurement in work.Measurements.Span)
        {
            var (x, y) = work.Frame.ToLocal(measurement.X, measurement.Y);
            if (!measurement.IsLocated || !grid.Factors.TryGetValue(grid.Layout.CellOf(x, y), out PerValue<double> factors))
                continue;
            for (int k = 0; k < 4; k++)
                measurement.Variances[k] *= factors[k];
            work.Sensor.Model.Locate(ref measurement);
        }
    }

    private sealed class Grid(NoiseGrid grid, SensorState sensor)
    {
        public NoiseGrid Layout { get; } = grid with { Cells = [] };

        public Dictionary<(int, int), PerValue<double>> Factors { get; } =
            grid.Cells.ToDictionary(cell => grid.CellOf(cell.X, cell.Y), cell => FactorsOf(sensor, cell.Sigma));

        private static PerValue<double> FactorsOf(SensorState sensor, SensorSigma cell)
        {
            SensorSigma rig = sensor.Stated.Sigma;
            var sigma = new SensorSigma
            {
                X = cell.X ?? rig.X,
                Y = cell.Y ?? rig.Y,
                Vx = cell.Vx ?? rig.Vx,
                Vy = cell.Vy ?? rig.Vy,
                Range = cell.Range ?? rig.Range,
                Bearing = cell.Bearing ?? rig.Bearing,
                RangeRate = cell.RangeRate ?? rig.RangeRate,
                U = cell.U ?? rig.U,
                V = cell.V ?? rig.V,
            };
            PerValue<double> factors = new SensorState(sensor.Stated with { Sigma = sigma }, sensor.Index).StatedVariances;
            for (int k = 0; k < 4; k++)
                factors[k] /= sensor.StatedVariances[k];
            return factors;
        }
    }
}
