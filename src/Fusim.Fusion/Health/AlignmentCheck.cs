using Fusim.Fusion.Estimation;
using Fusim.Fusion.Sensing;
using static System.FormattableString;

namespace Fusim.Fusion.Health;

/// <summary>
/// Raises misaligned for a sensor that the joint estimate has singled out, once its error is surely beyond the tolerance.
/// </summary>
internal sealed class AlignmentCheck(SensorState sensor, HealthOptions options, JointCalibration calibration, FaultLog log)
{
    // The tolerances are three sigmas of a healthy mount; an error raises the fault beyond three, and clears it within two.
    private const double Beyond = 9, Within = 4;

    // Seconds for which the estimate must hold, and for which a rig with a third sensor waits for it to take sides,
    // or for a doubtful clock to be settled.
    private const double Hold = 0.8, Patience = 5;

    // Braking and hills pitch a camera too, but for fewer seconds than this.
    private const double TiltHold = 7;

    private readonly Symmetric3 tolerance = Symmetric3.Precision(options.MountDistance / 3, double.DegreesToRadians(options.MountDeg) / 3);
    private readonly double mostTilt = double.DegreesToRadians(options.MountDeg);
    private readonly MountSolver solver = calibration.Solver;
    private readonly CameraPitch? pitch = calibration.Pitches[sensor.Index];
    private double offSince = double.NaN, tiltedSince = double.NaN;

    /// <summary>Whether the sensor's detections may be falling outside the gates.</summary>
    public bool IsSuspect => !double.IsNaN(offSince) || !double.IsNaN(tiltedSince);

    /// <summary>An error that shows before this time may be what is left of another sensor's mistake.</summary>
    public double WaryUntil { get; set; } = double.NegativeInfinity;

    /// <summary>The error of pitch that has lasted, in radians; else zero.</summary>
    public double Tilt { get; private set; }

    public void Judge(double now)
    {
        int index = sensor.Index;
        bool isOff = solver.IsSingledOut(index) && solver.Evidence(index).Excess(tolerance) >= (double.IsNaN(offSince) ? Beyond : Within);
        bool isTilted = pitch is { IsKnown: true } && Math.Abs(pitch.Error) > mostTilt * (double.IsNaN(tiltedSince) ? 1 : 0.6);
        offSince = !isOff ? double.NaN : double.IsNaN(offSince) ? now : offSince;
        tiltedSince = !isTilted ? double.NaN : double.IsNaN(tiltedSince) ? now : tiltedSince;
        Tilt = now - tiltedSince >= TiltHold ? pitch!.Error : 0;
        if (!isOff && !isTilted)
        {
            log.Clear(index, FaultKind.Misaligned);
            return;
        }

        // No error of another sensor looks like one of pitch.
        int rival = Tilt == 0 ? solver.Rival(index) : -1;
        bool stands = log.Has(index, FaultKind.Misaligned);
        if (stands && rival < 0)
            log.Settle(index, FaultKind.Misaligned);
        else if (!stands && (Tilt != 0 || now - offSince >= ((rival >= 0 && solver.Sensors > 2) || calibration.Clocks.IsPending
            || offSince < WaryUntil ? Patience : Hold)))
            log.Raise(index, FaultKind.Misaligned, Describe(), rival);
    }

    private string Describe()
    {
        var (x, y, yaw) = solver.Belief(sensor.Index);
        string partners = log.Names(solver.Partners(sensor.Index));
        if (Tilt != 0)
            return Invariant($"Against {partners}, its detections fit a pitch that is off by {double.RadiansToDegrees(Tilt):0.0}°.");
        return Invariant($"Against {partners}, its detections fit a mount that is off by {double.RadiansToDegrees(yaw):0.0}° in yaw, ")
            + Invariant($"{x:0.00} m in x and {y:0.00} m in y.");
    }
}
