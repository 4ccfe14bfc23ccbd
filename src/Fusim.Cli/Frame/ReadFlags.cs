using System.CommandLine;
using System.Globalization;
using Fusim.Formats;
using Fusim.Formats.Text;

namespace Fusim.Cli.Frame;

/// <summary>The options of every command that reads users' tables.</summary>
internal sealed class ReadFlags
{
    private readonly Option<string?> timeUnit = new("--time-unit") { Description = "The unit of times in the tables; seconds if absent." };
    private readonly Option<string?> angleUnit =
        new("--angle-unit") { Description = "The unit of angles in the tables; radians if absent." };
    private readonly Option<bool> skipBadRows = SharedOptions.SkipBadRows();
    private readonly Option<string[]> columns = new("--column")
    {
        Description = "Read a column of another name as one of ours, as in range_rate=vr or bearing_deg=ang. Repeatable.",
        HelpName = "OURS=THEIRS",
    };
    private readonly Option<string?> egoTimeOffset = new("--ego-time-offset")
    {
        Description = "Add this to the ego's times, to put them on the detections' clock.",
        HelpName = "SECONDS",
    };

    /// <summary>Adds the options to a command.</summary>
    public ReadFlags(Command command)
    {
        command.Add(timeUnit.AcceptOnlyFromAmong("s", "ms", "us", "ns"));
        command.Add(angleUnit.AcceptOnlyFromAmong("rad", "deg"));
        command.Add(skipBadRows);
        command.Add(columns);
        command.Add(egoTimeOffset);
    }

    public ReadOptions Get(ParseResult args, Terminal terminal) => new()
    {
        TimeUnit = args.GetValue(timeUnit) is { } symbol ? Enum.GetValues<TimeUnit>().First(unit => unit.Symbol() == symbol) : null,
        AngleUnit = args.GetValue(angleUnit) is { } angle ? angle == "deg" ? AngleUnit.Degrees : AngleUnit.Radians : null,
        SkipBadRows = args.GetValue(skipBadRows),
        Columns = Mapping(args.GetValue(columns) ?? []),
        EgoTimeOffset = args.GetValue(egoTimeOffset) is { } text ? Seconds(text) : 0,
        Warn = terminal.Warn,
        TellEgo = source => terminal.Footnotes.Add(source.Sentence),
    };

    private static decimal Seconds(string text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal seconds)
        ? seconds
        : throw new InputException($"--ego-time-offset {text}", "it is not a number. Give seconds, as in -0.25.");

    private static Dictionary<string, string> Mapping(string[] pairs)
    {
        var mapping = new Dictionary<string, string>();
        foreach (string pair in pairs)
        {
            if (pair.Split('=', 2, StringSplitOptions.TrimEntries) is not [[_, ..] ours, [_, ..] theirs])
                throw new InputException($"--column {pair}", "it needs our name and the table's, as in range_rate=vr.");
            if (!mapping.TryAdd(theirs, ours))
                throw new InputException($"--column {pair}", $"{theirs} is already read as {mapping[theirs]}. Keep one.");
        }

        return mapping;
    }
}
