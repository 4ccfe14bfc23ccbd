using System.Runtime.CompilerServices;

namespace Fusim.Fusion.Filtering;

/// <summary>
/// An estimate in information form, to which any number of sensors add their share: Z = P⁻¹ + Σ Hᵀ R⁻¹ H and z = Σ Hᵀ R⁻¹ ν.
/// The vector is taken about the predicted mean, which keeps map-sized coordinates exact.
/// </summary>
internal struct Information
{
    private readonly int size;
    private Covariance matrix;
    private State vector;

    public Information(in Covariance predicted, int size) => (this.size, matrix) = (size, Inverse(predicted, size));

    /// <summary>Adds one sensor's observation, whose residuals are against the predicted mean.</summary>
    public void Add(in PerValue<Gradient> rows, in Observation observation, int values)
    {
        for (int k = 0; k < values; k++)
        {
            var row = new State { X = rows[k].X, Y = rows[k].Y, Vx = rows[k].Vx, Vy = rows[k].Vy };
            (Lanes residual, Lanes variance) = (observation.Residuals[k], observation.Variances[k]);
            if (k == 1 && observation.Covariance != Lanes.Zero)
            {
                // The second value less what the first explains of its noise, which makes R diagonal.
                Lanes share = Less(Lanes.One, observation.Size) & (-observation.Covariance / observation.Variances[0]);
                row.Add(new State { X = rows[0].X, Y = rows[0].Y, Vx = rows[0].Vx, Vy = rows[0].Vy }, share);
                (residual, variance) = (Fma(share, observation.Residuals[0], residual), Fma(share, observation.Covariance, variance));
            }

            Lanes weight = Less(All(k), observation.Size) & (Lanes.One / variance);
            matrix.AddOuter(row, row, weight, 4);
            vector.Add(row, weight * residual);
        }
    }

    /// <summary>P = Z⁻¹ and x += P z, in the lanes of a mask.</summary>
    public readonly void Resolve(ref Gaussian estimate, Lanes where)
    {
        Covariance fused = Inverse(matrix, size);
        fused.Times(new Gradient(vector.X, vector.Y, vector.Vx, vector.Vy), out State step);
        for (int i = 0; i < size; i++)
        {
            estimate.Mean[i] += where & step[i];
            for (int j = 0; j <= i; j++)
                estimate.Covariance[i, j] = Select(where, fused[i, j], estimate.Covariance[i, j]);
        }
    }

    // M⁻¹ = L⁻ᵀ L⁻¹ is the sum of the outer products of the rows of L⁻¹, each found from those before it.
    private static Covariance Inverse(in Covariance m, int size)
    {
        Unsafe.SkipInit(out StateMatrix root);
        Unsafe.SkipInit(out StateMatrix rows);
        m.Factor(size, ref root);
        Covariance inverse = default;
        for (int i = 0; i < size; i++)
        {
            ref State row = ref rows[i];
            row = default;
            row[i] = Lanes.One;
            for (int k = 0; k < i; k++)
                row.Add(rows[k], -root[k][i]);
            row.Set(row, Lanes.One / root[i][i]);
            inverse.AddOuter(row, row, Lanes.One, size);
        }

        return inverse;
    }
}
