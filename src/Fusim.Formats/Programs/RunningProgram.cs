using Fusim.Formats.Protocol;

namespace Fusim.Formats.Programs;

/// <summary>
/// The three pipes of a program. Both outputs are drained all the time, so the program never blocks on them, and no call here blocks for
/// longer than it is told to.
/// </summary>
internal sealed class RunningProgram : IDisposable
{
    private static readonly TimeSpan LongestDrain = TimeSpan.FromSeconds(1);

    private readonly ProcessTree tree;
    private readonly Stream input;
    private readonly Thread outputPump, errorPump;
    private readonly object gate = new();
    private readonly LineBuffer output = new();
    private bool isOutputClosed;

    public RunningProgram(ProcessTree tree, Action<string>? onLogLine)
    {
        (this.tree, input, Log) = (tree, tree.Child.StandardInput.BaseStream, new ErrorLog(onLogLine));
        outputPump = Pump(tree.Child.StandardOutput.BaseStream, TakeOutput);
        errorPump = Pump(tree.Child.StandardError.BaseStream, bytes =>
        {
            Log.Append(bytes);
            return true;
        });
    }

    public ErrorLog Log { get; }

    public bool HasExited => tree.Child.HasExited;

    /// <summary>Whether more output waited than the limit allows. No more is read then.</summary>
    public bool IsFlooded { get; private set; }

    /// <summary>False if the program did not take it all, having ended, flooded its output or stopped reading.</summary>
    public bool Write(ReadOnlyMemory<byte> bytes, Deadline deadline)
    {
        var writing = input.WriteAsync(bytes).AsTask();
        while (Task.WaitAny([writing], Deadline.Slice) < 0)
        {
            if (deadline.IsOver() || IsFlooded || HasExited)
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
    public byte[]? ReadLine(Deadline deadline)
    {
        while (true)
        {
            lock (gate)
            {
                if (output.Take() is { } line)
                    return line;
                if (isOutputClosed || deadline.IsOver())
                    return null;
                if (Monitor.Wait(gate, Deadline.Slice) || !HasExited)
                    continue;
            }

            // A child of the program holds the pipe open.
            tree.Kill();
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
        int? status = tree.Child.WaitForExit(TimeSpan.FromSeconds(seconds)) ? tree.Child.ExitCode : null;
        tree.Kill();
        _ = outputPump.Join(LongestDrain) && errorPump.Join(LongestDrain);
        return status;
    }

    /// <summary>Any thread may call it.</summary>
    public void Kill() => tree.Kill();

    public void Dispose()
    {
        input.Dispose();
        tree.Dispose();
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
