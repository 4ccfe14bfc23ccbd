using System.CommandLine;
using Fusim.Formats;
using Fusim.Formats.Text;

namespace Fusim.Cli.Frame;

/// <summary>The options of every command that reads users' tables.</summary>
internal sealed class ReadFlags
{
    private readonly Option<string?> timeUnit = new("--time-unit") { Description = "The unit of times in the tables; seconds if absent." };
    private readonly Option<string?> angleUnit =
        new("--angle-unit") { Description = "The unit of angles in the tables; radians if absent." };
    private readonly Option<bool> skipBadRows =
        new("--skip-bad-rows") { Description = "Pass over rows that cannot be used, and count them." };

    /// <summary>Adds the options to a command.</summary>
    public ReadFlags(Command command)
    {
        command.Add(timeUnit.AcceptOnlyFromAmong("s", "ms", "us", "ns"));
        command.Add(angleUnit.AcceptOnlyFromAmong("rad", "deg"));
        command.Add(skipBadRows);
    }

    public ReadOptions Get(ParseResult args, Terminal terminal) => new()
    {
        TimeUnit = args.GetValue(timeUnit) is { } symbol ? Enum.GetValues<TimeUnit>().First(unit => unit.Symbol() == symbol) : null,
        AngleUnit = args.GetValue(angleUnit) is { } angle ? angle == "deg" ? AngleUnit.Degrees : AngleUnit.Radians : null,
        SkipBadRows = args.GetValue(skipBadRows),
        Warn = terminal.Warn,
    };
}
