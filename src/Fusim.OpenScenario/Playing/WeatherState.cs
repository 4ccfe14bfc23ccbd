using System.Globalization;
using Fusim.Formats.Text;
using Fusim.Simulation;

namespace Fusim.OpenScenario.Playing;

/// <summary>The weather and the light, in fusim's terms.</summary>
internal sealed class WeatherState
{
    /// <summary>Lux. Civil twilight ends at about 3, and a lit street has about 10.</summary>
    private const double DuskLux = 10;

    /// <summary>Metres. Weather reports call anything farther clear.</summary>
    private const double ClearAir = 10_000;

    /// <summary>Millimetres an hour for an intensity of 1, on the scale from 0 to 1 of OpenSCENARIO 1.0.</summary>
    private const double Downpour = 25;

    private Weather weather = new();

    private enum PrecipitationType
    {
        Dry,
        Rain,
        Snow,
    }

    /// <summary>Null for a clear day.</summary>
    public Weather? Weather => weather == new Weather() ? null : weather;

    /// <summary>What an environment leaves out stays as it was.</summary>
    public void Apply(Node environment, Play play)
    {
        var (sky, next) = (environment.Child("Weather"), weather with { });
        next.Night = IsDark(sky?.Child("Sun"), environment.Child("TimeOfDay")) ?? next.Night;
        if (sky?.Child("Fog") is { } fog)
        {
            next.FogVisibility = fog.Bound("visualRange") is var range and < ClearAir ? Math.Max(range, 1) : null;
            if (next.FogVisibility is not null && fog.Child("BoundingBox") is not null)
                play.Warn(fog.Element, "the fog is taken to lie everywhere, and not only in its box.");
        }

        if (sky?.Child("Precipitation") is { } fall)
        {
            var type = fall.Option<PrecipitationType>("precipitationType");
            double rate = fall.OptionalSize("precipitationIntensity") ?? (Downpour * fall.OptionalSize("intensity")) ?? 0;
            next.Rain = type == PrecipitationType.Dry ? 0 : rate;
            if (type == PrecipitationType.Snow)
                play.Warn(fall.Element, "snow is simulated as rain of the same intensity.");
        }

        // An act that waits for "time > 0" starts in the second step, and means the beginning too.
        if (play.Tick <= 1)
            weather = next;
        else if (next != weather)
            play.Warn(environment.Element, "the weather stays as it is at the start, since fusim has one for a whole run.");
    }

    private static bool? IsDark(Node? sun, Node? clock)
    {
        if (sun is not null)
        {
            // Version 1.0 defines intensity in lux too, but its files mostly give a share from 0 to 1.
            double? lux = sun.OptionalSize("illuminance") ?? (sun.OptionalSize("intensity") is > 1 and var given ? given : null);
            return lux is null ? sun.Number("elevation") < 0 || sun.OptionalSize("intensity") == 0 : lux <= DuskLux;
        }

        if (clock?.Text("dateTime") is not { } text)
            return null;
        return DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time.Hour is < 6 or >= 20
            : throw clock.Error($"dateTime is {PlainText.Quote(text)}. Write it as 2025-06-21T12:00:00.");
    }
}
