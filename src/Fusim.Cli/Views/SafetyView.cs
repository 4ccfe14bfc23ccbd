using Fusim.Cli.Frame;
using Fusim.Metrics;
using static Fusim.Cli.Frame.Table;

namespace Fusim.Cli.Views;

/// <summary>The safety figures of the objects that the ego hits, has to brake for, or passes closely.</summary>
internal static class SafetyView
{
    private const int MostTargets = 6;
    private const double Close = 2;

    public static void Show(Scores scores, Terminal terminal)
    {
        var conflicts = scores.Targets.Where(target => target.Value.ClosestApproach <= Close || target.Value.DecelerationAtTrack >= 1)
            .OrderBy(target => target.Value.ClosestApproach).Take(MostTargets).ToList();
        if (conflicts.Count == 0)
            return;
        var table = new Table("near the ego", "closest m", "tracked at m", "TTC then s", "braking m/s2", "longest loss s");
        foreach (var (id, target) in conflicts)
        {
            double?[] figures =
                [target.ClosestApproach, target.RangeAtTrack, target.TtcAtTrack, target.DecelerationAtTrack, target.LongestLoss];
            table.Add([id, .. figures.Select(figure => Figure(figure, 2))]);
        }

        terminal.Line();
        terminal.Show(table);
    }
}
