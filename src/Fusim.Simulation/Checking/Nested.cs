using Fusim.Fusion;

namespace Fusim.Simulation.Checking;

/// <summary>Runs checks that name keys by their short names, and puts the rest of the path in front only if one fails.</summary>
internal static class Nested
{
    public static void Inside<T>(T? value, string key, Action<T> check)
        where T : class
    {
        try
        {
            if (value is not null)
                check(value);
        }
        catch (SettingException error)
        {
            throw new SettingException(Join(key, error.Path), error.Problem);
        }
    }

    public static void Each<T>(IReadOnlyList<T>? items, string key, Action<T> check, Func<T, string>? name = null)
        where T : class
    {
        for (int i = 0; i < items?.Count; i++)
        {
            try
            {
                check(Require.Present(items[i], ""));
            }
            catch (SettingException error)
            {
                string problem = name is null || items[i] is null ? error.Problem : $"{name(items[i])}: {error.Problem}";
                throw new SettingException(Join($"{key}[{i}]", error.Path), problem);
            }
        }
    }

    /// <summary>Requires a value no further than a bound from zero.</summary>
    public static void Around(double? value, double bound, string key) => Require.Within(value, -bound, bound, key);

    private static string Join(string outer, string inner) => inner.Length == 0 ? outer : $"{outer}.{inner}";
}
