using Fusim.Formats;
using Fusim.Formats.Output;

namespace Fusim.Studies;

/// <summary>A study's output folder, which one study or merge has to itself while it runs. Shards write only their own journals.</summary>
internal static class StudyFolder
{
    public const string PageName = "report.html";
    private const string LockName = ".fusim-study-lock";

    /// <summary>Takes the folder until disposal. What would stop the tables at the end is refused now, before any run.</summary>
    /// <param name="folder">Made if it is missing.</param>
    /// <param name="plan">The study.</param>
    /// <param name="furtherNames">The files that will be written besides the tables.</param>
    public static IDisposable Take(string folder, StudyPlan plan, params IEnumerable<string> furtherNames)
    {
        using var output = new OutputFolder(folder, plan.Inputs);
        output.Expect(
        [
            RunsTable.CsvName, SummaryCsv.FileName, StudySummary.FileName, .. furtherNames,
            .. plan.Truth.Files.Select(file => file.FileName),
            .. plan.ComparesAlongAnAxis ? [SummaryCsv.AlongFileName] : Array.Empty<string>(),
        ]);
        var taken = FileLock.TryTake(Path.Combine(folder, LockName))
            ?? throw new InputException(folder, "another study is running in this folder. Wait for it to end, or choose another --out.");
        return new Hold(taken, output);
    }

    /// <param name="taken">The lock.</param>
    /// <param name="output">Disposed again once the lock's file is gone, which removes a new folder that has stayed empty.</param>
    private sealed class Hold(IDisposable taken, OutputFolder output) : IDisposable
    {
        public void Dispose()
        {
            taken.Dispose();
            output.Dispose();
        }
    }
}
