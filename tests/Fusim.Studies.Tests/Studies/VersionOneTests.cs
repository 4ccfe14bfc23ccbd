using Fusim.Formats;

namespace Fusim.Studies.Tests;

/// <summary>
/// Every release must open the study and the snapshot of version 1, and give a result or a clean refusal for their mutants.
/// </summary>
public class VersionOneTests
{
    private static readonly string Fixtures = Repository.PathTo("tests", "Fusim.Formats.Tests", "Fixtures", "v1");

    [Test]
    public void The_study_runs()
    {
        using var folder = new TempFolder();

        var result = Study.Load(Path.Combine(Fixtures, "study.json")).Run(folder.Path);

        Assert.That((result.Runs, result.FailedRuns, result.Passed), Is.EqualTo((8L, 0L, false))); // two runs cannot show a percentile
        var row = SmallStudy.Rows(folder.PathTo("runs.csv"))[^1];
        Assert.That(
            new[] { row["tracker"], row["seed"], row["sensors"], row["case"], row["sensors.lidar.detectionProbability"], row["frames"] },
            Is.EqualTo(new[] { "tracker", "8", "lidar+radar", "noisy", "0.6", "6" }));
    }

    [Test]
    public void The_snapshot_is_compared()
    {
        var subjects = ScenarioFinder.Find([Fixtures], null, warning => Assert.Fail(warning));

        var moved = new Checker { Run = new RunOptions() }.Check(subjects, 1, default).Single().Moved;

        Assert.That(moved.Select(one => (one.Metric, one.Direction)), Is.EqualTo(new[] { ("hota", Direction.Better) }));
    }

    [Test]
    [Category("Fuzz")]
    public void A_mutant_study_is_run_or_refused()
    {
        using var folder = CopyOfFixtures();
        int accepted = 0;
        Fuzz.Run<InputException>(folder.PathTo("study.json"), () =>
        {
            var plan = StudyPlan.Of(StudyPlan.Read(folder.PathTo("study.json")), folder.PathTo("study.json"));
            if (accepted++ % 10 != 0 || (long)plan.Cells.Count * plan.Runs * plan.Trackers.Count > 50 || plan.Study.Rate > 100)
                return;

            Journal.Delete(folder.PathTo("out"));
            new LocalExecutor(plan, 1, null, default).Run(folder.PathTo("out"), Shard.Whole);
            JUnit.Write(Stream.Null, Merger.Merge(plan, folder.PathTo("out"), [], parquet: true, default));
        });
    }

    [Test]
    [Category("Fuzz")]
    public void A_mutant_snapshot_is_compared_or_refused()
    {
        using var folder = CopyOfFixtures();
        var subject = new CheckSubject(ScenarioFile.Open(folder.PathTo("scenario.json")), folder.PathTo("scenario.snapshot.json"));
        var checker = new Checker { Run = new RunOptions() };
        var metrics = checker.Check([subject], 1, default)[0].Now.Metrics;

        Fuzz.Run<InputException>(subject.Snapshot, () =>
            checker.Compare(subject, SnapshotFile.Read(subject.Snapshot), metrics).Now.ToText());
    }

    [Test]
    [Category("Fuzz")]
    public void A_mutant_journal_gives_no_wrong_run()
    {
        using var folder = CopyOfFixtures();
        var plan = StudyPlan.Of(StudyPlan.Read(folder.PathTo("study.json")), folder.PathTo("study.json"));
        new LocalExecutor(plan, 1, null, default).Run(folder.Path, Shard.Whole);
        double[]? first = null;

        Fuzz.Run<InputException>(Journal.FilesIn(folder.Path).Single(), () =>
        {
            using var journal = new Journal(plan, [folder.Path], Shard.Whole);
            if (!new ShardWork(plan, Shard.Whole).StateIn(journal.Refresh()).IsAll)
                throw new InputException("journal", "runs are missing.");
            double[] values = [.. new RunsTable(plan, journal).Rows(default).SelectMany(row => row.Outcome.Values!)];
            if (!values.SequenceEqual(first ??= values))
                throw new InvalidDataException("A damaged value was read as a result.");
        });
    }

    private static TempFolder CopyOfFixtures()
    {
        var folder = new TempFolder();
        foreach (string file in Directory.GetFiles(Fixtures, "*.json"))
            File.Copy(file, folder.PathTo(Path.GetFileName(file)));
        return folder;
    }
}
