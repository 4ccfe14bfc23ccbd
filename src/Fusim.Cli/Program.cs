using System.Runtime.InteropServices;
using System.Text;
using Fusim.Cli;
using Fusim.Formats.Output;

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, ClearUp);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, ClearUp);
// JSON is UTF-8 by its standard, whatever the console's code page or the locale.
using var output = args.Any(word => word.Split('=', ':')[0] == "--json")
    ? new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(encoderShouldEmitUTF8Identifier: false)) { AutoFlush = true }
    : null;
return App.Run(args, output ?? Console.Out, Console.Error, interactive: !Console.IsErrorRedirected);

// A command that stops by itself has cancelled the signal by now: later handlers run first.
static void ClearUp(PosixSignalContext signal)
{
    if (!signal.Cancel)
        OutputFolder.DiscardUnfinished();
}
