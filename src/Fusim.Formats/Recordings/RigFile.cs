using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Fusim.Formats.Json;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Formats.Recordings;

/// <summary>rig.json.</summary>
internal static class RigFile
{
    public const string Name = "rig.json";

    /// <summary>
    /// 0.3 rad is 17 degrees, which is worse than any radar. But 0.3 degrees is common, so such a sigma is probably in degrees.
    /// </summary>
    private const double DoubtfulBearingSigma = 0.3;

    public static JsonTypeInfo<Rig> Type => JsonFormat.Of<Rig>(FormatsJson.Default);

    /// <summary>A valid rig with these changes; those for the tracker are passed over.</summary>
    public static Rig Read(string path, ReadOptions? options = null, params IEnumerable<Override> overrides) =>
        Bind(JsonInput.Read(path), path, options, overrides);

    /// <summary>The same for JSON that has been read.</summary>
    public static Rig Bind(JsonObject json, string path, ReadOptions? options, IEnumerable<Override> overrides)
    {
        Override[] own = [.. overrides.Where(change => !change.IsForTracker)];
        var rig = JsonInput.Bind(json, Type, path, own);
        Check(rig, Override.Label(path, own));
        foreach (string warning in Warnings(rig.Sensors))
            options?.Warn?.Invoke($"{path}: {warning}");
        return rig;
    }

    /// <summary>The odometry of a rig that another replaces, perhaps because it is broken; null if none can be read.</summary>
    public static JsonNode? OdometryIn(string? path)
    {
        try
        {
            return path is null ? null : JsonInput.Take(JsonInput.Read(path), "odometry");
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Refuses a rig whose values cannot be used, and names its source in the error.</summary>
    public static void Check(Rig rig, string source)
    {
        InputException.Guard(source, () => RigRules.Check(rig));
        InputException.Guard(source, () => SigmaKeys.Check(rig.Sensors));
    }

    public static JsonObject ToDocument(Rig rig) => JsonFormat.ToDocument(rig, Type);

    /// <summary>Values that are allowed, but are not read or look like the other unit of angle.</summary>
    public static IEnumerable<string> Warnings(IEnumerable<Sensor> sensors, bool simulated = false)
    {
        foreach (var sensor in sensors)
        {
            foreach (string warning in SigmaKeys.Doubts(sensor, simulated))
                yield return warning;

            if (sensor.Sigma.Bearing is >= DoubtfulBearingSigma and var sigma)
            {
                double radians = double.DegreesToRadians(sigma);
                yield return FormattableString.Invariant(
                    $"sensors.{sensor.Id}.sigma.bearing is {sigma} rad, which looks like degrees. If so, write {radians:0.#####}.");
            }

            if (sensor.Fov.AzimuthDeg is < Math.Tau + 0.01 and var width)
            {
                yield return FormattableString.Invariant(
                    $"sensors.{sensor.Id}.fov.azimuthDeg is {width}, which looks like radians. If so, write {width * 180 / Math.PI:0.#}.");
            }
        }
    }
}
