using Fusim.Formats;

namespace Fusim.Studies.Tests;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class ResumeTests : IDisposable
{
    private const string Keys = """
        "runs": 10, "trackers": ["gnn-kalman", "mine.json"], "sweep": { "sensors.lidar.detectionProbability": [1, 0.5] },
        "draw": { "sensors.radar.noiseScale": { "uniform": [1, 2] } }, "sensors": [["lidar"]],
        "requirements": [{ "name": "near", "metric": "rmse.lateral", "atMost": 1, "where": { "sensors.lidar.detectionProbability": 1 } }],
        "breakingPoints": [{ "requirement": "near", "parameter": "sensors.lidar.mountError.y", "from": 0, "to": 1.5, "steps": 8 }]
        """;

    private readonly TempFolder folder = new();
    private readonly string study;

    public ResumeTests()
    {
        folder.Write("mine.json", """{ "base": "ukf-ctrv", "gate": 4 }""");
        study = SmallStudy.Write(folder, Keys);
    }

    private string Out => folder.PathTo("out");

    private StudyPlan Plan => StudyPlan.Of(StudyPlan.Read(study), study);

    public void Dispose() => folder.Dispose();

    [Test]
    public void A_cancelled_study_does_only_the_runs_it_lacks([Values(10, 60)] int stopAt)
    {
        using var stop = new CancellationTokenSource();
        var watcher = new Watcher(progress =>
        {
            if (progress.Finished >= stopAt)
                stop.Cancel();
        });

        Assert.That(() => Study.Load(study).Run(Out, 1, watcher, stop.Token), Throws.InstanceOf<OperationCanceledException>());
        Assert.That(Path.Combine(Out, "runs.csv"), Does.Not.Exist);

        FinishAndCompare();
        Assert.That(SavedRuns(Out), Is.EqualTo(SavedRuns(folder.PathTo("whole"))));
    }

    [Test]
    public void A_torn_or_damaged_journal_costs_only_the_lines_that_were_hit()
    {
        Study.Load(study).Run(Out, 1);
        string path = Journal.FilesIn(Out).Single();
        byte[] bytes = File.ReadAllBytes(path);
        bytes[bytes.AsSpan(2000).IndexOf("0."u8) + 2002] ^= 1; // one digit of one value
        File.WriteAllBytes(path, bytes[..^7]);
        folder.Write("out/journal/1of1-empty.runs", "");
        folder.Write("out/journal/1of1-zeros.runs", new string('\0', 3 << 20));

        FinishAndCompare();

        string added = Journal.FilesIn(Out).Single(file => file != path && Path.GetFileName(file).Length > 20);
        Assert.That(File.ReadAllLines(added), Has.Length.EqualTo(1 + 2));
    }

    [Test]
    public void A_full_disk_stops_the_study_and_keeps_what_was_saved()
    {
        var plan = Plan;
        Directory.CreateDirectory(Path.Combine(Out, Journal.FolderName));
        using (var journal = new Journal(plan, [Out], Shard.Whole))
        using (var writer = new JournalWriter(
            new SmallDisk(Path.Combine(Out, Journal.FolderName, "1of1-a.runs"), 8000), Out, plan.Fingerprint))
        {
            Assert.That(
                () => new LocalExecutor(plan, 2, null, default).Run(new ShardWork(plan, Shard.Whole), journal, writer),
                Throws.TypeOf<InputException>().With.Message.Contains("make room and give the same command again"));
            Assert.That(journal.Refresh().Count, Is.InRange(8, 30));
        }

        FinishAndCompare();
    }

    [TestCase("study.json", "\"runs\": 10", "\"runs\": 11", "a different study")]
    [TestCase("scene.json", "\"x\": 40", "\"x\": 41", "a different scenario")]
    [TestCase("mine.json", "4", "5", "different tracker settings")]
    public void Runs_of_a_changed_study_are_not_mixed_in(string file, string before, string after, string difference)
    {
        Study.Load(study).Run(Out);
        byte[] table = File.ReadAllBytes(Path.Combine(Out, "runs.csv"));
        folder.Write(file, File.ReadAllText(folder.PathTo(file)).Replace(before, after, StringComparison.Ordinal));

        Assert.That(
            () => Study.Load(study).Run(Out),
            Throws.TypeOf<InputException>().With.Message.Contains(difference).And.Message.Contains("--restart"));
        Assert.That(File.ReadAllBytes(Path.Combine(Out, "runs.csv")), Is.EqualTo(table));
    }

    [Test]
    public void Runs_of_another_build_are_not_mixed_in()
    {
        JournalWriter.Create(Out, Plan.Fingerprint with { Program = Fingerprint.Hash("older") }, Shard.Whole).Dispose();

        Assert.That(() => Study.Load(study).Run(Out), Throws.TypeOf<InputException>().With.Message.Contains("another version of fusim"));
    }

    [Test]
    public void A_change_in_the_table_that_a_scenario_takes_paths_from_is_noticed()
    {
        folder.Write("scene.json",
            SmallStudy.Scenario.Replace("\"duration\": 2,", "\"paths\": { \"file\": \"truth.csv\" },", StringComparison.Ordinal));
        folder.Write("truth.csv", "time,id,x,y,vx,vy\n0,a,10,0,1,0\n1,a,11,0,1,0\n2,a,12,0,1,0\n");
        var before = Plan.Fingerprint;
        folder.Write("truth.csv", "time,id,x,y,vx,vy\n0,a,10,1,1,0\n1,a,11,1,1,0\n2,a,12,1,1,0\n");

        Assert.That(Plan.Fingerprint.Difference(before.ToString()), Is.EqualTo("a different scenario"));
    }

    [Test]
    public void Comments_and_layout_are_no_change()
    {
        var before = Plan.Fingerprint;
        foreach (string file in (string[])["study.json", "scene.json", "mine.json"])
            folder.Write(file, "// a note\r\n" + File.ReadAllText(folder.PathTo(file)).Replace(", ", ",\r\n", StringComparison.Ordinal));

        Assert.That(Plan.Fingerprint, Is.EqualTo(before));
    }

    [Test]
    public void Shards_in_folders_of_their_own_merge_to_the_whole_study()
    {
        var plan = Plan;
        string[] shards = [.. Enumerable.Range(1, 3).Select(number => folder.PathTo($"shard{number}"))];
        foreach (var (i, shard) in shards.Index())
            new LocalExecutor(plan, 1, null, default).Run(shard, new Shard(i + 1, 3));

        Assert.That(
            () => Merger.Merge(plan, Out, [shards[0], shards[2]], false, default),
            Throws.TypeOf<InputException>().With.Message.Contains("missing from shard 2/3."));
        var merged = Merger.Merge(plan, Out, shards, false, default);

        AssertSameAsInOneGo();
        Assert.That(merged.BreakingPoints.Select(point => point.HoldsTo), Is.EqualTo(new[] { 0.9375, 0.9375 }));
        Assert.That(shards.Sum(SavedRuns), Is.EqualTo(SavedRuns(folder.PathTo("whole"))));
    }

    private static int SavedRuns(string output) => Journal.FilesIn(output).Sum(file => File.ReadAllLines(file).Length - 1);

    private void FinishAndCompare()
    {
        Study.Load(study).Run(Out, 3);
        AssertSameAsInOneGo();
    }

    private void AssertSameAsInOneGo()
    {
        Study.Load(study).Run(folder.PathTo("whole"), 1);
        foreach (string table in (string[])["runs.csv", "summary.csv"])
            Assert.That(File.ReadAllText(Path.Combine(Out, table)), Is.EqualTo(File.ReadAllText(folder.PathTo("whole", table))));
    }

    private sealed class Watcher(Action<StudyProgress> watch) : IProgress<StudyProgress>
    {
        public void Report(StudyProgress value) => watch(value);
    }

    /// <summary>Like a real disk, it takes the part of a line that fits.</summary>
    private sealed class SmallDisk(string path, int size) : FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, 0)
    {
        public override void Write(ReadOnlySpan<byte> buffer)
        {
            int fits = (int)Math.Min(buffer.Length, size - Position);
            Write(buffer.ToArray(), 0, fits);
            if (fits < buffer.Length)
                throw new IOException("No space left on device");
        }
    }
}
