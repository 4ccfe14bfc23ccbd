namespace Fusim.Studies.Tests;

public class RequirementTests
{
    private static readonly GroupKey Key = new("s", "all", [], "default");

    [TestCase(196, "Pass")]
    [TestCase(191, "Unproven")] // the percentile itself, 190.05, is below the limit
    [TestCase(184, "Fail")]
    public void A_percentile_passes_only_if_its_bound_does(double limit, string verdict)
    {
        var evidence = RequirementJudge.Judge(new Requirement { Percentile = 95, AtMost = limit }, Ranks(200));

        Assert.That(evidence.Verdict.ToString(), Is.EqualTo(verdict));
        Assert.That(new[] { evidence.Low, evidence.Value, evidence.High }, Is.EqualTo(new[] { 185, 190.05, 196 }).Within(1e-9));
    }

    [TestCase(1.4, "Pass")]
    [TestCase(1.6, "Unproven")] // 3 - 2.1318 x 0.7071 = 1.493
    [TestCase(4.6, "Fail")]
    public void A_mean_is_judged_by_its_one_sided_bound(double limit, string verdict) =>
        Assert.That(RequirementJudge.Judge(new Requirement { AtLeast = limit }, Ranks(5)).Verdict.ToString(), Is.EqualTo(verdict));

    [Test]
    public void Too_few_runs_cannot_show_99_percent()
    {
        var requirement = new Requirement { Metric = "gospa", AtMost = 1000, PercentOfRuns = 99 };

        Assert.That(RequirementJudge.Judge(requirement, Ranks(299)).Verdict, Is.EqualTo(Verdict.Pass));
        Assert.That(
            RequirementJudge.Judge(requirement, Ranks(100)).Detail,
            Is.EqualTo("met in 100 of 100 runs, and at least 97.05% with 95% confidence; "
                + "showing it takes at least 299 runs, which is 199 more"));
    }

    [Test]
    public void Runs_without_the_metric_count_against_every_kind()
    {
        Requirement[] requirements =
        [
            new() { AtMost = 1000 }, new() { AtMost = 1000, Percentile = 95 }, new() { AtLeast = 0, Percentile = 5 },
            new() { AtMost = 1000, PercentOfRuns = 95 },
        ];
        foreach (var requirement in requirements)
        {
            var evidence = RequirementJudge.Judge(requirement, [.. Ranks(80), .. Enumerable.Repeat(double.NaN, 20)]);

            Assert.That(evidence.Verdict, Is.EqualTo(Verdict.Fail));
            Assert.That(evidence.Detail, Does.Contain("20 of 100 runs failed or have no"));
        }
    }

    [TestCase(0.25, 0.22, "holds down to a p of 0.22 to 0.25")]
    [TestCase(0.5, 0.49, "holds down to a p of 0.49 to 0.5")]
    [TestCase(0, -1, "holds for p all the way from 1 to 0")]
    [TestCase(0.3, -1, "holds down to a p of 0.3, and is unproven from there to 0")]
    [TestCase(3, 2, "already fails at a p of 1")]
    [TestCase(2, 0.4, "is unproven at a p of 1, and fails from 0.4")]
    [TestCase(2, -1, "is unproven at a p of 1, and does not fail at 0; give it more runs")]
    public void The_search_finds_both_edges(double passesFrom, double failsBelow, string statement)
    {
        var range = new SearchRange { Parameter = "p", From = 1, To = 0 };
        Verdict At(double p) => p >= passesFrom ? Verdict.Pass : p <= failsBelow ? Verdict.Fail : Verdict.Unproven;

        var found = BreakingPointSearch.Find(range, Key, step => new Evidence(At(range.ValueAt(step)), null, null, null, 0, ""))!;

        Assert.That(found.Statement, Is.EqualTo(statement));
        Assert.That(found.Probes, Has.Count.LessThanOrEqualTo(16));
    }

    [Test]
    public void A_search_stops_at_the_first_missing_probe([Range(0, 5)] int available)
    {
        int asked = 0;

        var found = BreakingPointSearch.Find(
            new SearchRange { From = 0, To = 1 }, Key,
            step => asked++ < available ? new Evidence(step < 30 ? Verdict.Pass : Verdict.Fail, null, null, null, 0, "") : null);

        Assert.That((found, asked), Is.EqualTo(((BreakingPoint?)null, available + 1)));
    }

    private static double[] Ranks(int count) => [.. Enumerable.Range(1, count).Select(rank => (double)rank)];
}
