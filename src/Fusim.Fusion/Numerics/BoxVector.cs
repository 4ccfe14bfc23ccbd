using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Fusim.Fusion.Numerics;

/// <summary>
/// One value for each part of a box's state: its centre and velocity in the world, its acceleration along its heading, its yaw rate,
/// and its heading, length and width. It serves as the state, as a row of a Jacobian and as a row of the covariance.
/// </summary>
[StructLayout(LayoutKind.Sequential, Size = 3 * 32)]
internal struct BoxVector
{
    public const int Size = 9;

    public double X, Y, Vx, Vy, Acceleration, YawRate, Yaw, Length, Width;

    // Zeros that fill the last of three vectors.
    private readonly double pad0, pad1, pad2;

    [UnscopedRef]
    public readonly ref double this[int index] => ref Unsafe.Add(ref Unsafe.AsRef(in X), index);

    /// <summary>this += other · scale</summary>
    [MethodImpl(Inline)]
    public void Add(in BoxVector other, double scale)
    {
        Vector256<double> factor = Vector256.Create(scale);
        Part(0) = Vector256.MultiplyAddEstimate(other.Part(0), factor, Part(0));
        Part(1) = Vector256.MultiplyAddEstimate(other.Part(1), factor, Part(1));
        Part(2) = Vector256.MultiplyAddEstimate(other.Part(2), factor, Part(2));
    }

    [MethodImpl(Inline)]
    public readonly double Dot(in BoxVector other) =>
        Vector256.Sum(Part(0) * other.Part(0) + Part(1) * other.Part(1)) + Width * other.Width;

    [UnscopedRef]
    [MethodImpl(Inline)]
    private readonly ref Vector256<double> Part(int index) => ref Unsafe.As<double, Vector256<double>>(ref this[4 * index]);
}

/// <summary>The place of each part in a <see cref="BoxVector"/>.</summary>
internal static class BoxPart
{
    public const int X = 0, Y = 1, Vx = 2, Vy = 3, Acceleration = 4, YawRate = 5, Yaw = 6, Length = 7, Width = 8;
}

/// <summary>A covariance over a <see cref="BoxVector"/>, by rows.</summary>
[InlineArray(BoxVector.Size)]
internal struct BoxMatrix
{
    private BoxVector row;
}
