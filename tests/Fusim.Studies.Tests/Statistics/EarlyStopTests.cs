using MathNet.Numerics.Distributions;

namespace Fusim.Studies.Tests;

/// <summary>Studies that go on until they are decided, and the runs that an unproven requirement still needs.</summary>
public class EarlyStopTests
{
    private const int Repetitions = 1000;
    private static readonly Looks Doubling = new(30, 480);

    private static IEnumerable<Requirement> OnTheirLimits =>
    [
        new() { AtMost = 0 },
        new() { AtLeast = Normal.InvCDF(0, 1, 0.2), PercentOfRuns = 80 },
        new() { AtMost = Normal.InvCDF(0, 1, 0.75), Percentile = 75 },
    ];

    // The runs are standard normal, so each requirement is exactly on its limit: there a wrong verdict of either kind is likeliest.
    [TestCaseSource(nameof(OnTheirLimits))]
    public void A_wrong_verdict_is_no_likelier_than_the_confidence_allows(object requirement)
    {
        var verdicts = Verdicts((Requirement)requirement with { Looks = Doubling.Count });
        Assert.That(verdicts.Count(verdict => verdict == Verdict.Pass), Is.InRange(1, 0.05 * Repetitions));
        Assert.That(verdicts.Count(verdict => verdict == Verdict.Fail), Is.InRange(1, 0.05 * Repetitions));
    }

    [Test]
    public void Nor_is_it_for_the_mean_of_a_skewed_metric_or_of_a_rare_count([Values] bool rare)
    {
        // An exponential has mean 1, and a count that is 1 in 2% of the runs has mean 0.02.
        var verdicts = Verdicts(
            new() { AtMost = rare ? 0.02 : 1, Looks = Doubling.Count },
            normal => rare ? (Normal.CDF(0, 1, normal) < 0.02 ? 1 : 0) : -Math.Log(Normal.CDF(0, 1, normal)));
        Assert.That(verdicts.Count(verdict => verdict == Verdict.Pass), Is.AtMost(0.05 * Repetitions));
        Assert.That(verdicts.Count(verdict => verdict == Verdict.Fail), Is.AtMost(0.05 * Repetitions));
    }

    [Test]
    public void A_mean_that_is_well_within_its_limit_still_passes() =>
        Assert.That(Verdicts(new() { AtMost = 0.3, Looks = Doubling.Count }), Is.All.EqualTo(Verdict.Pass));

    [Test]
    public void A_wrong_pass_would_be_too_likely_if_each_look_took_the_whole_risk() =>
        Assert.That(Verdicts(new() { AtMost = 0 }).Count(verdict => verdict == Verdict.Pass), Is.GreaterThan(0.1 * Repetitions));

    // The classic sample sizes for 99% with 95% confidence are 299, 473 and 628, for none, one and two failures.
    [TestCase(0, 299)]
    [TestCase(1, 473)]
    [TestCase(2, 628)]
    public void An_unproven_share_says_how_many_more_runs_it_needs(int misses, int total)
    {
        var requirement = new Requirement { AtMost = 0.5, PercentOfRuns = 99 };
        Evidence Judge(int runs) =>
            RequirementJudge.Judge(requirement, [.. Enumerable.Range(0, runs).Select(run => run < misses ? 1.0 : 0)]);

        Assert.That(Judge(250).MoreRunsAtLeast, Is.EqualTo(total - 250));
        Assert.That(Judge(250).Detail, Does.Contain($"at least {total} runs, which is {total - 250} more"));
        Assert.That((Judge(total - 1).Verdict, Judge(total).Verdict), Is.EqualTo((Verdict.Unproven, Verdict.Pass)));
    }

    [Test]
    public void The_likely_number_of_runs_decides_runs_that_go_on_alike([Values] bool ofTheMean)
    {
        var requirement = ofTheMean ? new Requirement { AtMost = 0.07 } : new Requirement { AtMost = 0.5, PercentOfRuns = 93 };
        Evidence Judge(int runs) =>
            RequirementJudge.Judge(requirement, [.. Enumerable.Range(0, runs).Select(run => run % 20 == 19 ? 1.0 : 0)]);

        int total = 100 + Judge(100).MoreRunsLikely!.Value;

        Assert.That((Judge(total * 3 / 4).Verdict, Judge(total + 20).Verdict), Is.EqualTo((Verdict.Unproven, Verdict.Pass)));
    }

    [Test]
    public void The_runs_of_each_look_are_a_latin_hypercube_and_the_first_are_those_of_a_plain_study()
    {
        var strata = new Looks(10, 35).Strata(1, "x");
        Assert.That(Enumerable.Range(20, 15).Select(run => (int)(15 * strata(run))), Is.EquivalentTo(Enumerable.Range(0, 15)));
        Assert.That(Enumerable.Range(0, 10).Select(strata), Is.EqualTo(Enumerable.Range(0, 10).Select(new Looks(10, null).Strata(1, "x"))));
    }

    private static Verdict[] Verdicts(Requirement requirement, Func<double, double>? fromNormal = null) =>
    [
        .. Enumerable.Range(0, Repetitions).Select(seed =>
        {
            double[] values = [.. Normal.Samples(new Random(seed), 0, 1).Take(Doubling.Most).Select(fromNormal ?? (value => value))];
            Verdict After(int runs) => RequirementJudge.Judge(requirement, values.AsSpan(..runs).ToArray()).Verdict;
            return After(Doubling.Follow(runs => After(runs) != Verdict.Unproven).Runs);
        }),
    ];
}
