using Fusim.Fusion.Numerics;

namespace Fusim.Fusion.Tests.Association;

public class SparseAssignmentTests
{
    [TestCase(0.0, false, TestName = "Equals brute force on full matrices")]
    [TestCase(0.5, false, TestName = "Equals brute force with forbidden pairs")]
    [TestCase(0.2, true, TestName = "Equals brute force with ties")]
    [TestCase(1.0, false, TestName = "Equals brute force when all pairs are forbidden")]
    public void Equals_brute_force(double forbidden, bool tied)
    {
        var (random, solver) = (new Random(1), new SparseAssignment());
        for (int trial = 0; trial < 2000; trial++)
        {
            // Sizes from zero, so that empty and rectangular matrices come up often.
            var costs = new double?[random.Next(7), random.Next(7)];
            solver.Clear(costs.GetLength(0), costs.GetLength(1));
            for (int row = 0; row < costs.GetLength(0); row++)
            {
                for (int column = 0; column < costs.GetLength(1); column++)
                {
                    if (random.NextDouble() >= forbidden)
                        solver.Add(row, column, (costs[row, column] = tied ? random.Next(-3, 1) : random.NextDouble() * 12 - 10).Value);
                }
            }

            solver.Solve();

            var chosen = Enumerable.Range(0, costs.GetLength(0)).Where(row => solver.ColumnOf(row) >= 0).ToArray();
            Assert.That(chosen.Select(row => solver.RowOf(solver.ColumnOf(row))), Is.EqualTo(chosen));
            Assert.That(chosen.Sum(row => costs[row, solver.ColumnOf(row)]!.Value), Is.EqualTo(Least(costs, 0, 0)).Within(1e-9));
        }
    }

    private static double Least(double?[,] costs, int row, int taken)
    {
        if (row == costs.GetLength(0))
            return 0;
        double least = Least(costs, row + 1, taken);
        for (int column = 0; column < costs.GetLength(1); column++)
        {
            if ((taken >> column & 1) == 0 && costs[row, column] is { } cost)
                least = Math.Min(least, cost + Least(costs, row + 1, taken | 1 << column));
        }

        return least;
    }
}
