using Fusim.Formats.Protocol;

namespace Fusim.Formats.Programs;

/// <summary>
/// The three pipes of a program. Both outputs are drained all the time, so the program never blocks on them, and no call here blocks for
/// longer than it is told to.
/// </summary>
internal sealed class RunningProgram : IDisposable
{
    private static readonly TimeSpan LongestDrain = TimeSpan.FromSeconds(1);

    private readonly ProcessFamily family;
    private readonly Stream input;
    private readonly Thread outputPump, errorPump;
    private readonly object gate = new();
    private readonly LineBuffer output = new();
    private bool isOutputClosed;

    public RunningProgram(ProcessFamily family, Action<string>? onLogLine)
    {
        (this.family, input, Log) = (family, family.Child.StandardInput.BaseStream, new ErrorLog(onLogLine));
        outputPump = Pump(family.Child.StandardOutput.BaseStream, TakeOutput);
        errorPump = Pump(family.Child.StandardError.BaseStream, bytes =>
        {
            Log.Append(bytes);
            return true;
        });
    }

    public ErrorLog Log { get; }

    public bool HasExited => family.Child.HasExited;

    /// <summary>Whether more output waited than the limit allows. No more is read then.</summary>
    public bool IsFlooded { get; private set; }

    /// <summary>False if the program did not take it all, having ended, flooded its output or stopped reading.</summary>
    public bool Write(ReadOnlyMemory<byte> bytes, Patience patience)
    {
        var writing = input.WriteAsync(bytes).AsTask();
        while (Task.WaitAny([writing], Patience.Slice) < 0)
        {
            if (patience.IsOver() || IsFlooded || HasExited)
                return false;
        }

        return writing.Exception is null;
    }

    /// <summary>A line that has come already.</summary>
    public byte[]? TakeLine()
    {
        lock (gate)
            return output.Take();
    }

    /// <summary>Waits for the next line; null if none will come, or none came in time.</summary>
    public byte[]? ReadLine(Patience patience)
    {
        while (true)
        {
            lock (gate)
            {
                if (output.Take() is { } line)
                    return line;
                if (isOutputClosed || patience.IsOver())
                    return null;
                if (Monitor.Wait(gate, Patience.Slice) || !HasExited)
                    continue;
            }

            // A child of the program holds the pipe open.
            family.Kill();
        }
    }

    /// <summary>The start of the output that no line feed has ended yet, in quotes; null if there is none.</summary>
    public string? Unfinished()
    {
        lock (gate)
            return output.Waiting.IsEmpty ? null : Message.Quote(output.Waiting);
    }

    /// <summary>Tells the program to exit.</summary>
    public void CloseInput() => input.Dispose();

    /// <summary>Closes the input, gives the program some seconds to exit, and kills what is left. Null if it did not exit.</summary>
    /// <returns>Its exit status.</returns>
    public int? Stop(double seconds)
    {
        CloseInput();
        int? status = family.Child.WaitForExit(TimeSpan.FromSeconds(seconds)) ? family.Child.ExitCode : null;
        family.Kill();
        _ = outputPump.Join(LongestDrain) && errorPump.Join(LongestDrain);
        return status;
    }

    /// <summary>Any thread may call it.</summary>
    public void Kill() => family.Kill();

    public void Dispose()
    {
        input.Dispose();
        family.Dispose();
    }

    /// <summary>Hands over all that a pipe gives, and no bytes at its end, for as long as the taker returns true.</summary>
    private static Thread Pump(Stream pipe, Func<ReadOnlySpan<byte>, bool> take)
    {
        var thread = new Thread(() =>
        {
            byte[] block = new byte[1 << 16];
            using (pipe)
            {
                while (pipe.Read(block) is var count && take(block.AsSpan(0, count)) && count > 0)
                {
                }
            }
        });
        thread.IsBackground = true;
        thread.Start();
        return thread;
    }

    private bool TakeOutput(ReadOnlySpan<byte> bytes)
    {
        lock (gate)
        {
            output.Append(bytes);
            IsFlooded = output.IsFull;
            isOutputClosed = bytes.IsEmpty || IsFlooded;
            Monitor.Pulse(gate);
            return !isOutputClosed;
        }
    }
}
