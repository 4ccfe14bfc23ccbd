namespace Fusim.Fusion;

/// <summary>A rig, option or scenario value that cannot be used.</summary>
/// <param name="path">Where it is, as a JSON path such as <c>sensors[1].rateHz</c>.</param>
/// <param name="problem">What is wrong, and the cure.</param>
public sealed class SettingException(string path, string problem) : ArgumentException($"{path}: {problem}")
{
    /// <summary>Where the value is, as a JSON path such as <c>sensors[1].rateHz</c>.</summary>
    public string Path { get; } = path;

    /// <summary>What is wrong, and the cure.</summary>
    public string Problem { get; } = problem;
}
