namespace Fusim.Studies;

/// <summary>
/// Hooke and Jeeves's search. It needs no gradient, which a tracker's cost lacks, and it leaves alone a coordinate that makes no
/// difference. The first steps are long, to get off the plateau on which a badly set tracker follows nothing.
/// </summary>
/// <param name="cost">Infinite where a point is not allowed.</param>
/// <param name="mayContinue">Asked before each evaluation.</param>
internal sealed class PatternSearch(Func<double[], double> cost, Func<bool> mayContinue)
{
    private const double FirstStep = 4, LastStep = 0.125;

    // A smaller gain is more likely the luck of the seeds than a better setting.
    private const double LeastRelativeGain = 1e-3;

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

        // Going on while it pays mends a setting that is far off, before the others are bent to make up for it.
        bool Follow(int axis, double step)
        {
            int moves = 0;
            while (Try(Moved(best, axis, step)))
                moves++;
            return moves > 0;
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
