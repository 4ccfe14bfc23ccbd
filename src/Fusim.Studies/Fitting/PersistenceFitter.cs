using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Sensing;
using MathNet.Numerics.Statistics;

namespace Fusim.Studies.Fitting;

/// <summary>
/// Measures the time correlation of a sensor's errors, misses and clutter. Each is null if it is independent from scan to scan.
/// </summary>
internal sealed class PersistenceFitter
{
    /// <summary>
    /// At most this many false detections are followed. That gives two digits, and bounds the time that much clutter takes.
    /// </summary>
    private const int MostFollowed = 4000;

    private readonly ComparedScan[] scans;
    private readonly double period;

    /// <param name="scans">In order of time.</param>
    public PersistenceFitter(ComparedScan[] scans)
    {
        this.scans = scans;
        period = scans.Skip(1).Zip(scans, (after, before) => after.Time.SecondsSince(before.Time)).Median() is > 0 and var gap ? gap : 1;
    }

    public Persistence? OfErrors(List<Pair> pairs, NoiseModel noise)
    {
        var curve = new Autocorrelation(period);
        foreach (var series in pairs.GroupBy(pair => pair.Expected.Id))
        {
            foreach (int k in noise.Noisy())
            {
                var measured = series.Where(pair => !double.IsNaN(pair.Residual[k]));
                curve.Add([.. measured.Select(pair => (pair.Scan, noise.Standardised(pair, k), 1))]);
            }
        }

        return curve.Fit();
    }

    /// <summary>The detection probability at each range is subtracted first, or a far object's many misses would look correlated.</summary>
    public Persistence? OfMisses(List<Opportunity> chances, Func<double, double> probabilityAt)
    {
        var curve = new Autocorrelation(period);
        foreach (var series in chances.GroupBy(chance => chance.Id))
        {
            curve.Add([.. from chance in series
                          let probability = probabilityAt(chance.Range)
                          select (chance.Scan, (chance.Detected ? 1 : 0) - probability, probability * (1 - probability))]);
        }

        return curve.Fit();
    }

    /// <summary>
    /// The probability that a false detection recurs at the same place on the ground some scans later, minus the probability of one a
    /// little to the side. A detection that recurs at the same place relative to the sensor, as an unlabelled car in traffic does, counts
    /// too.
    /// </summary>
    public Persistence? OfClutter(List<Detection[]> clutter, IdealSensor sensor)
    {
        var curve = new Autocorrelation(period);
        Viewpoint[] views = Array.ConvertAll(scans, scan => sensor.ViewAt(scan.Time));
        int count = 0, stride = 1 + (clutter.Sum(scan => scan.Length) / MostFollowed);
        for (int scan = 0; scan < scans.Length; scan++)
        {
            foreach (var detection in clutter[scan])
            {
                if (count++ % stride != 0 || sensor.PlaceOf(detection) is not { } local)
                    continue;
                var place = views[scan].Position + local.Rotate(views[scan].Heading);
                for (int later = scan + 1; later < scans.Length && later <= scan + curve.Lags; later++)
                {
                    var there = views[later].ToLocal(place);
                    if (!views[later].Sees(there))
                        break;
                    var standing = sensor.Measure(there, default);
                    double Found(double side) =>
                        Has(clutter[later], standing, side, sensor) || Has(clutter[later], detection, side, sensor) ? 1 : 0;
                    double byChance = (Found(1) + Found(-1)) / 2;
                    curve.Add(later - scan, Found(0) - byChance, 1 - byChance);
                }
            }
        }

        return curve.Fit();
    }

    /// <summary>
    /// Whether any detection is within a gate of two wide sigmas about some values. A side of ±1 shifts the gate by three times that.
    /// </summary>
    private static bool Has(Detection[] detections, in Detection values, double side, IdealSensor sensor)
    {
        var gate = new Vec(sensor.Values[0].Wide, sensor.Values[1].Wide) * 2;
        var shift = sensor.Type == SensorType.Camera ? new Vec(3 * side * gate.X, 0) : new Vec(0, 3 * side * gate.Y);
        foreach (var other in detections)
        {
            if (Math.Abs(other[0] - values[0] - shift.X) < gate.X && Math.Abs(sensor.Residual(other, values, 1) - shift.Y) < gate.Y)
                return true;
        }

        return false;
    }
}
