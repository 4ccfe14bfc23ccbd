using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Fusim.Cli.Frame;

/// <summary>The usual help, then the command's examples; for a group of commands, the first example of each.</summary>
internal sealed class HelpWithExamples(HelpAction help) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        help.Invoke(parseResult);
        var output = parseResult.InvocationConfiguration.Output;
        var command = parseResult.CommandResult.Command;
        output.WriteLine("Examples:");
        foreach (string example in (command as FusimCommand)?.Examples ?? command.Subcommands.SelectMany(FirstExample))
            output.WriteLine($"  {example}");
        return ExitStatus.Done;
    }

    private static IEnumerable<string> FirstExample(Command command) =>
        command.Hidden ? [] : ((command as FusimCommand)?.Examples ?? command.Subcommands.SelectMany(FirstExample)).Take(1);
}
