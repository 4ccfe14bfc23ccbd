using Fusim.Fusion.Tests.Support;

namespace Fusim.Fusion.Tests.Filtering;

/// <summary>
/// The oracle: filters and models written plainly, with dense matrices and speed and heading. It shares no code with the lanes.
/// </summary>
internal static class Textbook
{
    public static Vec Straight(Vec x, double dt) => Dense.Of(x[0] + dt * x[2], x[1] + dt * x[3], x[2], x[3]);

    /// <summary>Senel et al., equation 19.</summary>
    public static Vec Ctrv(Vec x, double dt)
    {
        (double v, double yaw, double rate) = (double.Hypot(x[2], x[3]), Math.Atan2(x[3], x[2]), x[4]);
        double end = yaw + rate * dt;
        return Math.Abs(rate) < 1e-9
            ? Dense.Of(x[0] + dt * x[2], x[1] + dt * x[3], x[2], x[3], rate)
            : Dense.Of(x[0] + v / rate * (Math.Sin(end) - Math.Sin(yaw)), x[1] + v / rate * (Math.Cos(yaw) - Math.Cos(end)),
                v * Math.Cos(end), v * Math.Sin(end), rate);
    }

    /// <summary>G: the effect on the state of a unit of each noise (along, across and, for CTRV, yaw).</summary>
    public static Matrix NoiseGain(Vec x, double dt, ProcessNoise noise)
    {
        // Across the path the noise blends into the along-path one as the speed falls to 1 m/s and below.
        double speed = double.Hypot(x[2], x[3]), moving = speed * speed / (speed * speed + 1), cos = x[2] / speed, sin = x[3] / speed;
        double along = noise.Acceleration, across = Math.Sqrt(double.Lerp(along * along, Math.Pow(noise.LateralAcceleration, 2), moving));
        Matrix gain = Matrix.Build.DenseOfColumnVectors(
            along * Dense.Of(cos * dt / 2, sin * dt / 2, cos, sin, 0),
            across * Dense.Of(-sin * dt / 2, cos * dt / 2, -sin, cos, 0),
            noise.YawAcceleration * Dense.Of(0, 0, -x[3] * dt / 2, x[2] * dt / 2, 1));
        return Math.Sqrt(dt) * gain.SubMatrix(0, x.Count, 0, x.Count - 2);
    }

    /// <summary>What a sensor with this pose and velocity reports.</summary>
    public static Vec Measure(Sensor sensor, (double X, double Y, double Yaw, double Vx, double Vy) at, Vec state)
    {
        var turn = System.Numerics.Complex.FromPolarCoordinates(1, -at.Yaw);
        var p = new System.Numerics.Complex(state[0] - at.X, state[1] - at.Y) * turn;
        var v = new System.Numerics.Complex(state[2] - at.Vx, state[3] - at.Vy) * turn;
        double dip = Math.Atan2(sensor.Mount.Z, p.Real) - double.DegreesToRadians(sensor.Mount.PitchDeg);
        return sensor switch
        {
            { Type: SensorType.Lidar } => Dense.Of(p.Real, p.Imaginary),
            { Type: SensorType.Radar } => Dense.Of(p.Magnitude, p.Phase, v.Magnitude * Math.Cos(v.Phase - p.Phase)),
            { Intrinsics: { } lens } => Dense.Of(
                lens.Cx - lens.Fx * p.Imaginary / (double.Hypot(p.Real, sensor.Mount.Z) * Math.Cos(dip)),
                    lens.Cy + lens.Fy * Math.Tan(dip)),
            _ => Dense.Of(p.Real, p.Imaginary, v.Real, v.Imaginary),
        };
    }

    public static Dense PredictExtended(Dense track, Func<Vec, Vec> f, Matrix q)
    {
        Matrix jacobian = Dense.Jacobian(f, track.X);
        return new(f(track.X), jacobian * track.P * jacobian.Transpose() + q);
    }

    /// <summary>Senel et al., equations 6 to 12: the state is augmented by the noise.</summary>
    public static Dense PredictUnscented(Dense track, Func<Vec, Vec> f, Func<Vec, Matrix> gain)
    {
        int size = track.X.Count, noises = gain(track.X).ColumnCount;
        var augmented = new Dense(Dense.Of([.. track.X, .. new double[noises]]), track.P.DiagonalStack(Matrix.Build.DenseIdentity(noises)));
        var (mean, covariance, _) = Unscented(augmented, a =>
            f(a.SubVector(0, size)) + gain(a.SubVector(0, size)) * a.SubVector(size, noises));
        return new(mean, covariance);
    }

    public static (Vec Mean, Matrix Covariance, Matrix Cross) Linearised(Dense track, Func<Vec, Vec> h)
    {
        Matrix jacobian = Dense.Jacobian(h, track.X);
        return (h(track.X), jacobian * track.P * jacobian.Transpose(), track.P * jacobian.Transpose());
    }

    /// <summary>λ = 3 - n, with covariances about the centre point.</summary>
    public static (Vec Mean, Matrix Covariance, Matrix Cross) Unscented(Dense track, Func<Vec, Vec> h)
    {
        Matrix root = (3 * track.P).Cholesky().Factor;
        Vec[] offsets = [.. root.EnumerateColumns(), .. (-root).EnumerateColumns()];
        Vec centre = h(track.X), mean = (3 - track.X.Count) / 3.0 * centre + offsets.Select(d => h(track.X + d) / 6).Aggregate((a, b) =>
            a + b);
        Matrix spread = Matrix.Build.DenseOfColumnVectors(offsets.Select(d => h(track.X + d) - centre));
        return (mean, spread * spread.Transpose() / 6, Matrix.Build.DenseOfColumnVectors(offsets) * spread.Transpose() / 6);
    }

    /// <summary>Senel et al., equations 16 and 17, and the measurement's density.</summary>
    public static (Dense Track, double Density) Update(
        Dense track, (Vec Mean, Matrix Covariance, Matrix Cross) expected, Vec z, Vec variances)
    {
        Matrix s = expected.Covariance + Matrix.Build.DenseOfDiagonalVector(variances), gain = expected.Cross * s.Inverse();
        Vec residual = z - expected.Mean;
        double density = Math.Exp(-residual * s.Inverse() * residual / 2) / Math.Sqrt((Math.Tau * s).Determinant());
        return (new(track.X + gain * residual, track.P - gain * s * gain.Transpose()), density);
    }

    public static Dense Mixture(IReadOnlyList<Dense> parts, IReadOnlyList<double> weights)
    {
        Vec mean = parts.Select((part, i) => weights[i] * part.X).Aggregate((a, b) => a + b) / weights.Sum();
        Matrix spread = parts.Select((part, i) => weights[i] * (part.P + (part.X - mean).OuterProduct(part.X - mean))).Aggregate((a, b) =>
            a + b);
        return new(mean, spread / weights.Sum());
    }
}
