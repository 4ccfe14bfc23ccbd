using System.Runtime.Intrinsics;
using Fusim.Fusion.Sensing;
using static System.FormattableString;

namespace Fusim.Fusion.Health;

/// <summary>Says what a convention's mistakes look like, and which keys of the rig would state them.</summary>
internal sealed class ConventionWords
{
    private readonly List<string> looks = [], keys = [], conventionKeys = [];

    public ConventionWords(SensorState sensor, in Convention found)
    {
        (Convention stated, string[] names) = (sensor.StatedConvention, ValueNames.Of(sensor.Stated));
        if (found.Velocity != stated.Velocity)
            Add(Meaning(found.Velocity), $"\"velocity\": \"{Key(found.Velocity)}\"");
        if (found.FoldAt != stated.FoldAt)
            Add(Invariant($"its range rate folds at {found.FoldAt:0.0} m/s"), Invariant($"\"foldAt\": {found.FoldAt:0.0}"));
        if (found.Frame != stated.Frame)
            Add($"its detections are in the {Key(found.Frame)}'s frame", $"\"frame\": \"{Key(found.Frame)}\"");
        if (found.SwapAxes != stated.SwapAxes)
            Add("its x and y axes have changed places", $"\"swapAxes\": {(found.SwapAxes ? "true" : "false")}");
        AddByValue(names, "scale", found.Scale, stated.Scale, 1, Factor);
        AddByValue(names, "offset", found.Offset, stated.Offset, 0, amount => Invariant($"is offset by {amount:G4}"));
        if (found.Trusted < Math.Min(stated.Trusted, names.Length) && found.Trusted > 0)
            conventionKeys.Add($"\"ignore\": \"{names[found.Trusted]}\"");
        if (conventionKeys.Count > 0)
            keys.Add($"\"convention\": {{ {string.Join(", ", conventionKeys)} }}");
        if (found.Lens != stated.Lens)
            AddLens(found.Lens);
        AddAngle("yaw", found.Yaw, sensor.Stated.Mount.YawDeg);
        AddAngle("pitch", found.Pitch, sensor.Stated.Mount.PitchDeg);
        AddAngle("roll", found.Roll - stated.Roll, sensor.Stated.Mount.RollDeg);
    }

    /// <summary>Such as "its y has the wrong sign"; empty if no mistake was found.</summary>
    public string Looks => string.Join(", and ", looks);

    /// <summary>As they would stand in the rig; empty if there are none.</summary>
    public string Keys => string.Join(" and ", keys);

    private static string Key<T>(T choice)
        where T : struct, Enum => choice.ToString().ToLowerInvariant();

    private static string Meaning(VelocityMeaning meaning) => meaning switch
    {
        VelocityMeaning.Ground => "its velocities are over the ground, and not relative to it",
        VelocityMeaning.Turning => "its velocities include the turning of its axes",
        VelocityMeaning.World => "its velocities are over the ground and along the world's axes",
        _ => "its velocities are relative to it",
    };

    private static string Factor(double factor)
    {
        string? unit = Math.Round(Math.Abs(factor), 3) switch
        {
            3.6 => "km/h",
            2.237 => "mph",
            3.281 => "feet",
            57.296 => "degrees",
            100 => "centimetres",
            1000 => "millimetres",
            _ => null,
        };
        return factor == -1 ? "has the wrong sign"
            : unit is null ? Invariant($"is {factor:G3} times what it should be")
            : factor < 0 ? $"is in {unit}, with the wrong sign" : $"is in {unit}";
    }

    private void Add(string look, string key)
    {
        looks.Add(look);
        conventionKeys.Add(key);
    }

    private void AddByValue(
        string[] names, string key, Vector256<double> found, Vector256<double> stated, double neutral, Func<double, string> say)
    {
        int[] changed = [.. Enumerable.Range(0, names.Length).Where(k => found[k] != stated[k])];
        if (changed.Length == 0)
            return;
        looks.AddRange(changed.Select(k =>
            found[k] == neutral ? $"the {key} that the rig states for its {names[k]} is wrong" : $"its {names[k]} {say(found[k])}"));
        var entries = names.Index().Where(name => found[name.Index] != neutral).Select(name =>
            Invariant($"\"{name.Item}\": {found[name.Index]:G5}"));
        conventionKeys.Add(entries.Any() ? $"\"{key}\": {{ {string.Join(", ", entries)} }}" : $"\"{key}\": null");
    }

    private void AddLens(in Lens lens)
    {
        string shape = lens.Fisheye ? "a fisheye's" : lens.K1 < 0 ? "barrel" : "pincushion";
        string kind = lens.Fisheye ? "\"fisheye\": true, " : "";
        string about = Invariant($"{{ {kind}\"k1\": {lens.K1:0.###}, \"k2\": {lens.K2:0.###} }}");
        looks.Add($"its images have {shape} distortion, and were not rectified");
        keys.Add($"its calibration's \"distortion\" under \"intrinsics\", which is about {about}");
    }

    private void AddAngle(string name, double radians, double statedDeg)
    {
        if (radians == 0)
            return;
        looks.Add(Invariant($"its {name} is off by {double.RadiansToDegrees(radians):0.0}°"));
        keys.Add(Invariant($"\"{name}Deg\": {Math.IEEERemainder(statedDeg + double.RadiansToDegrees(radians), 360):0.0} under \"mount\""));
    }
}
