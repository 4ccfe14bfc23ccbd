namespace Fusim.Studies.Tests;

public class PatternSearchTests
{
    [Test]
    public void It_finds_the_floor_of_a_slanting_valley_and_leaves_an_idle_coordinate_alone()
    {
        static double Cost(double[] x) => 1 + Math.Pow(x[0] + x[1] - 3, 2) + (0.3 * Math.Pow(x[0] - x[1] + 8, 2));

        double[] best = new PatternSearch(Cost, () => true).Minimise(3);

        Assert.That(best[..2], Is.EqualTo(new[] { -2.5, 5.5 }).Within(0.13));
        Assert.That(best[2], Is.Zero);
    }

    [Test]
    public void It_looks_beyond_a_ridge()
    {
        static double Cost(double[] x) => Math.Min(3 + Math.Abs(x[0]), 1 + (2 * Math.Abs(x[0] - 6.5)));

        Assert.That(new PatternSearch(Cost, () => true).Minimise(1)[0], Is.EqualTo(6.5));
    }

    [Test]
    public void It_keeps_to_allowed_points_and_to_its_budget()
    {
        int evaluations = 0;
        double Cost(double[] x)
        {
            evaluations++;
            return x[0] > 3 ? double.PositiveInfinity : -x[0];
        }

        double[] best = new PatternSearch(Cost, () => evaluations < 12).Minimise(1);

        Assert.That(best[0], Is.InRange(2, 3));
        Assert.That(evaluations, Is.EqualTo(12));
    }
}
