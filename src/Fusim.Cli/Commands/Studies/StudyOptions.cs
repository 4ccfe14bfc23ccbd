using System.CommandLine;
using System.Globalization;
using Fusim.Formats;
using Fusim.Studies;

namespace Fusim.Cli.Commands;

/// <summary>The options that the commands of many runs share.</summary>
internal static class StudyOptions
{
    /// <summary>Read it with <see cref="JobCount"/>.</summary>
    public static Option<int?> Jobs() => Count("--jobs", "The number of threads; one for each core if absent.", Workers.Most);

    public static int JobCount(this ParseResult args, Option<int?> jobs) => args.GetValue(jobs) ?? Environment.ProcessorCount;

    public static Option<string?> JUnitFile() => new("--junit") { Description = "Write the verdicts as JUnit XML.", HelpName = "FILE" };

    /// <summary>A whole number from 1; null if it is not given.</summary>
    public static Option<int?> Count(string name, string description, int most) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = given =>
        {
            string text = given.Tokens[0].Value;
            if (!int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int count) || count < 1 || count > most)
                given.AddError($"{name} cannot be '{text}'. Give a whole number from 1 to {Figure.Count(most)}.");
            return count;
        },
    };

    /// <summary>Those of the options that were given, as words of a command line.</summary>
    public static IEnumerable<string> AsGiven(this ParseResult args, params Option[] options) => options.SelectMany(option =>
        (args.GetResult(option)?.Tokens ?? []).SelectMany(token => new[] { option.Name, token.Value }));

    public static string Folder(this ParseResult args, Option<string> option) => args.GetRequiredValue(option) switch
    {
        var path when string.IsNullOrWhiteSpace(path) => throw new InputException("--out", "the path is empty. Name a folder to write to."),
        var path when File.Exists(path) =>
            throw new InputException(path, "this is a file, and the output needs a folder. Choose another --out."),
        var path => path,
    };
}
