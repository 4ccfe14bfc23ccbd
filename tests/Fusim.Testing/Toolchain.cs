using NUnit.Framework;

namespace Fusim.Testing;

/// <summary>The interpreters and compilers that tests of the category Starters need.</summary>
public static class Toolchain
{
    /// <summary>Skips the test where a program is not on the path, unless FUSIM_REQUIRE_STARTERS is 1.</summary>
    public static void Need(params string[] programs)
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        foreach (string missing in programs.Where(program => !folders.Any(folder => File.Exists(Path.Combine(folder, program)))))
        {
            string reason = $"Needs {missing} on the path.";
            Assert.That(Environment.GetEnvironmentVariable("FUSIM_REQUIRE_STARTERS"), Is.Not.EqualTo("1"), reason);
            Assert.Ignore(reason);
        }
    }
}
