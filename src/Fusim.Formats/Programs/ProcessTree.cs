using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Fusim.Formats.Programs;

/// <summary>A child process and all that it starts, none of which outlives fusim.</summary>
/// <remarks>
/// A process that is killed outright can clear nothing up. So on Unix a small shell stands beside the child and waits on a pipe that only
/// fusim holds: when that closes, for whatever reason, it kills the child's process group. The group is the child's own where there is
/// setsid, which also keeps Ctrl-C from reaching the child before fusim, and from looking like a crash.
/// </remarks>
internal sealed class ProcessTree : IDisposable
{
    private const string Shell = "/bin/sh";
    private const string GuardScript = "trap '' HUP INT TERM; read -r line; kill -s KILL -- \"$1\"";

    private static readonly string? NewSession = OperatingSystem.IsWindows() ? null : Executables.Find("setsid", "/");
    private readonly Lock gate = new();
    private readonly Process? guard;
    private bool isKilled;

    /// <exception cref="Win32Exception">The program cannot be started.</exception>
    public ProcessTree(string program, IEnumerable<string> arguments, string folder)
    {
        Child = Start([program, .. arguments], folder);
        AppDomain.CurrentDomain.ProcessExit += OnExit;
        try
        {
            string target = (NewSession is null ? Child.Id : -Child.Id).ToString(CultureInfo.InvariantCulture);
            guard = File.Exists(Shell) ? Start([Shell, "-c", GuardScript, "fusim-guard", target], "/") : null;
        }
        catch (Win32Exception)
        {
            Dispose();
            throw;
        }
    }

    public Process Child { get; }

    /// <summary>Kills whatever still runs, and waits for that. Any thread may call it.</summary>
    public void Kill()
    {
        lock (gate)
        {
            if (isKilled)
                return;
            isKilled = true;
            try
            {
                if (!Child.HasExited)
                    Child.Kill(entireProcessTree: true);
            }
            catch (Exception error) when (error is Win32Exception or AggregateException)
            {
                // One of them is ending already, or belongs to another user.
            }

            // Without a group of its own the guard knows only the child's id, which may by now be another's.
            if (NewSession is null)
                guard?.Kill();
            guard?.StandardInput.Close();
            guard?.WaitForExit(TimeSpan.FromSeconds(5));
            Child.WaitForExit(TimeSpan.FromSeconds(5));
        }
    }

    public void Dispose()
    {
        Kill();
        AppDomain.CurrentDomain.ProcessExit -= OnExit;
        guard?.StandardOutput.Dispose();
        guard?.StandardError.Dispose();
        guard?.Dispose();
        Child.Dispose();
    }

    private static Process Start(string[] words, string folder)
    {
        words = NewSession is null ? words : [NewSession, .. words];
        return Process.Start(new ProcessStartInfo(words[0], words[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
    }

    private void OnExit(object? sender, EventArgs arguments) => Kill();
}
