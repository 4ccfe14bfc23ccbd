namespace Fusim.Experiments;

/// <summary>Where an experiment reads and writes.</summary>
/// <param name="Root">The repository.</param>
internal sealed record Folders(string Root)
{
    public string Scenarios => Path.Combine(Root, "scenarios");

    public string Results => Path.Combine(Root, "results");

    /// <summary>The reference recordings and public data, which are not part of the repository.</summary>
    public string Reference => Path.GetFullPath(Path.Combine(Root, "..", "shared"));
}
