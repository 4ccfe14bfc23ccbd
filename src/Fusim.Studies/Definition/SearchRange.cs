using Fusim.Fusion;

namespace Fusim.Studies;

/// <summary>Asks where, along a parameter's range, a requirement stops holding.</summary>
internal sealed record SearchRange
{
    public const int MostSteps = 10_000;

    /// <summary>The name of one of the study's requirements.</summary>
    public string Requirement { get; set; } = "";

    /// <summary>A path to a number in the scenario or the tracker.</summary>
    public string Parameter { get; set; } = "";

    /// <summary>The easy end of the range.</summary>
    public double? From { get; set; }

    /// <summary>The hard end of the range.</summary>
    public double? To { get; set; }

    /// <summary>The range is cut into this many equal steps, of which bisection tries a few.</summary>
    public int Steps { get; set; } = 100;

    /// <summary>Rounded, so that a step of 0.01 gives 0.07 and a step of 1 gives whole numbers.</summary>
    public double ValueAt(int step) => step == 0 ? From!.Value
        : step == Steps ? To!.Value
        : Figure.Round(((From!.Value * (Steps - step)) + (To!.Value * step)) / Steps, 12);

    public void Validate(string path)
    {
        if (From is null || To is null || From == To || !double.IsFinite((Math.Abs(From.Value) + Math.Abs(To.Value)) * MostSteps))
            throw new SettingException(path, "give \"from\", the easy end of the range, and a different \"to\", the hard end.");
        if (Steps is < 1 or > MostSteps)
            throw new SettingException($"{path}.steps", $"must be from 1 to {Figure.Count(MostSteps)}.");
    }
}
