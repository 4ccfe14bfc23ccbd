using Fusim.Fusion;

namespace Fusim.Simulation.Sensing;

/// <summary>What the weather does to one type of sensor. The figures are plausible ones, not measured on any device.</summary>
/// <param name="Fading">The sum of 1 / reach^4 over its causes; a reach is the range at which a cause halves the detections.</param>
/// <param name="NoiseFactor">On the sigmas.</param>
/// <param name="Backscatter">False detections in a scan, from drops near the sensor.</param>
internal readonly record struct WeatherEffect(double Fading, double NoiseFactor, double Backscatter)
{
    public const double BackscatterRange = 15;

    /// <summary>The least share by which the weather must change a figure of a sensor to count as degrading it.</summary>
    private const double LeastEffect = 0.1;

    public static WeatherEffect Of(Weather? weather, SensorType type)
    {
        double rain = weather?.Rain ?? 0, visibility = weather?.FogVisibility ?? double.PositiveInfinity;
        bool night = weather?.Night ?? false;
        double Rain(double reachAtOneMillimetre) => Reach(reachAtOneMillimetre / Math.Sqrt(rain));
        return type switch
        {
            SensorType.Camera => new(
                Rain(300) + Reach(0.7 * visibility) + (night ? Reach(45) : 0),
                (1 + (rain / 50)) * (1 + (20 / visibility)) * (night ? 1.5 : 1),
                0),
            SensorType.Lidar => new(Rain(400) + Reach(0.9 * visibility), 1 + (rain / 50), (rain / 5) + (100 / visibility)),
            SensorType.Radar => new(Rain(1200), 1, 0),
            _ => new(0, 1, 0),
        };
    }

    /// <summary>The factor on the detection probability: 2^-(range / reach)^4 for each cause.</summary>
    public double DetectionFactor(double rangeSquared) => Fading == 0 ? 1 : double.Exp2(-Fading * rangeSquared * rangeSquared);

    /// <summary>The kinds of alarm that this weather justifies for a sensor.</summary>
    public IEnumerable<InjectedFault> Injected(Sensor sensor)
    {
        double range = sensor.Fov.Range ?? Viewpoint.NominalRange, farthest = DetectionFactor(range * range);

        // Where it loses most of the far objects, and no object is near, the sensor seems to see nothing at all.
        (FaultKind Kind, bool IsReal)[] effects =
        [
            (FaultKind.RangeLoss, farthest <= 1 - LeastEffect),
            (FaultKind.Blind, farthest <= 0.5),
            (FaultKind.Noisy, NoiseFactor >= 1 + LeastEffect),
            (FaultKind.Ghosts, Backscatter >= LeastEffect * Math.Max(sensor.ClutterPerScan ?? 0, 1)),
        ];
        return effects.Where(effect => effect.IsReal)
            .Select(effect => new InjectedFault(sensor.Id, effect.Kind, default, null) { Weather = true });
    }

    private static double Reach(double metres) => 1 / (metres * metres * metres * metres);
}
