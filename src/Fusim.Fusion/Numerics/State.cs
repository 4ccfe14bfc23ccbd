using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Fusim.Fusion.Numerics;

/// <summary>
/// A state vector for each lane. Every motion model starts with position and velocity in the world frame, so any sensor
/// works with any model. What <see cref="A"/> and <see cref="B"/> mean is the model's affair; its size, 4 to 6, says how many it uses.
/// </summary>
internal struct State
{
    public const int MaxSize = 6;

    public Lanes X, Y, Vx, Vy, A, B;

    [UnscopedRef]
    public readonly ref Lanes this[int index] => ref Unsafe.Add(ref Unsafe.AsRef(in X), index);

    /// <summary>this += other · scale</summary>
    [MethodImpl(Inline)]
    public void Add(in State other, Lanes scale)
    {
        X = Fma(other.X, scale, X);
        Y = Fma(other.Y, scale, Y);
        Vx = Fma(other.Vx, scale, Vx);
        Vy = Fma(other.Vy, scale, Vy);
        A = Fma(other.A, scale, A);
        B = Fma(other.B, scale, B);
    }

    /// <summary>this = start + other · scale</summary>
    [MethodImpl(Inline)]
    public void SetSum(in State start, in State other, Lanes scale)
    {
        X = Fma(other.X, scale, start.X);
        Y = Fma(other.Y, scale, start.Y);
        Vx = Fma(other.Vx, scale, start.Vx);
        Vy = Fma(other.Vy, scale, start.Vy);
        A = Fma(other.A, scale, start.A);
        B = Fma(other.B, scale, start.B);
    }

    /// <summary>this = other · scale</summary>
    [MethodImpl(Inline)]
    public void Set(in State other, Lanes scale)
    {
        X = other.X * scale;
        Y = other.Y * scale;
        Vx = other.Vx * scale;
        Vy = other.Vy * scale;
        A = other.A * scale;
        B = other.B * scale;
    }

    /// <summary>this = left - right</summary>
    [MethodImpl(Inline)]
    public void SetDifference(in State left, in State right)
    {
        X = left.X - right.X;
        Y = left.Y - right.Y;
        Vx = left.Vx - right.Vx;
        Vy = left.Vy - right.Vy;
        A = left.A - right.A;
        B = left.B - right.B;
    }
}

/// <summary>A square matrix over the state, by columns.</summary>
[InlineArray(State.MaxSize)]
internal struct StateMatrix
{
    private State column;
}

/// <summary>A measured value's derivatives by position and velocity.</summary>
internal struct Gradient(Lanes x, Lanes y, Lanes vx, Lanes vy)
{
    public Lanes X = x, Y = y, Vx = vx, Vy = vy;

    [MethodImpl(Inline)]
    public readonly Lanes Dot(in State state) => Fma(X, state.X, Y * state.Y) + Fma(Vx, state.Vx, Vy * state.Vy);
}

/// <summary>One item for each measured value.</summary>
[InlineArray(4)]
internal struct PerValue<T>
{
    private T item;
}

/// <summary>The lower triangle of a matrix over the measured values, row by row.</summary>
[InlineArray(10)]
internal struct ValueTriangle<T>
{
    private T item;
}
