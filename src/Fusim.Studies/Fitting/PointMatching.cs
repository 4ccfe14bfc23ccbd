using Fusim.Fusion;
using Fusim.Fusion.Numerics;

namespace Fusim.Studies.Fitting;

/// <summary>Scans matched with the truth, one detection to an object, in the sensor's own values.</summary>
internal sealed class PointMatching : Matching
{
    // In standard deviations. It cuts off less than a ten-thousandth of normal noise, so the fitted sigmas need no correction.
    private const double Gate = 5;

    private readonly SparseAssignment assignment = new();
    private readonly IdealSensor sensor;
    private readonly NoiseModel noise;

    /// <param name="sensor">What measured.</param>
    /// <param name="noise">Sets the gate.</param>
    /// <param name="scans">In order of time.</param>
    public PointMatching(IdealSensor sensor, NoiseModel noise, IEnumerable<ComparedScan> scans)
    {
        (this.sensor, this.noise) = (sensor, noise);
        foreach (var scan in scans)
            Add(scan);
    }

    /// <summary>The matches from which the noise is estimated: those with no <see cref="IdealDetection.ExtraSigma"/>.</summary>
    public List<Pair> Pairs { get; } = [];

    private void Add(ComparedScan scan)
    {
        var (_, detections, expected) = scan;
        double[] firsts = Array.ConvertAll(detections, detection => detection[0]);
        assignment.Clear(expected.Length, detections.Length);
        for (int i = 0, candidates = 0; i < expected.Length; i++)
        {
            double middle = expected[i].Values[0] + noise.Bias[0], reach = Gate * Sigma(0, expected[i]);
            int start = Array.BinarySearch(firsts, middle - reach);
            for (int j = start < 0 ? ~start : start; j < firsts.Length && firsts[j] <= middle + reach; j++)
            {
                double cost = SquaredDistance(detections[j], expected[i]) - Gate * Gate;
                if (cost < 0 && ++candidates > Metrics.PairLimit.InFrame(expected.Length + detections.Length))
                    throw Metrics.PairLimit.TooDense(expected.Length, detections.Length, "");
                if (cost < 0)
                    assignment.Add(i, j, cost);
            }
        }

        assignment.Solve();
        for (int i = 0; i < expected.Length; i++)
        {
            if (assignment.ColumnOf(i) is not (>= 0 and var j) || expected[i].ExtraSigma != default)
                continue;
            double Residual(int k) => sensor.Residual(detections[j], expected[i].Values, k);
            Pairs.Add(new Pair(new Detection(Residual(0), Residual(1), Residual(2), Residual(3)), expected[i], Clutter.Count));
        }

        Record(scan, i => assignment.ColumnOf(i) >= 0, j => assignment.RowOf(j) >= 0);
    }

    private double SquaredDistance(in Detection detection, in IdealDetection expected)
    {
        double sum = 0;
        for (int k = 0; k < noise.Sigma.Length; k++)
        {
            double distance = (sensor.Residual(detection, expected.Values, k) - noise.Bias[k]) / Sigma(k, expected);
            sum += double.IsNaN(distance) ? 0 : distance * distance;
        }

        return sum;
    }

    // The floor leaves room for rounding and for interpolating the truth, where a sensor has no noise at all.
    private double Sigma(int k, in IdealDetection expected) =>
        (Math.Max(noise.Sigma[k], sensor.Values[k].Wide / 50) * noise.Scale(expected.Range))
        + (k == 0 ? expected.ExtraSigma.X : k == 1 ? expected.ExtraSigma.Y : 0);
}
