using System.Diagnostics;
using Fusim.Studies;

namespace Fusim.Cli.Frame;

/// <summary>A bar with the time left on a terminal, and a line now and then in a log. Any thread may report to it.</summary>
internal sealed class ProgressBar(Terminal terminal, string unit) : IProgress<StudyProgress>, IDisposable
{
    private const int Width = 24;
    private readonly Lock gate = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly TimeSpan interval = TimeSpan.FromSeconds(terminal.Interactive ? 0.2 : 10);
    private TimeSpan shown;
    private long? atStart;
    private int drawn;

    public void Report(StudyProgress value)
    {
        lock (gate)
        {
            atStart ??= value.Finished;
            if (clock.Elapsed - shown < interval)
                return;

            shown = clock.Elapsed;
            string text = $"{Figure.Count(value.Finished)} of {Figure.Count(value.Total)} {unit}{TimeLeft(value)}";
            if (!terminal.Interactive)
            {
                terminal.Progress(text);
                return;
            }

            int full = (int)Math.Clamp(Width * value.Finished / Math.Max(1, value.Total), 0, Width);
            text = $"[{new string('#', full)}{new string('.', Width - full)}] {text}";
            terminal.Error.Write($"\r{text.PadRight(drawn)}");
            drawn = text.Length;
        }
    }

    /// <summary>Writes a line that stays, above the bar.</summary>
    public void Say(string text)
    {
        Clear();
        terminal.Progress(text);
    }

    public void Dispose() => Clear();

    private void Clear()
    {
        lock (gate)
        {
            if (drawn > 0)
                terminal.Error.Write($"\r{new string(' ', drawn)}\r");
            drawn = 0;
        }
    }

    private string TimeLeft(StudyProgress value)
    {
        if (value.Finished <= atStart)
            return "";
        double seconds = clock.Elapsed.TotalSeconds * Math.Max(0, value.Total - value.Finished) / (value.Finished - atStart!.Value);
        return seconds switch
        {
            < 100 => $", {Figure.Count((long)Math.Ceiling(seconds))} s left",
            < 6000 => $", {Figure.Count((long)Math.Round(seconds / 60))} min left",
            _ => $", {Figure.Short(seconds / 3600, 2)} h left",
        };
    }
}
