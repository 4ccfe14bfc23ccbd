using System.CommandLine;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Settings;

namespace Fusim.Cli.Frame;

/// <summary>The options that choose how an OpenSCENARIO file is played. Each stands for a change to the scenario.</summary>
internal static class ScriptFlags
{
    private const string ParamName = "--param", PermutationName = "--permutation", EgoName = "--ego";

    /// <summary>Adds them to a command. <see cref="SharedOptions.Overrides"/> then gives their changes too.</summary>
    public static void AddTo(Command command)
    {
        foreach (var option in (Option[])[Param(), Permutation(), Ego()])
            command.Add(option);
    }

    public static Option Param() => new Flag(ParamName, "NAME=VALUE", "Set a parameter of an OpenSCENARIO file. Repeatable.");

    public static Option Ego() =>
        new Flag(EgoName, "NAME", "The OpenSCENARIO entity that carries the sensors; Ego, or else the first vehicle, if absent.");

    /// <summary>The changes that those of them that the command has ask for.</summary>
    public static IEnumerable<Override> Changes(ParseResult args) =>
        from option in args.CommandResult.Command.Options.OfType<Flag>()
        from token in args.GetResult(option)?.Tokens ?? []
        select Change(option.Name, token.Value) with { Source = $"{option.Name} {token.Value}" };

    private static Flag Permutation() => new(PermutationName, "N", "Which permutation of an OpenSCENARIO variation file, from 0.");

    private static Override Change(string option, string text) => option switch
    {
        PermutationName => new(ScenarioScript.PermutationKey, text),
        EgoName => new(ScenarioScript.EgoKey, text),
        _ when text.IndexOf('=', StringComparison.Ordinal) > 0 => Override.Parse(ScenarioScript.ParameterPrefix + text.Trim()),
        _ => throw new InputException($"{option} {text}", "write it as NAME=VALUE, such as Ego_speed_kph=50."),
    };

    private sealed class Flag : Option<string[]>
    {
        public Flag(string name, string helpName, string description)
            : base(name) => (HelpName, Description) = (helpName, description);
    }
}
