using System.Runtime.CompilerServices;
using NUnit.Framework;

namespace Fusim.Testing;

/// <summary>Verify snapshots under NUnit, kept as Snapshots/CLASS.NAME.verified.txt beside the test's source.</summary>
public static class Snapshot
{
    /// <param name="text">What must not move. Round figures first: their last bits differ between processors.</param>
    /// <param name="name">Tells the cases of one test apart; the test method's name by default.</param>
    /// <param name="source">Filled in by the compiler.</param>
    public static async Task Match(string text, string? name = null, [CallerFilePath] string source = "")
    {
        var test = TestContext.CurrentContext.Test;
        var settings = new VerifySettings();
        settings.DisableDiff();
        string folder = Path.Combine(Path.GetDirectoryName(source)!, "Snapshots");
        Directory.CreateDirectory(folder);
        using var verifier = new InnerVerifier(folder, $"{test.ClassName!.Split('.')[^1]}.{name ?? test.MethodName}", settings);
        await verifier.Verify(text);
    }
}
