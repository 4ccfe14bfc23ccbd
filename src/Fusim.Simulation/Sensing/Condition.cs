using Fusim.Fusion;
using Fusim.Simulation.Paths;

namespace Fusim.Simulation.Sensing;

/// <summary>What a sensor's faults, outages and mount error add up to at one moment.</summary>
internal sealed class Condition(ScenarioSensor sensor, double fullRange)
{
    private const double DefaultDelay = 0.3, DefaultNoiseFactor = 4, DefaultYawDeg = 3, DefaultHalfSectorDeg = 15, DefaultRangeShare = 0.3;

    private readonly SensorFault[] faults = [.. sensor.Faults ?? []];
    private readonly Outage[] outages = [.. sensor.Outages ?? []];
    private readonly List<(SensorFault Fault, double Level)> impairments = [];
    private MountShift mount;

    /// <summary>The chance that the scan is sent at all.</summary>
    public double SendProbability { get; private set; }

    public double NoiseFactor { get; private set; }

    public double Delay { get; private set; }

    public MountShift Mount => mount;

    public static double LongestDelay(ScenarioSensor sensor) =>
        sensor.Faults?.Where(fault => fault.Kind == FaultKind.Late).Sum(fault => fault.Delay ?? DefaultDelay) ?? 0;

    public static (double From, double To) SectorDeg(SensorFault fault) =>
        (fault.FromDeg ?? -DefaultHalfSectorDeg, fault.ToDeg ?? DefaultHalfSectorDeg);

    /// <summary>From 0 before a fault starts to 1 once it is fully grown, and 0 again after it ends.</summary>
    public static double Level(SensorFault fault, double time) => time >= fault.End ? 0 : Level(fault.Start, fault.Ramp, time);

    public static MountShift ShiftOf(Misalignment error) => new(error.X, error.Y, error.Z, error.YawDeg, error.PitchDeg, error.RollDeg);

    public void Update(double time)
    {
        (SendProbability, NoiseFactor, Delay, mount) = (1, 1, 0, default);
        impairments.Clear();
        if (sensor.MountError is { } error)
            Shift(ShiftOf(error), Level(error.Start, error.Ramp, time));
        foreach (var outage in outages)
            SendProbability *= time < outage.Start || time >= outage.End ? 1 : 0;
        foreach (var fault in faults)
        {
            if (Level(fault, time) is > 0 and var level)
                Apply(fault, level);
        }
    }

    /// <summary>The chance that no fault keeps it from seeing this point.</summary>
    public double DetectionFactor(Vec local)
    {
        double sight = 1;
        foreach (var (fault, level) in impairments)
        {
            double affected = fault.Kind switch
            {
                FaultKind.Blocked => InSector(fault, local) ? level : 0,
                FaultKind.RangeLoss => local.Length > double.Lerp(fullRange, fault.Range ?? (DefaultRangeShare * fullRange), level) ? 1 : 0,
                _ => level,
            };
            sight *= 1 - (affected * (fault.Share ?? 1));
        }

        return sight;
    }

    private static double Level(double start, double ramp, double time) =>
        time < start ? 0 : time >= start + ramp ? 1 : (time - start) / ramp;

    private static bool InSector(SensorFault fault, Vec local)
    {
        var (from, to) = SectorDeg(fault);
        double past = double.RadiansToDegrees(local.Angle) - from;
        return past - (360 * Math.Floor(past / 360)) <= to - from;
    }

    private void Apply(SensorFault fault, double level)
    {
        switch (fault.Kind)
        {
            case FaultKind.Silent:
                SendProbability *= 1 - (level * (fault.Share ?? 1));
                break;
            case FaultKind.Blind or FaultKind.Blocked or FaultKind.RangeLoss:
                impairments.Add((fault, level));
                break;
            case FaultKind.Misaligned:
                double yawDeg = fault.YawDeg ?? ((fault.X ?? fault.Y ?? fault.PitchDeg) is null ? DefaultYawDeg : 0);
                Shift(new(fault.X ?? 0, fault.Y ?? 0, 0, yawDeg, fault.PitchDeg ?? 0), level);
                break;
            case FaultKind.Noisy:
                NoiseFactor *= double.Lerp(1, fault.Factor ?? DefaultNoiseFactor, level);
                break;
            case FaultKind.Late:
                Delay += level * (fault.Delay ?? DefaultDelay);
                break;
        }
    }

    private void Shift(in MountShift by, double level) => mount = new(
        mount.X + (level * by.X),
        mount.Y + (level * by.Y),
        mount.Z + (level * by.Z),
        mount.YawDeg + (level * by.YawDeg),
        mount.PitchDeg + (level * by.PitchDeg),
        mount.RollDeg + (level * by.RollDeg));
}
