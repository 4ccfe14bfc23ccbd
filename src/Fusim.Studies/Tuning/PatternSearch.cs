namespace Fusim.Studies;

/// <summary>
/// Hooke and Jeeves's search. It needs no gradient, which a tracker's cost lacks, and it leaves alone a coordinate that makes no
/// difference. It starts with a coarse scan of each coordinate, as a badly set tracker may lie on a plateau or behind a ridge.
/// </summary>
/// <param name="cost">Infinite where a point is not allowed.</param>
/// <param name="mayContinue">Asked before each evaluation.</param>
internal sealed class PatternSearch(Func<double[], double> cost, Func<bool> mayContinue)
{
    private const double FirstStep = 2, LastStep = 0.125;

    // A smaller gain is more likely the luck of the seeds than a better setting.
    private const double LeastRelativeGain = 1e-3;

    private static readonly double[] ScanSteps = [3, -3, 6, -6, 9, -9];

    /// <summary>Starts at the origin; a unit should be a change that matters, such as a doubling.</summary>
    public double[] Minimise(int dimensions)
    {
        double[] best = new double[dimensions];
        double lowest = cost(best);

        bool Try(double[] point)
        {
            double value = mayContinue() ? cost(point) : double.PositiveInfinity;
            bool better = double.IsFinite(lowest) ? value < lowest - (LeastRelativeGain * Math.Abs(lowest)) : value < lowest;
            if (better)
                (best, lowest) = (point, value);
            return better;
        }

        bool Follow(int axis, double step)
        {
            int moves = 0;
            while (Try(Moved(best, axis, step)))
                moves++;
            return moves > 0;
        }

        for (int axis = 0; axis < dimensions; axis++)
        {
            double[] centre = best;
            foreach (double step in ScanSteps)
                Try(Moved(centre, axis, step));
        }

        for (double step = FirstStep; step >= LastStep && mayContinue();)
        {
            double[] before = best;
            for (int axis = 0; axis < dimensions; axis++)
                _ = Follow(axis, step) || Follow(axis, -step);

            if (ReferenceEquals(best, before))
                step /= 2;
            else
                Try([.. best.Zip(before, (now, then) => now + (now - then))]); // the same move again follows a slanting valley
        }

        return best;
    }

    private static double[] Moved(double[] point, int axis, double step)
    {
        double[] moved = [.. point];
        moved[axis] += step;
        return moved;
    }
}
