using System.CommandLine;

namespace Fusim.Cli.Frame;

/// <summary>A command with examples in its help and a <c>--json</c> option. It throws an InputException on bad input.</summary>
internal abstract class FusimCommand : Command
{
    private readonly Option<bool> json = new("--json") { Description = "Print one JSON object in place of the table." };

    protected FusimCommand(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;
        Add(json);

        // The parser wants an action to see the command as complete; App calls Execute itself.
        SetAction(_ => ExitStatus.Done);
    }

    /// <summary>Whole command lines.</summary>
    public IReadOnlyList<string> Examples { get; }

    public int Execute(ParseResult args, TextWriter output, TextWriter error, bool interactive) =>
        Run(args, new Terminal(output, error, args.GetValue(json), interactive));

    /// <summary>Does the work, and returns an <see cref="ExitStatus"/>.</summary>
    protected abstract int Run(ParseResult args, Terminal terminal);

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
