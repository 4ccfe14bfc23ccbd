using Fusim.Formats;
using Fusim.Studies;

namespace Fusim.Cli.Frame;

/// <summary>What the user is told about a tracker that is another program. For any other tracker these do nothing.</summary>
internal static class TrackerPrograms
{
    private const int MostLogLines = 200;

    /// <summary>Prints the command before it is run, since a tracker file may come from someone else.</summary>
    /// <param name="tracker">The tracker.</param>
    /// <param name="terminal">Where to print.</param>
    /// <param name="isHere">Whether it will run on this machine, so that a missing program can be refused now.</param>
    public static void Announce(TrackerFile tracker, Terminal terminal, bool isHere = true)
    {
        if (tracker.Program is not { } program)
            return;
        if (isHere)
            program.Locate();
        terminal.Progress($"{tracker.Source} runs: {Shell.Join(program.Command)} (in {program.Folder})");
    }

    /// <summary>Passes on the start of the program's standard error, for a command that makes one run.</summary>
    public static void ShowLog(TrackerFile tracker, Terminal terminal)
    {
        int lines = 0;
        tracker.Program?.Log = line =>
        {
            if (lines > MostLogLines)
                return;
            terminal.Progress(++lines <= MostLogLines
                ? $"{tracker.Name}: {line}"
                : $"{tracker.Name} has logged {MostLogLines} lines, and no more are shown. Write a long log to a file.");
        };
    }
}
