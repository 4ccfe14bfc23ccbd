using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Fusim.Formats.Json;
using Fusim.Formats.Text;

namespace Fusim.Cli.Frame;

/// <summary>A command's output streams. With <c>--json</c>, standard output gets <see cref="Result"/> and nothing else.</summary>
/// <param name="Output">Standard output.</param>
/// <param name="Error">Standard error, for progress and warnings.</param>
/// <param name="Json">Whether <c>--json</c> was given.</param>
/// <param name="Interactive">Whether standard error is a terminal, where a progress bar makes sense.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool Json, bool Interactive)
{
    /// <summary>Lines that are said once each, after a command that succeeds.</summary>
    public ConcurrentBag<string> Footnotes { get; } = [];

    /// <summary>A line for people; silent under <c>--json</c>.</summary>
    public void Line(string text = "")
    {
        if (!Json)
            Output.WriteLine(PlainText.OneLine(text));
    }

    /// <summary>A table for people; silent under <c>--json</c>.</summary>
    public void Show(Table table)
    {
        foreach (string line in table.Lines())
            Line(line);
    }

    /// <summary>The object for scripts; silent without <c>--json</c>.</summary>
    public void Result(JsonObject result)
    {
        if (Json)
            Output.Write(JsonFormat.ToText(result));
    }

    public void Progress(string text) => Error.WriteLine(PlainText.OneLine(text));

    public void Warn(string text) => Progress($"warning: {text}");
}
