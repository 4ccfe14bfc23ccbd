using System.Runtime.InteropServices;

namespace Fusim.Cli.Frame;

/// <summary>Turns the first Ctrl-C or SIGTERM into a cancellation; a second one ends the process at once.</summary>
internal static class Interruption
{
    /// <summary>
    /// Runs a command's work. If it is stopped, prints the message and gives the status that a shell gives for the signal.
    /// </summary>
    public static int Guard(Terminal terminal, string message, Func<CancellationToken, int> work)
    {
        using var source = new CancellationTokenSource();
        int status = 0;
        PosixSignalRegistration On(PosixSignal signal, int number) => PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = Interlocked.Exchange(ref status, 128 + number) == 0;
            source.Cancel();
        });

        using PosixSignalRegistration interrupt = On(PosixSignal.SIGINT, 2), terminate = On(PosixSignal.SIGTERM, 15);
        try
        {
            return work(source.Token);
        }
        catch (OperationCanceledException) when (source.IsCancellationRequested)
        {
            terminal.Progress(message);
            return status;
        }
    }
}
