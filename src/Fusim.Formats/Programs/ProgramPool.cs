namespace Fusim.Formats.Programs;

/// <summary>Keeps a program running between runs. There are as many processes as runs have been under way at once.</summary>
/// <param name="start">Starts one more.</param>
internal sealed class ProgramPool(Func<RunningProgram> start)
{
    /// <summary>Seconds that a program gets to exit after the end of its input.</summary>
    private const double Grace = 2;

    private readonly Lock gate = new();
    private readonly Stack<RunningProgram> idle = [];
    private readonly HashSet<RunningProgram> busy = [];

    /// <param name="isReusable">Whether a process that has served before can serve again.</param>
    public RunningProgram Rent(Func<RunningProgram, bool> isReusable)
    {
        lock (gate)
        {
            RunningProgram? program;
            while (idle.TryPop(out program) && !isReusable(program))
                program.Dispose();
            busy.Add(program ??= start());
            return program;
        }
    }

    public void Return(RunningProgram program, bool isHealthy)
    {
        lock (gate)
        {
            if (busy.Remove(program) && isHealthy)
            {
                idle.Push(program);
                return;
            }
        }

        program.Dispose();
    }

    /// <summary>Ends every process. A run that is under way fails, and a later one starts the program again.</summary>
    public void Stop()
    {
        lock (gate)
        {
            foreach (var program in busy)
                program.Kill();
            busy.Clear();
            foreach (var program in idle)
                program.CloseInput();
            var waited = System.Diagnostics.Stopwatch.StartNew();
            while (idle.TryPop(out var program))
            {
                program.Stop(Math.Max(0, Grace - waited.Elapsed.TotalSeconds));
                program.Dispose();
            }
        }
    }
}
