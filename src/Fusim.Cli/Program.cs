using System.Runtime.InteropServices;
using Fusim.Cli;
using Fusim.Formats.Output;

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, ClearUp);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, ClearUp);
return App.Run(args, Console.Out, Console.Error, interactive: !Console.IsErrorRedirected);

// A command that stops by itself has cancelled the signal by now: later handlers run first.
static void ClearUp(PosixSignalContext signal)
{
    if (!signal.Cancel)
        OutputFolder.DiscardUnfinished();
}
