using System.Text.Json;
using System.Xml.Linq;
using Fusim.Formats;
using Fusim.Fusion;
using Parquet;

namespace Fusim.Studies.Tests;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class StudyTests : IDisposable
{
    private readonly TempFolder folder = new();

    private List<Dictionary<string, string>> Runs => SmallStudy.Rows(folder.PathTo("out", "runs.csv"));

    public void Dispose() => folder.Dispose();

    [Test]
    public void Each_row_is_the_single_run_of_its_settings()
    {
        Run("""
            "runs": 3, "seed": 5, "trackers": ["gnn-kalman", "ukf-ctrv"], "sensors": [[], ["lidar"]], "set": { "tracker.gate": 3 },
            "cases": { "plain": {}, "noisy": { "sensors.*.noiseScale": 2 } }, "sweep": { "sensors.lidar.detectionProbability": [1, 0.6] },
            "draw": { "tracker.processNoise.scale": { "logUniform": [0.5, 2] } }, "metrics": ["targets.lead.timeToTrack"]
            """);

        Assert.That(Runs, Has.Count.EqualTo(48));
        Assert.That(
            Runs.Take(3).Select(row => row["tracker"] + row["seed"]), Is.EqualTo(new[] { "gnn-kalman5", "ukf-ctrv5", "gnn-kalman6" }));
        foreach (var row in Runs)
        {
            var scenario = ScenarioFile.Load(folder.PathTo("scene.json"));
            scenario.Sensors[0].DetectionProbability = row.Number("sensors.lidar.detectionProbability");
            scenario.Sensors[0].NoiseScale = scenario.Sensors[1].NoiseScale = row["case"] == "noisy" ? 2 : 1;
            var tracker = TrackerOptions.Named(row["tracker"]) with { Gate = 3 };
            tracker.ProcessNoise.Scale = row.Number("tracker.processNoise.scale");
            var options = new RunOptions
            {
                Tracker = tracker,
                Seed = (long)row.Number("seed"),
                Sensors = row["sensors"] == "all" ? null : ["lidar"],
            };

            var scores = Runner.Run(scenario, options).Scores;

            Assert.That(row.Number("gospa"), Is.EqualTo(scores.Gospa));
            Assert.That(row["targets.lead.timeToTrack"], Is.EqualTo(Figure.Exact(scores.Targets["lead"].TimeToTrack)));
        }
    }

    [Test]
    public void The_summary_is_that_of_the_rows()
    {
        var summary = Run(""" "runs": 10, "trackers": ["gnn-kalman", "ukf-ctrv"] """);

        double[] Gospa(string tracker) => [.. Runs.Where(row => row["tracker"] == tracker).Select(row => row.Number("gospa"))];
        double[] differences = [.. Gospa("ukf-ctrv").Zip(Gospa("gnn-kalman"), (a, b) => a - b)];
        double mean = differences.Average(), margin = 2.262157163 * Math.Sqrt(differences.Sum(d => (d - mean) * (d - mean)) / 9 / 10);
        var table = SmallStudy.Rows(folder.PathTo("out", "summary.csv"));
        var paired = table.Single(row => row["versus"] == "gnn-kalman" && row["metric"] == "gospa");
        Assert.That(table[0].Number("mean"), Is.EqualTo(Gospa("gnn-kalman").Average()).Within(1e-12));
        Assert.That(new[] { paired.Number("low"), paired.Number("high") }, Is.EqualTo(new[] { mean - margin, mean + margin }).Within(1e-9));
        Assert.That(table.First(row => row["metric"] == "nees").Number("band_high"), Is.EqualTo(3.416961).Within(1e-6)); // chi2(20) / 10
        Assert.That(summary.WorstRuns[0].Value, Is.EqualTo(Runs.Max(row => row.Number("gospa"))));
    }

    [Test, Category("Long")]
    public void A_study_too_large_to_hold_is_summarised_a_few_metrics_at_a_time()
    {
        var plan = Plan(""" "runs": 40000, "metric": "nees" """);
        string output = folder.PathTo("out");
        using (var writer = JournalWriter.Create(output, plan.Fingerprint, Shard.Whole))
        {
            for (int run = 0; run < plan.Runs; run++)
                writer.Append(plan.BatchOf(plan.Cells[0]), run, [new Outcome([.. plan.Metrics.Select((_, i) => 2.0 + i + run)], null)]);
        }

        using var journal = new Journal(plan, [output], Shard.Whole);
        var summary = new Summariser(plan, journal.Refresh(), output).Summarise(default);

        Assert.That(
            summary.Groups[0].Metrics.Values.Select(estimate => estimate.Mean), Is.EqualTo(plan.Metrics.Select((_, i) => 20001.5 + i)));
        Assert.That(summary.WorstRuns[0].Seed, Is.EqualTo(40000));
    }

    [Test]
    public void A_failing_run_is_recorded_with_its_seed_and_the_rest_go_on()
    {
        var summary =
            Run(""" "runs": 20, "trackers": ["gnn-kalman"], "draw": { "sensors.lidar.detectionProbability": { "normal": [0.9, 0.2] } } """);

        var failed = Runs.Where(row => row.Number("sensors.lidar.detectionProbability") > 1).ToList();
        Assert.That(failed, Has.Count.InRange(6, 7)); // 30.85% of 20 strata
        Assert.That(failed.Select(row => row["gospa"] + row["error"]), Has.All.StartsWith("\"sensors[0].detectionProbability: "));
        Assert.That(summary.FailedRuns.Select(run => run.Seed), Is.EqualTo(failed.Select(row => row.Number("seed"))));
        Assert.That(summary.Groups[0].Metrics["gospa"].Count, Is.EqualTo(20 - failed.Count));
    }

    [Test]
    public void The_parameter_that_drives_the_error_is_ranked_first()
    {
        var summary = Run("""
            "runs": 100, "trackers": ["gnn-kalman"], "sensors": [["lidar"]], "metric": "rmse.position",
            "draw": { "sensors.radar.noiseScale": { "uniform": [1, 2] }, "sensors.lidar.mountError.yawDeg": { "uniform": [-2, 2] } }
            """);

        Assert.That(summary.Sensitivity.Select(one => one.Parameter).First(), Is.EqualTo("sensors.lidar.mountError.yawDeg"));
        Assert.That(summary.Sensitivity.Select(one => one.Share), Is.EqualTo(new[] { 1, 0 }).Within(0.15));
    }

    [Test]
    public void A_breaking_point_is_where_geometry_puts_it()
    {
        var summary = Run("""
            "runs": 20, "trackers": ["gnn-kalman", "ukf-ctrv"], "sensors": [["lidar"]], "sweep": { "sensors.lidar.mountError.y": [0, 1.5] },
            "requirements": [{ "name": "near", "metric": "rmse.lateral", "atMost": 1, "where": { "tracker": "gnn-kalman" } }],
            "breakingPoints": [{ "requirement": "near", "parameter": "sensors.lidar.mountError.y", "from": 0, "to": 1.5, "steps": 150 }]
            """);

        // A LiDAR that sits 1 m to the side puts every track 1 m to the side.
        var point = summary.BreakingPoints.Single();
        Assert.That(point.HoldsTo, Is.InRange(0.95, 1.01));
        Assert.That(point.FailsFrom, Is.InRange(0.99, 1.05).And.GreaterThan(point.HoldsTo!));
        Assert.That(summary.Requirements.Select(result => result.Evidence.Verdict), Is.EqualTo(new[] { Verdict.Pass, Verdict.Fail }));
        Assert.That(StudyResult.Of(summary).Passed, Is.False);
    }

    [Test]
    public async Task Parquet_has_the_rows_of_the_csv()
    {
        var plan =
            Plan(""" "runs": 3, "trackers": ["gnn-kalman"], "sweep": { "tracker.gate": [3, 4.5], "sensors.lidar.noise": ["uniform"] } """);
        new LocalExecutor(plan, 1, null, default).Run(folder.PathTo("out"), Shard.Whole);
        Merger.Merge(plan, folder.PathTo("out"), [], parquet: true, default);

        await using var reader = await ParquetReader.CreateAsync(folder.PathTo("out", "runs.parquet"));
        using var group = reader.OpenRowGroupReader(0);
        Assert.That(reader.Schema.DataFields.Select(field => field.Name), Is.EqualTo(Runs[0].Keys));
        foreach (string column in (string[])["tracker.gate", "gospa", "faults.timeToDetect"])
        {
            double?[] values = new double?[group.RowCount];
            await group.ReadAsync<double>(reader.Schema.DataFields.Single(field => field.Name == column), values);
            Assert.That(values.Select(Figure.Exact), Is.EqualTo(Runs.Select(row => row[column])));
        }
    }

    [Test]
    public void Names_stay_text()
    {
        const string Name = "<b>&\u001b\uffff";
        folder.Write("=cmd().json", """{ "base": "gnn-kalman" }""");
        var summary = Run($$"""
            "runs": 2, "trackers": ["=cmd().json"], "cases": { "@SUM(A1)": {} }, "sweep": { "sensors.lidar.mountError.x": [-1e-5] },
            "requirements": [{ "name": {{JsonSerializer.Serialize(Name)}}, "metric": "gospa", "atMost": 0 }]
            """);
        using var xml = new MemoryStream();
        JUnit.Write(xml, summary);

        Assert.That(File.ReadAllLines(folder.PathTo("out", "runs.csv"))[1], Does.StartWith("'=cmd(),1,scene,all,'@SUM(A1),-1E-05,"));
        Assert.That(File.ReadAllLines(folder.PathTo("out", "summary.csv"))[1], Does.StartWith("'=cmd(),,scene,all,'@SUM(A1),-1E-05,"));
        var failure = XDocument.Load(new MemoryStream(xml.ToArray())).Descendants("failure").Single();
        Assert.That((string?)failure.Parent!.Attribute("classname"), Is.EqualTo("<b>&\\u001b\ufffd"));
        Assert.That(summary.WorstRuns[0].Command, Does.Contain("=cmd().json' --seed").And.Contain("_cmd__-1-seed"));
    }

    [TestCase(""" "runs": 2000000000 """, "runs: 2000000000 is out of range")]
    [TestCase(""" "runs": 6000000, "trackers": ["default", "ukf-ctrv"] """, "12,000,000 runs in all, more than the limit of 10,000,000")]
    [TestCase(""" "run": 5 """, "Did you mean 'runs'?")]
    [TestCase(""" "trackers": ["ukf"] """, "Did you mean 'ukf-ctrv'?")]
    [TestCase(""" "trackers": ["default", "default"] """, "'default' is given twice")]
    [TestCase(""" "sensors": [["lidr"]] """, "sensors[0]: scene has no sensor 'lidr'. Did you mean 'lidar'?")]
    [TestCase(""" "sweep": { "sensors.lidar.detectionProbabilty": [1] } """, "Did you mean 'detectionProbability'?")]
    [TestCase(""" "sweep": { "sensors.lidar.detectionProbability": [1, 1.5] } """, "1.5 is out of range")]
    [TestCase(""" "sweep": { "tracker.gate": [3, -1] } """, "gate: -1 is out of range")]
    [TestCase(""" "sweep": { "tracker.gate": [] } """, "at least one value")]
    [TestCase(""" "sweep": { "seed": [1, 2] } """, "the study chooses each run's seed")]
    [TestCase(""" "draw": { "tracker.gate": { "uniform": [3, 1] } } """, "draw.tracker.gate: \"uniform\" takes [low, high]")]
    [TestCase(""" "draw": { "sensors.lidar.detectionProbability": { "uniform": [0, 1.5] } } """, "is out of range")]
    [TestCase(""" "metric": "frames" """, "has no better or worse")]
    [TestCase(""" "requirements": [{ "metric": "gospa" }] """, "requirements[0]: give one limit")]
    [TestCase(""" "requirements": [{ "metric": "gospa", "atMost": 1, "percentile": 0.95 }] """, "must be a percentage")]
    [TestCase(""" "requirements": [{ "metric": "rmse.laterl", "atMost": 1 }] """, "Did you mean 'rmse.lateral'?")]
    [TestCase(""" "requirements": [{ "metric": "targets.led.timeToTrack", "atMost": 1 }] """, "Did you mean 'lead'?")]
    [TestCase(
        """ "requirements": [{ "metric": "gospa", "atMost": 1, "where": { "tracker": "ukf-ctrv" } }] """, "the study has no 'ukf-ctrv'")]
    [TestCase(""" "breakingPoints": [{ "requirement": "x", "parameter": "tracker.gate", "from": 5, "to": 1 }] """, "the study has no 'x'")]
    public void A_bad_study_is_refused_before_it_starts(string keys, string message) =>
        Assert.That(() => Plan(keys), Throws.TypeOf<InputException>().With.Message.Contains(message).And.Message.Contains("study.json"));

    [Test]
    public void A_vast_grid_is_refused_without_being_listed()
    {
        string axes = string.Join(',', Enumerable.Range(0, 100).Select(i => $"\"a{i}\": [1, 2]"));

        Assert.That(
            () => Plan($"\"sweep\": {{ {axes} }}"), Throws.TypeOf<InputException>().With.Message.Contains("limit of 10,000 combinations"));
    }

    [Test]
    public void Every_shipped_study_opens()
    {
        string[] files = Directory.GetFiles(Repository.PathTo("scenarios", "studies"), "*.json");

        Assert.That(files.Select(Study.Load).ToList(), Has.Count.GreaterThanOrEqualTo(7));
    }

    [Test]
    public void Study_Schema_is_current() => SchemaFile.AssertCurrent(
        "study", Formats.Json.JsonSchemas.Export(Formats.Json.JsonFormat.Of<StudyFile>(StudiesJson.Default), "fusim study"));

    private StudyPlan Plan(string keys)
    {
        string path = SmallStudy.Write(folder, keys);
        return StudyPlan.Of(StudyPlan.Read(path), path);
    }

    private StudySummary Run(string keys)
    {
        Study.Load(SmallStudy.Write(folder, keys)).Run(folder.PathTo("out"));
        return JsonSerializer.Deserialize(File.ReadAllText(folder.PathTo("out", StudySummary.FileName)), SummaryJson.Default.StudySummary)!;
    }
}
