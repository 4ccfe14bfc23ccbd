using System.Security.Cryptography;
using System.Text;

namespace Fusim.Studies;

/// <summary>Hashes of all that decides a study's results. They cover values, so a file's comments, layout and place may change.</summary>
internal sealed record Fingerprint(string Program, string Study, string Scenarios, string Trackers)
{
    private const string Format = "fusim-journal 1";

    /// <summary>The compiler derives a module's id from its contents, so this tells apart two builds of one version number.</summary>
    public static string ThisProgram { get; } = Hash(string.Join(' ', new[]
    {
        typeof(Fusion.Tracker), typeof(Simulation.Simulator), typeof(Metrics.Scorer), typeof(Formats.InputException), typeof(Fingerprint),
    }.Select(type => type.Module.ModuleVersionId)));

    public static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 12);

    /// <summary>Whether the start of a file is that of a journal, of any study.</summary>
    public static bool Starts(string beginning) => beginning.Split('\n')[0].Contains(Format, StringComparison.Ordinal);

    public override string ToString() => string.Join('\t', Format, Program, Study, Scenarios, Trackers);

    /// <summary>What differs in a stored fingerprint, as a noun; null if nothing does.</summary>
    public string? Difference(string stored) => stored.Split('\t') switch
    {
        [Format, var program, var study, var scenarios, var trackers] when program == Program =>
            study != Study ? "a different study"
            : scenarios != Scenarios ? "a different scenario"
            : trackers != Trackers ? "different tracker settings or program files"
            : null,
        _ => "another version of fusim",
    };
}
