using System.CommandLine;
using Fusim.Formats.Output;

namespace Fusim.Cli.Frame;

/// <summary>A command with examples in its help and the options <c>--json</c> and <c>--force</c>. It throws on bad input.</summary>
internal abstract class FusimCommand : Command
{
    private readonly Option<bool> json = new("--json") { Description = "Print one JSON object in place of the table." };
    private readonly Option<bool> force = new("--force") { Description = "Replace files that fusim did not write, or that have changed." };

    protected FusimCommand(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;
        Add(json);
        Add(force);

        // The parser wants an action to see the command as complete; App calls Execute itself.
        SetAction(_ => ExitStatus.Done);
    }

    /// <summary>Whole command lines.</summary>
    public IReadOnlyList<string> Examples { get; }

    /// <summary>As it is typed after <c>fusim</c>, such as <c>export osi</c>.</summary>
    public string FullName => Parents.FirstOrDefault() is { } group && group.Parents.Any() ? $"{group.Name} {Name}" : Name;

    public int Execute(ParseResult args, TextWriter output, TextWriter error, bool interactive)
    {
        var terminal = new Terminal(output, error, args.GetValue(json), interactive);
        int status = new OutputPolicy(FullName, args.GetValue(force), terminal.Warn).Apply(() => Run(args, terminal));
        foreach (string note in terminal.Footnotes.Distinct().Order(StringComparer.Ordinal))
            terminal.Line(note);
        return status;
    }

    /// <summary>Does the work, and returns an <see cref="ExitStatus"/>.</summary>
    protected abstract int Run(ParseResult args, Terminal terminal);

    /// <summary>For the constructor of a command that writes no file, and so has no use for <c>--force</c>.</summary>
    protected void WritesNoFiles() => Options.Remove(force);

    protected Argument<T> AddArgument<T>(string name, string description)
    {
        var argument = new Argument<T>(name) { Description = description };
        Add(argument);
        return argument;
    }

    /// <summary>Adds an option, such as one of <see cref="SharedOptions"/>, and returns it.</summary>
    protected Option<T> AddOption<T>(Option<T> option)
    {
        Add(option);
        return option;
    }
}
