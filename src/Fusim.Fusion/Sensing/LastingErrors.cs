using Fusim.Fusion.Association;
using Fusim.Fusion.Pipeline;

namespace Fusim.Fusion.Sensing;

/// <summary>
/// A sensor that tracks by itself repeats much of its last error, so its scans are worth fewer independent ones. Its stated noise
/// still gates, and weighs a track's first detections; later updates take it as many times larger as there are scans in one error.
/// </summary>
internal sealed class LastingErrors(double seconds) : TrackerPart
{
    public override void Assigned(ScanWork work)
    {
        if (work.Sensor.Stated.Type != SensorType.Objects)
            return;

        // With a correlation ρ from scan to scan, a long mean has the variance of independent errors (1 + ρ) / (1 - ρ) times larger.
        double rho = Math.Exp(-1 / (seconds * work.Sensor.Stated.RateHz)), factor = (1 + rho) / (1 - rho);
        foreach (ref Pair pair in work.Pairs.Span)
        {
            if (work.Bank.Records[pair.Track].Hits < 2)
                continue;
            foreach (ref double variance in pair.Noise)
                variance *= factor;
        }
    }
}
