using System.CommandLine;
using System.Globalization;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Settings;
using Fusim.Metrics;

namespace Fusim.Cli.Frame;

/// <summary>The options that mean the same in every command that has them.</summary>
internal static class SharedOptions
{
    public static Option<string> OutFolder() =>
        new("--out", "-o") { Description = "The folder to write to; made if missing.", HelpName = "DIR", Required = true };

    public static Option<string> OutFile(string description) =>
        new("--out", "-o") { Description = description, HelpName = "FILE", Required = true };

    /// <summary>Null if not given, which means the default tracker.</summary>
    public static Option<string?> Tracker() => new("--tracker")
    {
        Description = $"A tracker file, or one of: {string.Join(", ", TrackerLibrary.Names)}.",
        HelpName = "NAME_OR_FILE",
    };

    /// <summary>Read it with <see cref="CommaList"/>.</summary>
    public static Option<string[]?> Sensors() =>
        new("--sensors") { Description = "Use only the sensors with these ids.", HelpName = "a,b" };

    /// <summary>The names in an option's comma-separated lists; null if it was not given.</summary>
    public static string[]? CommaList(this ParseResult args, Option<string[]?> sensors) => args.GetValue(sensors) is { Length: > 0 } lists
        ? [.. lists.SelectMany(Formats.Text.IdList.Split)]
        : null;

    public static Option<bool> SkipBadRows(string what = "rows") =>
        new("--skip-bad-rows") { Description = $"Pass over {what} that cannot be used, and count them." };

    public static Option<long?> Seed() =>
        new("--seed") { Description = "The seed of the simulated noise; the scenario's own if absent.", HelpName = "N" };

    public static Option<double> Cutoff() => Number("--cutoff", "METRES", "How far a track may be from its object.", 2, 1e-6, 1e6);

    public static Option<MatchTo> Match() => new Option<MatchTo>("--match")
    {
        Description = "Measure a track's distance to its object's centre, which is the default, or to its outline.",
        HelpName = "centre|outline",
    }.AcceptOnlyFromAmong("centre", "outline");

    public static Option<double> Rate() =>
        Number("--rate", "HZ", "Track outputs a second.", 10, FileLimits.MinRateHz, FileLimits.MaxRateHz);

    /// <summary>Read it with <see cref="Overrides"/>.</summary>
    public static Option<string[]> Set() => new("--set")
    {
        Description = "Change one value, as in sensors.lidar.detectionProbability=0.6 or tracker.gate=3. Repeatable.",
        HelpName = "PATH=VALUE",
    };

    /// <summary>Those of <see cref="SceneFlags"/> come first.</summary>
    public static Override[] Overrides(this ParseResult args, Option<string[]> set) =>
        [.. SceneFlags.Changes(args), .. ScriptFlags.Changes(args), .. (args.GetValue(set) ?? []).Select(Override.Parse)];

    /// <summary>A number within bounds. A comma is refused, where the parser would read 2,5 as 25.</summary>
    public static Option<double> Number(string name, string unit, string description, double usual, double least, double most) => new(name)
    {
        Description = description,
        HelpName = unit,
        DefaultValueFactory = _ => usual,
        CustomParser = given =>
        {
            string text = given.Tokens[0].Value;
            bool parsed = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
            if (!(parsed && value >= least && value <= most))
                given.AddError($"{name} cannot be '{text}'. Give a number from {least} to {most}.");
            return value;
        },
    };

    /// <summary>Read it with <see cref="Given"/>.</summary>
    public static Option<double> WithoutDefault(this Option<double> option)
    {
        option.DefaultValueFactory = null;
        return option;
    }

    public static double? Given(this ParseResult args, Option<double> option) =>
        args.GetResult(option) is { Implicit: false } ? args.GetValue(option) : null;
}
