using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Consistency;

/// <summary>
/// Decides when a sensor's velocities are withheld. Naming a mistake takes strong evidence and so a second or more, in which wrong
/// velocities would ruin the tracks. Leaving sound ones out for a moment costs little, so weak evidence is enough for that.
/// </summary>
internal struct VelocityQuarantine
{
    // A CUSUM of the chi-square beyond the usual one. Quarantine starts at the second figure, and ends when it is back at zero.
    private const double UsualMisfit = 4, Start = 2, Most = 8;

    // So many velocities in a row that are exactly zero, while something moves, are a driver's default and no measurement.
    private const int Unmeasured = 8;

    private double evidence;
    private int zeros;

    /// <summary>For a convention that has just been adopted, and must first prove itself on fresh samples.</summary>
    public static VelocityQuarantine Probation => new() { evidence = Most / 2, Disagrees = true };

    public bool Disagrees { get; private set; }

    public bool IsStuckAtZero { get; private set; }

    /// <param name="misfit">A sample's chi-square.</param>
    /// <param name="weight">How much it counts against the velocities.</param>
    /// <param name="credit">The share of that by which it counts for them.</param>
    public void Weigh(double misfit, double weight, double credit)
    {
        double step = weight * (misfit - UsualMisfit) / 2;
        evidence = Math.Clamp(evidence + (step < 0 ? credit * step : step), 0, Most);
        Disagrees = evidence > (Disagrees ? 0 : Start);
    }

    public void CountZeros(in SensorScan scan, ReadOnlySpan<Detection> raw)
    {
        foreach (ref readonly Detection detection in raw)
        {
            if (detection[2] != 0 || detection[scan.Sensor.Model.Size - 1] != 0)
            {
                (zeros, IsStuckAtZero) = (0, false);
                return;
            }
            zeros = Math.Min(zeros + 1, Unmeasured);
        }
        IsStuckAtZero |= zeros == Unmeasured && (Math.Abs(scan.Ego.Speed) > 1 || evidence > Most / 2);
    }
}
