namespace Fusim.OpenScenario;

/// <summary>Bounds on the files, well above real use, so that a damaged one is refused soon. docs/openscenario.md lists them.</summary>
internal static class Limits
{
    public const int Bytes = 200 << 20;
    public const int Elements = 2_000_000;

    /// <summary>Of elements, and of brackets in an expression.</summary>
    public const int Depth = 64;

    /// <summary>Catalog entries that refer to catalog entries.</summary>
    public const int CatalogDepth = 8;

    public const int CatalogFiles = 1000;
    public const int TextLength = 10_000;
    public const int Permutations = 1_000_000;

    /// <summary>Seconds of play.</summary>
    public const double Duration = 7200;

    /// <summary>Steps x entities, all of which are held in memory.</summary>
    public const int Samples = 10_000_000;

    /// <summary>Conditions tested, actions stepped and points computed in one play.</summary>
    public const long Work = 200_000_000;

    /// <summary>Metres of one road, route or trajectory.</summary>
    public const double Length = 200_000;

    /// <summary>Metres of all the roads in a file.</summary>
    public const double NetworkLength = 5_000_000;

    /// <summary>The largest size of any number.</summary>
    public const double Magnitude = 1e12;
}
