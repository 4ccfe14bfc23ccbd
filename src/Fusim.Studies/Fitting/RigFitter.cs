using Fusim.Formats.Recordings;
using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Simulation;

namespace Fusim.Studies.Fitting;

/// <summary>Estimates each sensor's noise, misses, clutter and latency, and how long each lasts, from a recording and its truth.</summary>
internal static class RigFitter
{
    // Enough for three digits, and it bounds the time and memory that a long recording takes.
    private const int MostDetections = 50_000;

    /// <param name="recording">Its mounts, fields of view and conventions are taken as stated.</param>
    /// <param name="truth">On the recording's clock.</param>
    /// <param name="leastConfidence">Detections with a lower confidence are passed over.</param>
    /// <param name="warn">Told of each sensor that cannot be fitted, and which keeps the rig's values.</param>
    /// <exception cref="SettingException">No sensor can be fitted.</exception>
    public static List<SensorFit> Fit(Recording recording, TruthTimeline truth, double leastConfidence, Action<string> warn)
    {
        var (ego, plain) = (EgoHistory.Of(recording.Ego), recording.InPlainConvention());
        var scans = recording.Rig.Sensors.ToDictionary(sensor => sensor.Id, _ => new List<Scan>());
        var sizes = recording.Rig.Sensors.ToDictionary(sensor => sensor.Id, _ => 0);
        foreach (var scan in plain.Scans.Where(scan => truth.Covers(scan.Time) && sizes[scan.Sensor] < MostDetections))
        {
            Detection[] kept = [.. scan.Detections.ToArray().Where(item => !(item.Confidence < leastConfidence)).OrderBy(item => item[0])];
            scans[scan.Sensor].Add(scan with { Detections = kept });
            sizes[scan.Sensor] += Math.Max(1, kept.Length);
        }

        List<SensorFit> fits =
        [
            .. from sensor in recording.Rig.Sensors
               let own = scans[sensor.Id].OrderBy(scan => scan.Time).ToList()
               select new SensorFitter(AsSimulated(sensor, own, truth), ego, own, truth).Fit(),
        ];
        if (fits.TrueForAll(fit => fit.Values.Count == 0))
        {
            throw new SettingException("truth", $"no sensor has {SensorFitter.LeastMatches} detections near a true object; "
                + "check that the truth is in the world frame and on the detections' clock.");
        }

        foreach (var fit in fits.Where(fit => fit.Values.Count == 0))
            warn($"Sensor '{fit.Sensor.Id}' has under {SensorFitter.LeastMatches} detections near a true object, " +
                "so it keeps the rig's values.");
        if (!truth.HasSizes && fits.Exists(fit => fit.Sensor.Point != ReportedPoint.Centre))
            warn("The truth gives no length and width, so the sides that the sensors report were taken from the usual size of each class.");
        return fits;
    }

    /// <summary>The sensor with the point that the rig states. A camera that has drawn boxes is taken to give image boxes.</summary>
    private static ScenarioSensor AsSimulated(Sensor stated, List<Scan> scans, TruthTimeline truth)
    {
        var shapes = scans.SelectMany(scan => scan.Detections.ToArray()).Select(detection => detection.Shape).ToList();
        bool drawsBoxes = stated.Type == SensorType.Camera && shapes.Count > 0 && shapes.TrueForAll(shape => shape?.Box is not null);
        return IdealSensor.OfCentres(stated) with
        {
            ReferencePoint = stated.ReferencePoint,
            StatePoint = stated.ReferencePoint is not null,
            Shape = drawsBoxes && truth.HasSizes
                ? new() { Outline = OutlineKind.ImageBox, Class = shapes.Exists(shape => shape!.Class is not null) }
                : null,
        };
    }
}
