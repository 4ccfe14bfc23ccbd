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
        string? unexpected = parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : null;
        if (command.Subcommands.Count > 0)
        {
            string cure = Spelling.Suggest(unexpected ?? "", command.Subcommands.Where(known => !known.Hidden).Select(known => known.Name));
            return unexpected is null ? $"a command is missing. {cure}" : $"unknown command {PlainText.Quote(unexpected)}. {cure}";
        }

        // A misspelt option before the arguments is taken for one of them.
        var arguments = parsed.Tokens.Where(token => token.Type == TokenType.Argument).Select(token => token.Value);
        if (arguments.FirstOrDefault(token => token.StartsWith("--", StringComparison.Ordinal)) is { } option)
            return $"unknown option {PlainText.Quote(option)}. {Spelling.Suggest(option, command.Options.Select(known => known.Name))}";
        if (unexpected is not null)
            return $"{PlainText.Quote(unexpected)} is one argument too many.";
        return Reword(parsed.Errors[0]);
    }

    /// <summary>The parser's own messages name .NET types, and list choices on lines of their own.</summary>
    private static string Reword(ParseError error)
    {
        if (error.SymbolResult is ArgumentResult { Tokens.Count: 0, Parent: CommandResult } missing)
            return $"{missing.Argument.Name} is missing.";
        if (error.SymbolResult is not OptionResult { Tokens: [var value] } given)
            return error.Message;
        string refusal = $"{given.Option.Name} cannot be {PlainText.Quote(value.Value)}.";
        if (error.Message.StartsWith("Cannot parse", StringComparison.Ordinal))
            return refusal;
        return error.Message.Split('\n') is [_, .. { Length: > 0 } choices]
            ? $"{refusal} {Spelling.Suggest("", choices.Select(choice => choice.Trim().Trim('\'')))}"
            : error.Message;
    }
}
