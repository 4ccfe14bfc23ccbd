using Fusim.Fusion.Association;

namespace Fusim.Fusion.Tests.Methods;

public class NearestAssignerTests
{
    [Test]
    public void It_equals_taking_sorted_pairs_in_turn([Values] bool singlesFirst)
    {
        var (random, assigner) = (new Random(3), new NearestAssigner(singlesFirst));
        for (int trial = 0; trial < 500; trial++)
        {
            // Whole costs give ties, and those from zero up are forbidden.
            (int tracks, int measurements, double density) = (random.Next(9), random.Next(9), random.NextDouble());
            Pair[] pairs =
            [
                .. from m in Enumerable.Range(0, measurements)
                   from t in Enumerable.Range(0, tracks)
                   where random.NextDouble() < density
                   select new Pair { Track = t, Measurement = m, Cost = random.Next(-6, 2) },
            ];
            int[] expected = [.. Enumerable.Repeat(-1, tracks)];
            var taken = new HashSet<int>();
            bool IsSingle(int p) => singlesFirst && pairs.Count(pair => pair.Track == pairs[p].Track && pair.Cost < 0) == 1;
            foreach (int p in Enumerable.Range(0, pairs.Length).Where(p => pairs[p].Cost < 0).OrderBy(p => (!IsSingle(p), pairs[p].Cost)))
            {
                if (expected[pairs[p].Track] < 0 && taken.Add(pairs[p].Measurement))
                    expected[pairs[p].Track] = p;
            }

            Assert.That(Choose(assigner, pairs, tracks, measurements), Is.EqualTo(expected));
        }
    }

    [TestCase(false, -0.5, 0, -1)]
    [TestCase(true, -0.5, 1, 2)]
    [TestCase(true, -0.02, 0, -1)]
    public void A_track_with_one_choice_goes_first_unless_its_bid_is_weak(bool singlesFirst, double bid, int first, int second)
    {
        Pair[] pairs = [new() { Cost = -0.9 }, new() { Measurement = 1, Cost = -0.6 }, new() { Track = 1, Cost = bid }];
        Assert.That(Choose(new NearestAssigner(singlesFirst), pairs, 2, 2), Is.EqualTo([first, second]));
    }

    private static int[] Choose(Assigner assigner, Pair[] pairs, int tracks, int measurements)
    {
        int[] chosen = [.. Enumerable.Repeat(-1, tracks)];
        assigner.Choose(pairs, chosen, measurements);
        return chosen;
    }
}
