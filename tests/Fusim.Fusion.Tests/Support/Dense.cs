global using Lanes = System.Numerics.Vector<double>;
global using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
global using Vec = MathNet.Numerics.LinearAlgebra.Vector<double>;
using Fusim.Fusion.Numerics;

namespace Fusim.Fusion.Tests.Support;

/// <summary>One track's mean and covariance as MathNet objects, and the way to and from a lane.</summary>
internal sealed record Dense(Vec X, Matrix P)
{
    public static Vec Of(params double[] values) => Vec.Build.DenseOfArray(values);

    /// <summary>A track some 30 m out along x, with a full covariance.</summary>
    public static Dense Random(Random random, int size)
    {
        double[] centre = [30, 0, 0, 0, 0, 0], span = [20, 20, 30, 30, 1, 1], sigma = [0.4, 0.4, 1, 1, 0.1, 0.1];
        Matrix root = Matrix.Build.Dense(size, size, (i, j) => sigma[i] * (i == j ? 1 : 0.6 * (random.NextDouble() - 0.5)));
        return new(Vec.Build.Dense(size, i => centre[i] + span[i] * (random.NextDouble() - 0.5)), root * root.Transpose());
    }

    public static Vec Read(State state, int lane, int size) => Vec.Build.Dense(size, i => state[i][lane]);

    public static Dense Read(Gaussian estimate, int lane, int size) => new(
        Read(estimate.Mean, lane, size),
        Matrix.Build.Dense(size, size, (i, j) => estimate.Covariance[Math.Max(i, j), Math.Min(i, j)][lane]));

    public static State Spread(Vec x)
    {
        State state = default;
        for (int i = 0; i < x.Count; i++)
            state[i] = new Lanes(x[i]);
        return state;
    }

    /// <summary>∂f/∂x by five-point central differences.</summary>
    public static Matrix Jacobian(Func<Vec, Vec> f, Vec x)
    {
        const double Step = 1e-3;
        Vec Across(int i, double by) => f(x.MapIndexed((k, v) => k == i ? v + by : v)) - f(x.MapIndexed((k, v) => k == i ? v - by : v));
        return Matrix.Build.DenseOfColumnVectors(
            Enumerable.Range(0, x.Count).Select(i => (8 * Across(i, Step) - Across(i, 2 * Step)) / (12 * Step)));
    }

    public void Write(ref Gaussian estimate, int lane)
    {
        for (int i = 0; i < X.Count; i++)
        {
            LaneMath.At(estimate.Mean[i], lane) = X[i];
            for (int j = 0; j <= i; j++)
                LaneMath.At(estimate.Covariance[i, j], lane) = P[i, j];
        }
    }

    public void AssertEquals(Dense expected, double tolerance)
    {
        Assert.That((X - expected.X).InfinityNorm(), Is.LessThanOrEqualTo(tolerance), "mean");
        Assert.That((P - expected.P).InfinityNorm(), Is.LessThanOrEqualTo(tolerance), "covariance");
    }
}
