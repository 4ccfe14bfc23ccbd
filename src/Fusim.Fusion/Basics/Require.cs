using System.Diagnostics.CodeAnalysis;
using static System.FormattableString;

namespace Fusim.Fusion;

/// <summary>Checks of settings at the boundary. An absent optional value passes; NaN never does.</summary>
internal static class Require
{
    public static void That([DoesNotReturnIf(false)] bool holds, string path, string problem)
    {
        if (!holds)
            throw new SettingException(path, problem);
    }

    public static T Present<T>([NotNull] T? value, string path)
        where T : class => value ?? throw new SettingException(path, "null is not allowed; give a value or leave the key out.");

    public static void Within(double? value, double least, double most, string path)
    {
        if (value is { } given && !(given >= least && given <= most))
            throw new SettingException(path, Invariant($"{given} is out of range; give a value from {least} to {most}."));
    }

    public static void Positive(double? value, double most, string path)
    {
        if (value is { } given && !(given >= 1e-9 && given <= most))
            throw new SettingException(path, Invariant($"{given} is out of range; give a value above 0 and at most {most}."));
    }

    public static void Defined<T>(T value, string path)
        where T : struct, Enum
    {
        if (!Enum.IsDefined(value))
            throw new SettingException(path, $"{value} is not a choice; use one of {string.Join(", ", Enum.GetNames<T>())}.");
    }
}
