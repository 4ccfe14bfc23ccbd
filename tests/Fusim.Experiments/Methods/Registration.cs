using System.Numerics;
using Fusim.Fusion;
using Fusim.Fusion.Estimation;
using Fusim.Fusion.Numerics;
using Fusim.Simulation;
using Fusim.Studies.Fitting;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Fusim.Experiments.Methods;

/// <summary>
/// The radar's mount error in <c>drive-away</c>, from pairs of measured and true places: by projection and RLS, and by ICP.
/// </summary>
internal static class Registration
{
    private const int Settling = 100, MostIterations = 50;

    /// <summary>Gives reference = exp(i yaw) measured + shift after each sample.</summary>
    public delegate IEnumerable<(Complex Shift, double Yaw)> Method(Sample[] samples);

    /// <summary>Both places are from the radar's stated mount, which faces along x on a rig that stands.</summary>
    public static Sample[] Samples(SimulatedRun drive, ScenarioSensor radar)
    {
        var truth = new TruthTimeline(drive.Truth);
        return
        [
            .. from scan in drive.Recording.Scans
               where scan.Sensor == radar.Id && !scan.Detections.IsEmpty && truth.Covers(scan.Time)
               let car = truth.At(scan.Time).Single()
               let measured = new Complex(scan.Detections.Span[0][0], scan.Detections.Span[0][1])
               let sigma = radar.Sigma.Y!.Value * (1 + radar.NoiseGrowth!.Range * measured.Magnitude / 100)
               select new Sample(measured, new Complex(car.X - radar.Mount.X, car.Y - radar.Mount.Y), sigma),
        ];
    }

    public static Method Projection(Sensor radar) => samples =>
    {
        var estimate = ProjectionEstimate.For(radar);
        return samples.Select(sample =>
        {
            var (measured, reference, sigma) = sample;
            estimate.Add((measured.Real, measured.Imaginary), (reference.Real, reference.Imaginary), Symmetric2.Round(sigma));
            return (new Complex(estimate.Error.X, estimate.Error.Y), estimate.Error.Yaw);
        });
    };

    public static Method Icp(int points) => samples => samples.Select((_, i) => Icp(samples[Math.Max(0, i + 1 - points)..(i + 1)]));

    /// <summary>The RMS errors of x, y and yaw, as cells of a table.</summary>
    public static string Accuracy(SimulatedRun[] drives, ScenarioSensor radar, Method method)
    {
        Misalignment truth = radar.MountError!;
        var estimates = drives.SelectMany(drive => method(Samples(drive, radar)).Skip(Settling)).ToArray();
        double x = estimates.Select(e => e.Shift.Real - truth.X).RootMeanSquare(),
            y = estimates.Select(e => e.Shift.Imaginary - truth.Y).RootMeanSquare();
        return FormattableString.Invariant(
            $"{x:F2} | {y:F2} | {estimates.Select(e => double.RadiansToDegrees(e.Yaw) - truth.YawDeg).RootMeanSquare():F2}");
    }

    /// <summary>Point-to-point ICP: pair each point with the nearest reference, fit by SVD, and repeat until the pairs hold.</summary>
    public static (Complex Shift, double Yaw) Icp(Sample[] samples)
    {
        (Complex shift, double yaw) = (0, 0);
        Complex[] partners = [];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            Complex turn = Complex.FromPolarCoordinates(1, yaw);
            Complex[] nearest = Array.ConvertAll(samples, sample => Nearest(samples, turn * sample.Measured + shift));
            if (nearest.AsSpan().SequenceEqual(partners))
                break;
            partners = nearest;
            (shift, yaw) = Fit(Array.ConvertAll(samples, sample => sample.Measured), partners);
        }

        return (shift, yaw);
    }

    private static Complex Nearest(Sample[] samples, Complex point)
    {
        (Complex best, double least) = (0, double.PositiveInfinity);
        foreach (Sample sample in samples)
        {
            Complex offset = sample.Reference - point;
            if (offset.Real * offset.Real + offset.Imaginary * offset.Imaginary is var squared && squared < least)
                (best, least) = (sample.Reference, squared);
        }

        return best;
    }

    // Kabsch: with Σ p qᵀ = U S Vᵀ about the centroids, R = V diag(1, det) Uᵀ.
    private static (Complex Shift, double Yaw) Fit(Complex[] from, Complex[] to)
    {
        (Complex fromMean, Complex toMean) = (from.Aggregate(Complex.Add) / from.Length, to.Aggregate(Complex.Add) / to.Length);
        (Complex byX, Complex byY) = (0, 0);
        for (int i = 0; i < from.Length; i++)
            (byX, byY) = (byX + (from[i] - fromMean).Real * (to[i] - toMean), byY + (from[i] - fromMean).Imaginary * (to[i] - toMean));
        var svd = Matrix<double>.Build.Dense(2, 2, [byX.Real, byY.Real, byX.Imaginary, byY.Imaginary]).Svd();
        Matrix<double> mirror = Matrix<double>.Build.DenseOfDiagonalArray([1, (svd.U * svd.VT).Determinant()]);
        Matrix<double> rotation = (svd.U * mirror * svd.VT).Transpose();
        double yaw = Math.Atan2(rotation[1, 0], rotation[0, 0]);
        return (toMean - Complex.FromPolarCoordinates(1, yaw) * fromMean, yaw);
    }

    internal readonly record struct Sample(Complex Measured, Complex Reference, double Sigma);
}
