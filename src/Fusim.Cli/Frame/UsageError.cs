using System.CommandLine;
using System.CommandLine.Parsing;
using Fusim.Formats.Text;

namespace Fusim.Cli.Frame;

/// <summary>One line for a command line that does not parse.</summary>
internal static class UsageError
{
    public static string Describe(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        string name = command.Name;
        for (var parent = parsed.CommandResult.Parent as CommandResult; parent is not null; parent = parent.Parent as CommandResult)
            name = $"{parent.Command.Name} {name}";
        return $"{Problem(parsed, command)} See '{name} --help'.";
    }

    private static string Problem(ParseResult parsed, Command command)
    {
        string? stray = parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : null;
        if (command.Subcommands.Count > 0)
        {
            string cure = Spelling.Suggest(stray ?? "", command.Subcommands.Where(known => !known.Hidden).Select(known => known.Name));
            return stray is null ? $"a command is missing. {cure}" : $"unknown command {PlainText.Quote(stray)}. {cure}";
        }

        // A misspelt option before the arguments is taken for one of them.
        var strays = parsed.Tokens.Where(token => token.Type == TokenType.Argument).Select(token => token.Value);
        if (strays.FirstOrDefault(token => token.StartsWith("--", StringComparison.Ordinal)) is { } option)
            return $"unknown option {PlainText.Quote(option)}. {Spelling.Suggest(option, command.Options.Select(known => known.Name))}";
        if (stray is not null)
            return $"{PlainText.Quote(stray)} is one argument too many.";
        return parsed.Errors[0] switch
        {
            { SymbolResult: ArgumentResult { Tokens.Count: 0, Parent: CommandResult } missing } => $"{missing.Argument.Name} is missing.",
            { SymbolResult: OptionResult { Tokens: [var value] } given } error when error.Message.StartsWith("Cannot parse", StringComparison.Ordinal) =>
                $"{given.Option.Name} cannot be {PlainText.Quote(value.Value)}.",
            { SymbolResult: OptionResult { Tokens: [var value] } given } error when error.Message.Contains('\n', StringComparison.Ordinal) =>
                $"{given.Option.Name} cannot be {PlainText.Quote(value.Value)}. " +
                Spelling.Suggest("", error.Message.Split('\n').Skip(1).Select(choice => choice.Trim().Trim('\''))),
            var error => error.Message,
        };
    }
}
