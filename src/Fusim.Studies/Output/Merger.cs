using System.Text.Json;
using Fusim.Formats;
using Fusim.Formats.Output;

namespace Fusim.Studies;

/// <summary>The last step of every study, however it was run: from journals to tables.</summary>
internal static class Merger
{
    /// <param name="plan">The study.</param>
    /// <param name="folder">Where the tables go. Its own journal is read too.</param>
    /// <param name="shardFolders">Other folders with journals.</param>
    /// <param name="parquet">Whether to write runs.parquet.</param>
    /// <param name="cancellation">Leaves the folder as it was.</param>
    public static StudySummary Merge(
        StudyPlan plan, string folder, IReadOnlyList<string> shardFolders, bool parquet, CancellationToken cancellation) =>
        Merge(plan, folder, shardFolders, parquet, addFiles: _ => { }, cancellation);

    /// <summary>The same, where <paramref name="addFiles"/> is given the staged tables' folder, to add what appears with them.</summary>
    public static StudySummary Merge(
        StudyPlan plan, string folder, IReadOnlyList<string> shardFolders, bool parquet, Action<string> addFiles,
        CancellationToken cancellation)
    {
        string[] folders = [folder, .. shardFolders];
        using var journal = new Journal(plan, folders, Shard.Whole);
        if (!new ShardWork(plan, Shard.Whole).StateIn(journal.Refresh()).IsAll)
            throw new InputException(folder, WhatIsMissing(plan, journal, folders));

        var summary = new Summariser(plan, journal, folder).Summarise(cancellation);
        try
        {
            using var output = new OutputFolder(folder, plan.Inputs);
            var table = new RunsTable(plan, journal);
            using (var stream = output.Create(RunsTable.CsvName))
                table.WriteCsv(stream, cancellation);
            using (var stream = output.Create(SummaryCsv.FileName))
                SummaryCsv.Write(stream, summary);
            using (var stream = output.Create(StudySummary.FileName))
                JsonSerializer.Serialize(stream, summary, SummaryJson.Default.StudySummary);
            if (plan.ComparesAlongAnAxis)
            {
                using var stream = output.Create(SummaryCsv.AlongFileName);
                SummaryCsv.WriteAlong(stream, summary);
            }

            TruthRigFiles.Write(output, plan.Truth);
            if (parquet)
            {
                using var stream = output.Create(RunsParquet.FileName);
                RunsParquet.WriteAsync(stream, plan, table, cancellation).GetAwaiter().GetResult();
            }

            addFiles(output.Staging);
            output.Commit(SummaryCsv.AlongFileName, RunsParquet.FileName, StudyFolder.PageName);
        }
        catch (IOException error)
        {
            throw new InputException(
                folder, $"cannot write the tables. The runs are kept: make room and give the same command again. {error.Message}");
        }

        return summary;
    }

    private static string WhatIsMissing(StudyPlan plan, Journal journal, string[] folders)
    {
        const int MostNamed = 10;
        var splits = folders.SelectMany(Journal.FilesIn)
            .Select(path => Shard.Parse(Path.GetFileName(path).Split('-')[0].Replace("of", "/", StringComparison.Ordinal))?.Count ?? 1)
            .ToList();
        if (splits.Count == 0)
            return "there are no runs to merge. Name the folders that 'fusim study --shard' wrote.";

        int count = splits.Max();
        var unfinished = Enumerable.Range(1, count).Select(number => new Shard(number, count))
            .Where(shard => !new ShardWork(plan, shard).StateIn(journal).IsAll).Take(MostNamed + 1).ToList();
        string names = string.Join(", ", unfinished.Take(MostNamed)) + (unfinished.Count > MostNamed ? ", ..." : "");
        return count == 1
            ? "the study is unfinished. 'fusim study' goes on from its finished runs."
            : $"runs are missing from shard {names}. Finish each with 'fusim study --shard', or name the folder that holds it.";
    }
}
