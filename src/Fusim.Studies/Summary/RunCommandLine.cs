using Fusim.Formats.Settings;

namespace Fusim.Studies;

/// <summary>The <c>run</c> or <c>track</c> command that repeats one run of a study, from the folder in which it was started.</summary>
internal static class RunCommandLine
{
    private static readonly StudyFile Defaults = new();

    public static List<string> Of(StudyPlan plan, Cell cell, int tracker, int run, string folder)
    {
        string seed = Figure.Exact(plan.SeedOf(run));
        bool isRecorded = plan.IsRecorded(cell);
        List<string> words = ["fusim", isRecorded ? "track" : "run", NoOption(plan.Scenarios[cell.Scenario].Location)];
        words.AddRange("--tracker", NoOption(plan.Trackers[tracker].Location));
        if (!isRecorded)
            words.AddRange("--seed", seed);
        if (plan.Subsets[cell.Subset] is { } sensors)
            words.AddRange("--sensors", Formats.Text.IdList.Join(sensors));
        if (plan.Study.Rate != Defaults.Rate)
            words.AddRange("--rate", Figure.Exact(plan.Study.Rate));
        if (plan.Study.Cutoff != Defaults.Cutoff && !isRecorded)
            words.AddRange("--cutoff", Figure.Exact(plan.Study.Cutoff));
        if (plan.Study.Match != Defaults.Match && !isRecorded)
            words.AddRange("--match", Formats.Json.JsonFormat.Name(plan.Study.Match));
        var changes = plan.ChangesFor(tracker, plan.ChangesOf(plan.BatchOf(cell), run));
        changes.RemoveAll(change => isRecorded && Runs.RecordedDrive.IsRegion(change));
        foreach (var change in changes.Where(change => !SharedRig.IsNamedBy(change) || change == changes.Last(SharedRig.IsNamedBy)))
            words.AddRange(SharedRig.IsNamedBy(change) ? ["--rig", NoOption(change.Value)] : ["--set", change.ToString()]);
        if (plan.Truth.FileOf(cell) is { } truthRig)
            words.AddRange("--truth-rig", NoOption(Path.Combine(folder, truthRig)));

        string name = Formats.Text.PlainText.FileName($"{plan.Trackers[tracker].Label}-{cell.Index + 1}-seed{seed}");
        words.AddRange("--out", NoOption(Path.Combine(folder, "runs", name)));
        return words;
    }

    private static string NoOption(string path) => path.StartsWith('-') ? Path.Combine(".", path) : path;
}
