using Fusim.Fusion.Filtering;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Motion;

/// <summary>Where a detection names a class, its track starts with that class's speeds and manoeuvres as hard as that class can.</summary>
internal sealed class ClassMotion : TrackerPart
{
    // The speed is a sigma in m/s in any direction, and the agility multiplies the process noise's variance. A car is the default.
    private static readonly Dictionary<string, (double? Speed, double Agility)> Classes = new(StringComparer.OrdinalIgnoreCase)
    {
        ["pedestrian"] = (1.5, 0.5),
        ["person"] = (1.5, 0.5),
        ["child"] = (2, 1),
        ["animal"] = (4, 2),
        ["cyclist"] = (5, 0.6),
        ["bicycle"] = (5, 0.6),
        ["motorcycle"] = (null, 1.5),
        ["truck"] = (null, 0.5),
        ["bus"] = (null, 0.5),
        ["tram"] = (null, 0.3),
    };

    public override void Starting(ScanWork work, in Measurement measurement, ref Birth birth)
    {
        if (ClassOf(work, measurement) is not { } name || !Classes.TryGetValue(name, out var motion))
            return;
        birth.Agility = motion.Agility;
        if (motion.Speed is { } speed)
            (birth.Vx, birth.Vy, birth.AlongSigma, birth.AcrossSigma, birth.KeepingSigma) = (0, 0, speed, speed, speed);
    }

    public override void Assigned(ScanWork work)
    {
        for (int m = 0; m < work.Measurements.Count; m++)
        {
            if (ClassOf(work, work.Measurements[m]) is not { } name || work.TrackOfMeasurement[m] is not (>= 0 and var track))
                continue;
            var (bundle, lane) = TrackBank.Place(track);
            LaneMath.At(work.Bank.Bundles[bundle].Agility, lane) = Classes.TryGetValue(name, out var motion) ? motion.Agility : 1;
        }
    }

    private static string? ClassOf(ScanWork work, in Measurement measurement) => work.Detections.Span[measurement.Detection].Shape?.Class;
}
