using System.CommandLine;
using Fusim.Cli.Frame;
using Fusim.Metrics;
using Fusim.Studies;

namespace Fusim.Cli.Commands;

/// <summary>The options with which <c>check</c> and <c>tune</c> seed and score each run.</summary>
internal sealed class RunFlags
{
    private readonly Option<long?> seed = SharedOptions.Seed();
    private readonly Option<double> rate = SharedOptions.Rate();
    private readonly Option<double> cutoff = SharedOptions.Cutoff();
    private readonly Option<MatchTo> match = SharedOptions.Match();

    public Option[] All => [seed, rate, cutoff, match];

    public RunOptions Get(ParseResult args, string[]? sensors) => new()
    {
        Sensors = sensors,
        Seed = args.GetValue(seed),
        RateHz = args.GetValue(rate),
        Cutoff = args.GetValue(cutoff),
        Match = args.GetValue(match),
    };
}
