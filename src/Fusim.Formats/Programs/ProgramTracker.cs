using System.Text.Json.Nodes;
using Fusim.Formats.Protocol;
using Fusim.Fusion;
using static System.FormattableString;

namespace Fusim.Formats.Programs;

/// <summary>One run of a tracker that is another program: fusim's end of the line protocol.</summary>
internal sealed class ProgramTracker : ITracker, IDisposable
{
    /// <summary>Messages are buffered until the next request for tracks, or until there are this many bytes of them.</summary>
    private const int MostUnsent = 1 << 15;

    /// <summary>Seconds that a program which has failed gets to finish its log.</summary>
    private const double Grace = 1;

    private const string FlushCure =
        "Flush standard output after each answer: print(..., flush=True) in Python, std::endl in C++, fflush(stdout) in C.";

    private const string TimeoutCure = $"If it is only slow, raise \"{ProgramFile.TimeoutKey}\" in its tracker file.";

    private static readonly string FloodProblem = $"it flooded its standard output with over {LineBuffer.Limit >> 20} MB and no answer.";

    private readonly string name;
    private readonly ProgramPool pool;
    private readonly double timeout;
    private readonly bool wantsTentative;
    private readonly SensorPoses poses;
    private readonly MessageWriter messages;
    private readonly AnswerReader answers;
    private RunningProgram? program;
    private Timestamp now;
    private bool hasFailed;

    public ProgramTracker(string name, ProgramPool pool, Rig rig, JsonObject settings, double timeoutSeconds, bool wantsTentative)
    {
        (this.name, this.pool, timeout, this.wantsTentative) = (name, pool, timeoutSeconds, wantsTentative);
        (poses, messages, answers) = (new SensorPoses(rig), new MessageWriter(rig), new AnswerReader(rig));
        messages.Start(settings, wantsTentative);
    }

    /// <summary>Set after a recording's last scan.</summary>
    public bool HasEnded { get; set; }

    public void AddEgo(in EgoState state)
    {
        poses.AddEgo(state);
        messages.Ego(state);
    }

    public void AddScan(in Scan scan)
    {
        now = scan.Arrival;
        messages.Scan(scan, poses.Of(scan));
        if (messages.Written.Length > MostUnsent)
            Send(new Deadline(timeout));
    }

    public void GetTracks(Timestamp time, List<Track> tracks)
    {
        now = time;
        messages.TracksRequest(time, HasEnded);
        var deadline = new Deadline(timeout);
        var running = Send(deadline);
        byte[]? passedOver = null;
        for (long bytes = 0; running.ReadLine(deadline) is { } line;)
        {
            if (Checked(line, () => answers.TryRead(line, time, tracks)))
            {
                tracks.RemoveAll(track => track.IsTentative && !wantsTentative);
                return;
            }

            passedOver ??= line.Length > 1 ? line : null;
            if ((bytes += line.Length + 1) > LineBuffer.Limit)
                throw Failure($"{FloodProblem} It began: {Message.Quote(passedOver)}");
            if (deadline.IsOver())
                break;
        }

        throw NoAnswer(running, deadline.IsOver(), passedOver);
    }

    public HealthReport GetHealth() => answers.Health;

    public void Dispose()
    {
        if (program is not null)
            pool.Return(program, isHealthy: !hasFailed);
        program = null;
        messages.Dispose();
    }

    /// <summary>
    /// Whether an idle process can be reused. Output between two runs fails neither of them, but if it holds an answer or is no message,
    /// the process is replaced.
    /// </summary>
    private static bool IsQuiet(RunningProgram idle)
    {
        try
        {
            for (int lines = 0; idle.TakeLine() is { } line; lines++)
            {
                if (AnswerReader.IsAnswer(line) || lines > 1000)
                    return false;
            }
        }
        catch (InputException)
        {
            return false;
        }

        idle.Log.Clear();
        return !idle.HasExited && !idle.IsFlooded;
    }

    private RunningProgram Send(Deadline deadline)
    {
        if (hasFailed)
            throw new InvalidOperationException("The program has failed. Start another run.");
        if (program is null)
            program = pool.Rent(IsQuiet);
        else
            RefuseUnaskedAnswers(program, deadline);

        bool isTaken = program.Write(messages.Written, deadline);
        messages.Clear();
        if (isTaken)
            return program;

        // A bad line that it printed before it stopped reading is the best explanation, so that is reported first.
        bool isLate = deadline.IsOver();
        while (program.TakeLine() is { } line)
            Checked(line, () => AnswerReader.IsAnswer(line));
        throw isLate ? Failure(Invariant($"it hung: it read no input for {timeout} s. {TimeoutCure}")) : NoAnswer(program, false, null);
    }

    // Taken for the next answer, such a line would put all later ones out of step.
    private void RefuseUnaskedAnswers(RunningProgram running, Deadline deadline)
    {
        while (!deadline.IsOver() && running.TakeLine() is { } line)
        {
            if (Checked(line, () => AnswerReader.IsAnswer(line)))
                throw Failure($"it printed a line that was not asked for. Answer only \"tracks\", once. The line: {Message.Quote(line)}");
        }
    }

    private bool Checked(byte[] line, Func<bool> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            throw Failure($"it printed a line that cannot be used: {error.Problem} The line: {Message.Quote(line)}");
        }
    }

    /// <summary>Finds out why no answer came.</summary>
    private TrackerException NoAnswer(RunningProgram running, bool isLate, byte[]? passedOver)
    {
        string? unfinished = running.Unfinished();
        if (running.IsFlooded)
            return Failure($"{FloodProblem} It began: {(passedOver is null ? unfinished : Message.Quote(passedOver))}");
        int? status = running.Stop(Grace);
        if (!isLate)
            return Failure(DescribeExit(status) + (unfinished is null ? "" : $" Its last line has no end: {unfinished}"));

        // A program that exits at the end of its input flushes as it does.
        string waited = Invariant($"it gave no answer within {timeout} s");
        return Failure(
            passedOver is not null ? $"{waited}, only lines whose \"type\" is not \"tracks\", such as {Message.Quote(passedOver)}"
            : unfinished is not null ? $"{waited}, only a line with no end. End each answer with \\n, and flush it. The line: {unfinished}"
            : running.Unfinished() is { } late
                ? $"{waited}, and printed one only once its input was closed: its output is probably not flushed. {FlushCure} "
                    + $"{TimeoutCure} The line: {late.Split('\n')[0]}"
            : status is not null ? $"{waited}, and was waiting for input. Answer every \"tracks\" message. {FlushCure}"
            : $"{waited}: it hangs, or does not flush its standard output. {TimeoutCure}");
    }

    private static string DescribeExit(int? status)
    {
        // A scheduler signals all of a job's processes. This gives fusim time to see its own signal, and so not to save a failed run.
        if (status is 128 + 1 or 128 + 2 or 128 + 15)
            Thread.Sleep(500);
        return status switch
        {
            null => "it closed its standard input or output, and went on running.",
            0 => "it exited with status 0 and no answer. It must serve one run after another, until its input ends.",
            128 + 6 => "it crashed with status 134 (SIGABRT).",
            128 + 8 => "it crashed with status 136 (SIGFPE).",
            128 + 9 => "it was killed, with status 137 (SIGKILL). Memory may have run out.",
            128 + 11 => "it crashed with status 139 (SIGSEGV).",
            _ => Invariant($"it crashed with status {status}."),
        };
    }

    private TrackerException Failure(string problem)
    {
        hasFailed = true;
        program!.Stop(Grace);
        string log = program.Log.Tail() is { Length: > 0 } tail ? $"Its standard error ends: {tail}" : "Its standard error is empty.";
        return new TrackerException(name, $"at {now} s {problem}{(problem.EndsWith('.') ? "" : ".")} {log}");
    }
}
