using System.Diagnostics;
using System.Globalization;
using NUnit.Framework;

namespace Fusim.Testing;

/// <summary>Seeded mutation testing: every mutant of a sample must give a result or a clean refusal, and soon.</summary>
public static class Fuzz
{
    private static readonly TimeSpan Hang = TimeSpan.FromSeconds(60);

    /// <summary>Mutants for each test: a few hundred, or as many as FUSIM_FUZZ says.</summary>
    public static int Count =>
        Environment.GetEnvironmentVariable("FUSIM_FUZZ") is { } count ? int.Parse(count, CultureInfo.InvariantCulture) : 400;

    /// <summary>Overwrites a file with one mutant of it after another, and uses each. Mutant n is the same in every run.</summary>
    /// <typeparam name="TRefusal">The one exception that may be thrown, with a message of one line.</typeparam>
    /// <param name="path">A small, valid file in a temporary folder.</param>
    /// <param name="use">Reads the file, and does a little with what it gives.</param>
    public static void Run<TRefusal>(string path, Action use)
        where TRefusal : Exception
    {
        byte[] sample = File.ReadAllBytes(path);
        use();

        var failures = new Dictionary<string, string>();
        int current = 0, accepted = 0;
        var worker = new Thread(() =>
        {
            for (int n = 0; n < Count && failures.Count < 10; Volatile.Write(ref current, ++n))
            {
                Overwrite(path, Mutator.Mutate(sample, n));
                if (Attempt(use) is not { } error)
                    accepted++;
                else if ((error is not TRefusal || error.Message.Any(char.IsControl)) && !failures.ContainsKey(Origin(error)))
                    failures[Origin(error)] = $"{Keep(path, n)}: {error}";
            }
        })
        { IsBackground = true };

        worker.Start();
        for (int seen = 0; !worker.Join(Hang); seen = current)
            Assert.That(Volatile.Read(ref current), Is.Not.EqualTo(seen), () => $"{Keep(path, seen)} hangs.");
        TestContext.Out.WriteLine($"{Path.GetFileName(path)}: {current} mutants, {accepted} accepted");
        Assert.That(failures, Is.Empty, string.Join("\n\n", failures.Values));
        Assert.That(accepted, Is.InRange(1, Count - 1), "The mutants should reach both sides of the checks.");
    }

    private static Exception? Attempt(Action use)
    {
        try
        {
            use();
            return null;
        }
        catch (Exception error)
        {
            return error;
        }
    }

    // Truncating to nothing first would make some file systems flush each mutant to disk.
    private static void Overwrite(string path, byte[] bytes)
    {
        using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        RandomAccess.Write(file, bytes, 0);
        RandomAccess.SetLength(file, bytes.Length);
    }

    private static string Origin(Exception error) => $"{error.GetType()} {new StackTrace(error).GetFrame(0)?.GetMethod()}";

    private static string Keep(string path, int n)
    {
        string copy = Path.Combine(TestContext.CurrentContext.WorkDirectory, $"mutant-{n}-{Path.GetFileName(path)}");
        File.Copy(path, copy, overwrite: true);
        return copy;
    }
}
