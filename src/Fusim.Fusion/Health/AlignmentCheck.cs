using Fusim.Fusion.Calibration;
using Fusim.Fusion.Sensing;
using static System.FormattableString;

namespace Fusim.Fusion.Health;

/// <summary>Raises misaligned for a sensor that the joint estimate has singled out, once its error is surely beyond the tolerance.</summary>
internal sealed class AlignmentCheck(SensorState sensor, HealthOptions options, MountSolver solver, FaultLog log)
{
    // The tolerances are three sigmas of a healthy mount; an error raises the fault beyond three, and clears it within two.
    private const double Beyond = 9, Within = 4;

    // Seconds for which the estimate must hold, and for which a rig with a third sensor waits for it to take sides.
    private const double Hold = 0.8, Patience = 5;

    private readonly Symmetric3 tolerance = Symmetric3.Precision(options.MountDistance / 3, double.DegreesToRadians(options.MountDeg) / 3);
    private double since = double.NaN;

    /// <summary>Whether the sensor's detections may be falling outside the gates.</summary>
    public bool IsSuspect => !double.IsNaN(since);

    /// <summary>The factor on the variances that takes in the error, for a tracker that does not correct it.</summary>
    public double Discount { get; private set; } = 1;

    public void Judge(double now)
    {
        int index = sensor.Index;
        bool stands = log.Has(index, FaultKind.Misaligned);
        if (!solver.IsSingledOut(index) || solver.Evidence(index).Excess(tolerance) < (IsSuspect ? Within : Beyond))
        {
            log.Clear(index, FaultKind.Misaligned);
            (since, Discount) = (double.NaN, 1);
            return;
        }

        since = IsSuspect ? since : now;
        int rival = solver.Rival(index);
        if (stands && rival < 0)
            log.Settle(index, FaultKind.Misaligned);
        else if (!stands && now - since >= (rival >= 0 && solver.Sensors > 2 ? Patience : Hold))
            log.Raise(index, FaultKind.Misaligned, Describe(), rival);
        Discount = stands ? Inflation(solver.Belief(index)) : 1;
    }

    // The offset across the line of sight at half the range, or at most 40 m, against the noise there.
    private double Inflation(in Offset error)
    {
        double range = Math.Min(sensor.View.Range / 2, 40), variance = sensor.Stated.Type switch
        {
            SensorType.Radar => sensor.Variances[1] * range * range,
            SensorType.Camera => sensor.Variances[0] * Math.Pow(range / sensor.Stated.Intrinsics!.Fx, 2),
            _ => sensor.Variances[0],
        };
        return Math.Min(1 + (error.X * error.X + error.Y * error.Y + error.Yaw * error.Yaw * range * range) / variance, 400);
    }

    private string Describe()
    {
        var (x, y, yaw) = solver.Belief(sensor.Index);
        string partners = log.Names(solver.Partners(sensor.Index));
        return Invariant($"Against {partners}, its detections fit a mount that is off by {double.RadiansToDegrees(yaw):0.0}° in yaw, ")
            + Invariant($"{x:0.00} m in x and {y:0.00} m in y.");
    }
}
