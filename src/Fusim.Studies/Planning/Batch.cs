using Fusim.Formats.Json;

namespace Fusim.Studies;

/// <summary>A scenario, a sensor subset and a sweep point. Each of its drives is simulated once and given to every tracker.</summary>
/// <param name="Index">Its place in the study.</param>
/// <param name="Scenario">An index into the plan's scenarios.</param>
/// <param name="Subset">An index into the plan's subsets.</param>
/// <param name="Point">An index into each axis.</param>
/// <param name="Permutation">Of a scenario that is a variation file.</param>
internal sealed record Cell(int Index, int Scenario, int Subset, int[] Point, Formats.Settings.Permutation? Permutation = null);

/// <summary>All the seeds of one setting: a cell of the study, or a probe of a search.</summary>
/// <param name="Id">What the journal files its runs under.</param>
/// <param name="Cell">The cell.</param>
/// <param name="Trackers">Indices into the plan's trackers.</param>
/// <param name="Probe">The searched parameter's value.</param>
internal sealed record Batch(long Id, Cell Cell, int[] Trackers, Override? Probe = null);

/// <summary>The search for one group's breaking point.</summary>
/// <param name="Index">Its place among the study's searches.</param>
/// <param name="Range">The parameter and its range.</param>
/// <param name="Requirement">What is to hold.</param>
/// <param name="Cell">The cell.</param>
/// <param name="Tracker">An index into the plan's trackers.</param>
/// <param name="Key">The group, with <c>*</c> for the searched parameter if it is swept too.</param>
internal sealed record Search(int Index, SearchRange Range, Requirement Requirement, Cell Cell, int Tracker, GroupKey Key)
{
    /// <summary>About how many values a search tries.</summary>
    public int ExpectedProbes => 4 + (int)Math.Log2(Range.Steps);
}
