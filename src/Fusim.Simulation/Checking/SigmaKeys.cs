using Fusim.Fusion;
using Fusim.Fusion.Sensing;

namespace Fusim.Simulation;

/// <summary>Which sigmas each type of sensor reads. A sigma under another type's key would leave the sensor without noise.</summary>
internal static class SigmaKeys
{
    /// <summary>Throws a <see cref="SettingException"/> for a sensor that has sigmas, but none of its own.</summary>
    public static void Check(IReadOnlyList<Sensor> sensors)
    {
        foreach (var (i, sensor) in sensors.Index())
        {
            string[] own = ValueNames.Of(sensor), given = Given(sensor.Sigma);
            if (own.Length > 0 && given.Length > 0 && !given.Intersect(own).Any())
                throw new SettingException($"sensors[{i}].sigma", $"sensor '{sensor.Id}': {Misfit(sensor, given)}");
        }
    }

    public static IEnumerable<string> Doubts(Sensor sensor, bool simulated)
    {
        string[] own = ValueNames.Of(sensor), given = Given(sensor.Sigma);
        if (own.Length == 0 || given.Length == 0)
            yield break;
        if (given.Except(own).ToArray() is [_, ..] foreign)
            yield return $"sensors.{sensor.Id}.sigma: {Misfit(sensor, foreign)}";
        if (simulated && own.Except(given).ToArray() is [_, ..] missing)
        {
            yield return $"sensors.{sensor.Id}.sigma lacks {string.Join(", ", missing)}, which will be simulated as exact. " +
                "Give a sigma, or 0 if that is meant.";
        }
    }

    private static string Misfit(Sensor sensor, string[] keys) =>
        $"the type {sensor.Type.ToString().ToLowerInvariant()} does not read {string.Join(", ", keys)}; " +
        $"its sigmas are {string.Join(", ", ValueNames.Of(sensor))}.";

    private static string[] Given(SensorSigma sigma)
    {
        (string Key, double? Value)[] all =
        [
            ("x", sigma.X), ("y", sigma.Y), ("vx", sigma.Vx), ("vy", sigma.Vy), ("u", sigma.U), ("v", sigma.V),
            ("range", sigma.Range), ("bearing", sigma.Bearing), ("rangeRate", sigma.RangeRate),
        ];
        return [.. all.Where(one => one.Value is not null).Select(one => one.Key)];
    }
}
