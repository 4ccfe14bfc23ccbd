using System.CommandLine;
using Fusim.Formats.Json;
using Fusim.Formats.Settings;
using Fusim.Simulation;
using Fusim.Studies;

namespace Fusim.Cli.Frame;

/// <summary>The options that choose a scenario's rig and what its truth holds. Each stands for a change to the scenario.</summary>
internal static class SceneFlags
{
    public const string RigName = "--rig", RegionName = "--region", TruthRigName = "--truth-rig";

    public static string RigChoices => $"a rig file, or one of: {string.Join(", ", SharedRig.BuiltIn)}";

    /// <summary>Adds them to a command. <see cref="SharedOptions.Overrides"/> then gives their changes too.</summary>
    public static void AddTo(Command command)
    {
        command.Add(new Option<string?>(RigName) { Description = $"Take the sensors from {RigChoices}.", HelpName = "NAME_OR_FILE" });
        command.Add(Region());
        ScriptFlags.AddTo(command);
        command.Add(new Option<string?>(TruthRigName)
        {
            Description = "The truth also holds all that this rig could see, as in a study that compares the two.",
            HelpName = "NAME_OR_FILE",
        });
    }

    public static Option<double> Region(
        string description = "The truth holds every object within this distance of the ego, in view or not.") =>
        SharedOptions.Number(RegionName, "METRES", description, 0, 0.001, 1e8).WithoutDefault();

    /// <summary>Null if it is not given.</summary>
    public static Option<EgoBox?> EgoBox() => new("--ego-box")
    {
        Description = "The ego's length and width, and the metres from its origin forward to its middle; 4.5,1.8,1.45 for a recording.",
        HelpName = "L,W,X",
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = given =>
        {
            string text = given.Tokens[0].Value;
            if (text.Split(',').Select(ValueText.AsNumber).ToArray() is
                [>= 0.01 and <= 1000 and { } length, >= 0.01 and <= 1000 and { } width, >= -1000 and <= 1000 and { } x])
                return new EgoBox { Length = length, Width = width, X = x };
            given.AddError($"--ego-box cannot be '{text}'. Give the length, the width and the middle's x in metres, as in 4.5,1.8,1.45.");
            return null;
        },
    };

    /// <summary>The changes that the command's own options of these names ask for.</summary>
    public static IEnumerable<Override> Changes(ParseResult args)
    {
        foreach (var option in args.CommandResult.Command.Options.Where(option => args.GetResult(option) is { Implicit: false }))
        {
            var (path, value) = option switch
            {
                Option<string?> { Name: RigName } rig => (SharedRig.Key, args.GetValue(rig)),
                Option<string?> { Name: TruthRigName } rig => (SharedRig.TruthKey, args.GetValue(rig)),
                Option<double> { Name: RegionName } region => ("region", Figure.Exact(args.GetValue(region))),
                _ => ("", null),
            };
            if (value is not null)
                yield return new Override(path, value) { Source = $"{option.Name} {value}" };
        }
    }
}
