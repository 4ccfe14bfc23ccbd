using Fusim.Fusion;

namespace Fusim.Simulation.Sensing;

/// <summary>What the weather does to one type of sensor. The figures are plausible ones, not measured on any device.</summary>
/// <param name="Fading">The sum of 1 / reach^4 over its causes; a reach is the range at which a cause halves the detections.</param>
/// <param name="NoiseFactor">On the sigmas.</param>
/// <param name="Backscatter">False detections in a scan, from drops near the sensor.</param>
internal readonly record struct WeatherEffect(double Fading, double NoiseFactor, double Backscatter)
{
    public const double BackscatterRange = 15;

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
    public double SightAt(double rangeSquared) => Fading == 0 ? 1 : double.Exp2(-Fading * rangeSquared * rangeSquared);

    private static double Reach(double metres) => 1 / (metres * metres * metres * metres);
}
