using Fusim.Metrics.NuScenes;

namespace Fusim.Metrics.Tests;

/// <summary>Small scenes whose figures can be worked out on paper.</summary>
[DefaultFloatingPointTolerance(1e-12)]
public class NuScenesProtocolTests
{
    [Test]
    public void A_perfect_track_scores_one_and_its_distance()
    {
        var car = Score(10, _ => [Car("a", 0)], _ => [Car("1", 0.5, 0.9)]);

        Assert.That((car.Amota, car.Amotp, car.Mota, car.Recall), Is.EqualTo((1.0, 0.5, 1.0, 1.0)));
    }

    [Test]
    public void Recall_levels_that_are_not_reached_count_as_the_worst()
    {
        // The levels are 0.1 + 0.9 k / 39, of which 18 are at most a half.
        var car = Score(10, _ => [Car("a", 0), Car("b", 10)], _ => [Car("1", 0.5, 0.9), Car("2", 12, 0.1)]);

        Assert.That((car.Amota, car.Amotp, car.Recall), Is.EqualTo((18 / 40.0, (18 * 0.5 + 22 * 2) / 40, 0.5)));
    }

    [TestCase(0.4, 1)]
    [TestCase(0.6, 0.7)]
    public void A_false_track_costs_only_if_its_mean_score_outranks_a_real_one(double mean, double amota)
    {
        double[] scores = [mean - 0.3, mean, mean + 0.3];
        var car = Score(10, _ => [Car("a", 0)], n => n < 3 ? [Car("1", 0, 0.5), Car("2", 20, scores[n])] : [Car("1", 0, 0.5)]);

        Assert.That(car.Amota, Is.EqualTo(amota));
    }

    [Test]
    public void A_switch_is_no_match_but_counts_towards_recall()
    {
        // Nine matches of ten reach the 35 levels up to 0.9.
        var car = Score(10, _ => [Car("a", 0)], n => [Car(n < 5 ? "1" : "2", 0, 0.5)]);

        Assert.That((car.Amota, car.Mota, car.Recall, car.Best?.Switches), Is.EqualTo((35 / 40.0, 0.9, 1.0, 1)));
    }

    [Test]
    public void A_label_keeps_its_track_while_that_is_in_the_gate()
    {
        var car = Score(2, _ => [Car("a", 0)], n => n == 0 ? [Car("1", 1.5, 0.5)] : [Car("2", 0, 0.5), Car("1", 1.5, 0.5)]);

        Assert.That(car.Best, Is.EqualTo(new ThresholdCounts(Truth: 2, Matches: 2, Switches: 0, FalseTracks: 1, Distance: 3)));
    }

    [Test]
    public void Two_far_matches_are_preferred_to_one_near_one()
    {
        var car = Score(1, _ => [Car("a", 0), Car("b", 2)], _ => [Car("1", 0.25, 0.5), Car("2", -1.75, 0.5)]);

        Assert.That((car.Recall, car.Amotp), Is.EqualTo((1.0, 1.75)));
    }

    [Test]
    public void Gaps_are_filled_with_the_weights_reversed_and_the_later_class()
    {
        ScoredBox[][] results = [[Car("1", 0, 0.25)], [], [], [Car("1", 9, 0.75) with { Class = "bus" }]];
        var filled = SceneOf(4, _ => [], n => results[n]).Results.Select(boxes => boxes.Single()).ToArray();

        Assert.That(filled.Select(box => box.X), Is.EqualTo([0.0, 6, 3, 9]).Within(1e-12));
        Assert.That((filled[1].Class, filled[1].Score), Is.EqualTo(("bus", 0.5)));
    }

    [Test]
    public void Scenes_share_no_ids_and_a_class_with_no_match_scores_the_worst()
    {
        ScoredBox[] truth = [Car("a", 0), Car("b", 0) with { Class = "bus" }];
        var scores = NuScenesProtocol.Score([SceneOf(1, _ => truth, _ => [Car("1", 0, 1)]), SceneOf(1, _ => truth, _ => [Car("2", 0, 1)])]);

        Assert.That(scores.Keys, Is.EquivalentTo(["bus", "car"]));
        Assert.That(scores["car"].Best?.Switches, Is.Zero);
        Assert.That(scores["bus"], Is.EqualTo(new ClassScores(2, 0, 2, null)));
    }

    // The answers are those of numpy.mean(1 / numpy.arange(3, 3 + count)) in NumPy 1.24.
    [TestCase(5, 0.21857142857142856)]
    [TestCase(8, 0.17862103174603172)]
    [TestCase(40, 0.07066857016620846)]
    [TestCase(41, 0.06951216147809335)]
    [TestCase(300, 0.01596432465904621)]
    public void The_mean_rounds_as_NumPy_does(int count, double mean) =>
        Assert.That(NumpyRounding.Mean([.. Enumerable.Range(3, count).Select(n => 1.0 / n)]), Is.EqualTo(mean).Within(0));

    private static ScoredBox Car(string id, double x, double score = 0) => new(id, "car", x, 0, score);

    private static ScoredScene SceneOf(int frames, Func<int, ScoredBox[]> truth, Func<int, ScoredBox[]> results) =>
        new([.. Enumerable.Range(0, frames).Select(n => new ScoredFrame(n * 500_000L, truth(n), results(n)))]);

    private static ClassScores Score(int frames, Func<int, ScoredBox[]> truth, Func<int, ScoredBox[]> results) =>
        NuScenesProtocol.Score([SceneOf(frames, truth, results)])["car"];
}
