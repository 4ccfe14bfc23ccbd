using Fusim.Fusion.Association;
using MathNet.Numerics.Distributions;

namespace Fusim.Experiments.Methods;

/// <summary>Assignment problems of 10 by 10, for the optimal solver and the modified nearest neighbour.</summary>
internal static class Solvers
{
    public const int Size = 10;

    // A pair's cost is its squared distance less this, so that one more pair always outweighs any distance.
    private const double Reward = 1e6;

    /// <summary>The square's side in sigmas, and the gate on the squared distance.</summary>
    public static (string Name, double Side, double Gate)[] Kinds { get; } =
        [("spread out, gated at 99%", 30, 9.21), ("crowded, gated at 99%", 10, 9.21), ("crowded, no gate", 10, double.PositiveInfinity)];

    public static (string Name, Assigner Solver)[] Create() =>
        [("optimal", new OptimalAssigner()), ("modified nearest neighbour", new NearestAssigner(singlesFirst: true))];

    public static Pair[][] Problems(int count, double side, double gate)
    {
        var random = new Random(1);
        Pair[] Problem()
        {
            (double X, double Y)[] tracks =
                [.. Enumerable.Range(0, Size).Select(_ => (side * random.NextDouble(), side * random.NextDouble()))];
            (double X, double Y)[] seen =
                [.. tracks.Select(track => (Normal.Sample(random, track.X, 1), Normal.Sample(random, track.Y, 1)))];
            return
            [
                .. from m in Enumerable.Range(0, Size)
                   from t in Enumerable.Range(0, Size)
                   let distance = Math.Pow(double.Hypot(seen[m].X - tracks[t].X, seen[m].Y - tracks[t].Y), 2)
                   where distance <= gate
                   select new Pair { Track = t, Measurement = m, Nis = distance, Cost = distance - Reward },
            ];
        }

        return [.. Enumerable.Range(0, count).Select(_ => Problem())];
    }

    public static int[] Solve(Assigner solver, Pair[] problem, int[] chosen)
    {
        chosen.AsSpan().Fill(-1);
        solver.Choose(problem, chosen, Size);
        return chosen;
    }

    public static IEnumerable<string> Rows(int count)
    {
        foreach (var (kind, side, gate) in Kinds)
        {
            Pair[][] problems = Problems(count, side, gate);
            int[][]? best = null;
            foreach (var (name, solver) in Create())
            {
                int[][] chosen = [.. problems.Select(problem => Solve(solver, problem, new int[Size]))];
                best ??= chosen;
                Pair[] pairs =
                    [.. problems.Zip(chosen, (problem, picks) => picks.Where(p => p >= 0).Select(p => problem[p])).SelectMany(p => p)];
                double right = pairs.Count(pair => pair.Track == pair.Measurement),
                    equal = chosen.Zip(best).Count(p => p.First.SequenceEqual(p.Second));
                (double made, double cost) = (1.0 * pairs.Length / count, pairs.Sum(pair => pair.Nis) / count);
                yield return FormattableString.Invariant(
                    $"{kind} | {name} | {made:F2} | {cost:F1} | {right / count:F2} | {100 * equal / count:F0}%");
            }
        }
    }
}
