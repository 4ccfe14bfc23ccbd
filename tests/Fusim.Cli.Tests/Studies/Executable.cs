using System.Diagnostics;
using System.Text;

namespace Fusim.Cli.Tests;

/// <summary>A program in a process of its own, for tests that send it signals.</summary>
internal sealed class Executable : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);
    private readonly Process process;
    private readonly Task<string> output;
    private readonly StringBuilder error = new();

    public Executable(string program, params string[] args)
    {
        process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        output = process.StandardOutput.ReadToEndAsync();
        process.ErrorDataReceived += (_, line) =>
        {
            lock (error)
                error.AppendLine(line.Data);
        };
        process.BeginErrorReadLine();
    }

    public string Error
    {
        get
        {
            lock (error)
                return error.ToString();
        }
    }

    /// <summary>Starts the real fusim. A shell's background job ignores Ctrl-C and hands that down, so the default is put back.</summary>
    public static Executable Fusim(params string[] args) =>
        new("env", ["--default-signal=INT", "dotnet", typeof(App).Assembly.Location, .. args]);

    public static Cli Run(string program, params string[] args)
    {
        using var executable = new Executable(program, args);
        return executable.Finish();
    }

    public void WaitUntil(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(5))
            Assert.That(!process.HasExited && clock.Elapsed < Patience, $"The program did not get that far. {Error}");
    }

    public void Signal(string name) => Run("sh", "-c", $"kill -{name} {process.Id}");

    public Cli Finish()
    {
        Assert.That(process.WaitForExit(Patience), $"The program hangs. {Error}");
        process.WaitForExit();
        return new Cli(process.ExitCode, output.Result, Error);
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }
}
