using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Fusim.Fusion.Numerics;

/// <summary>
/// The lower triangle of a state covariance for each lane. The operations are written out, as the JIT does not unroll them.
/// </summary>
internal struct Covariance
{
    public Lanes XX;
    public Lanes YX, YY;
    public Lanes VxX, VxY, VxVx;
    public Lanes VyX, VyY, VyVx, VyVy;
    public Lanes AX, AY, AVx, AVy, AA;
    public Lanes BX, BY, BVx, BVy, BA, BB;

    /// <summary>The element at a row and a column that is not beyond it.</summary>
    [UnscopedRef]
    public readonly ref Lanes this[int row, int column] => ref Unsafe.Add(ref Unsafe.AsRef(in XX), Index(row, column));

    /// <summary>The place of an element in a lower triangle stored row by row.</summary>
    [MethodImpl(Inline)]
    public static int Index(int row, int column) => (row * (row + 1) >> 1) + column;

    /// <summary>P += scale · left rightᵀ. Only the lower triangle is kept, so a sum of these must be symmetric.</summary>
    [MethodImpl(Inline)]
    public void AddOuter(in State left, in State right, Lanes scale, int size)
    {
        Lanes x = right.X * scale, y = right.Y * scale, vx = right.Vx * scale, vy = right.Vy * scale;
        XX = Fma(left.X, x, XX);
        YX = Fma(left.Y, x, YX);
        YY = Fma(left.Y, y, YY);
        VxX = Fma(left.Vx, x, VxX);
        VxY = Fma(left.Vx, y, VxY);
        VxVx = Fma(left.Vx, vx, VxVx);
        VyX = Fma(left.Vy, x, VyX);
        VyY = Fma(left.Vy, y, VyY);
        VyVx = Fma(left.Vy, vx, VyVx);
        VyVy = Fma(left.Vy, vy, VyVy);
        if (size == 4)
            return;
        Lanes a = right.A * scale;
        AX = Fma(left.A, x, AX);
        AY = Fma(left.A, y, AY);
        AVx = Fma(left.A, vx, AVx);
        AVy = Fma(left.A, vy, AVy);
        AA = Fma(left.A, a, AA);
        if (size == 5)
            return;
        Lanes b = right.B * scale;
        BX = Fma(left.B, x, BX);
        BY = Fma(left.B, y, BY);
        BVx = Fma(left.B, vx, BVx);
        BVy = Fma(left.B, vy, BVy);
        BA = Fma(left.B, a, BA);
        BB = Fma(left.B, b, BB);
    }

    /// <summary>P = p + d dᵀ</summary>
    [MethodImpl(Inline)]
    public void SetSum(in Covariance p, State d)
    {
        XX = Fma(d.X, d.X, p.XX);
        YX = Fma(d.Y, d.X, p.YX);
        YY = Fma(d.Y, d.Y, p.YY);
        VxX = Fma(d.Vx, d.X, p.VxX);
        VxY = Fma(d.Vx, d.Y, p.VxY);
        VxVx = Fma(d.Vx, d.Vx, p.VxVx);
        VyX = Fma(d.Vy, d.X, p.VyX);
        VyY = Fma(d.Vy, d.Y, p.VyY);
        VyVx = Fma(d.Vy, d.Vx, p.VyVx);
        VyVy = Fma(d.Vy, d.Vy, p.VyVy);
        AX = Fma(d.A, d.X, p.AX);
        AY = Fma(d.A, d.Y, p.AY);
        AVx = Fma(d.A, d.Vx, p.AVx);
        AVy = Fma(d.A, d.Vy, p.AVy);
        AA = Fma(d.A, d.A, p.AA);
        BX = Fma(d.B, d.X, p.BX);
        BY = Fma(d.B, d.Y, p.BY);
        BVx = Fma(d.B, d.Vx, p.BVx);
        BVy = Fma(d.B, d.Vy, p.BVy);
        BA = Fma(d.B, d.A, p.BA);
        BB = Fma(d.B, d.B, p.BB);
    }

    /// <summary>P += scale · other</summary>
    [MethodImpl(Inline)]
    public void Add(in Covariance other, Lanes scale)
    {
        ref Lanes to = ref XX, from = ref Unsafe.AsRef(in other.XX);
        for (int i = 0; i < Index(State.MaxSize, 0); i++)
            Unsafe.Add(ref to, i) = Fma(Unsafe.Add(ref from, i), scale, Unsafe.Add(ref to, i));
    }

    /// <summary>product = P hᵀ</summary>
    [MethodImpl(Inline)]
    public readonly void Times(in Gradient h, out State product)
    {
        Lanes x = h.X, y = h.Y, vx = h.Vx, vy = h.Vy;
        product.X = Fma(XX, x, YX * y) + Fma(VxX, vx, VyX * vy);
        product.Y = Fma(YX, x, YY * y) + Fma(VxY, vx, VyY * vy);
        product.Vx = Fma(VxX, x, VxY * y) + Fma(VxVx, vx, VyVx * vy);
        product.Vy = Fma(VyX, x, VyY * y) + Fma(VyVx, vx, VyVy * vy);
        product.A = Fma(AX, x, AY * y) + Fma(AVx, vx, AVy * vy);
        product.B = Fma(BX, x, BY * y) + Fma(BVx, vx, BVy * vy);
    }

    /// <summary>P = F P Fᵀ</summary>
    public void Transform(in StateMatrix f, int size)
    {
        Unsafe.SkipInit(out StateMatrix product);
        Combine(f, XX, YX, VxX, VyX, AX, BX, size, out product[0]);
        Combine(f, YX, YY, VxY, VyY, AY, BY, size, out product[1]);
        Combine(f, VxX, VxY, VxVx, VyVx, AVx, BVx, size, out product[2]);
        Combine(f, VyX, VyY, VyVx, VyVy, AVy, BVy, size, out product[3]);
        if (size > 4)
            Combine(f, AX, AY, AVx, AVy, AA, BA, size, out product[4]);
        if (size > 5)
            Combine(f, BX, BY, BVx, BVy, BA, BB, size, out product[5]);
        this = default;
        for (int k = 0; k < size; k++)
            AddOuter(product[k], f[k], Lanes.One, size);
    }

    /// <summary>The first four columns of L, where L Lᵀ = P, and as many more as are asked for.</summary>
    public readonly void Factor(int columns, ref StateMatrix root)
    {
        // Each column is P's own, less what the columns before it explain.
        State first = new() { X = XX, Y = YX, Vx = VxX, Vy = VyX, A = AX, B = BX };
        first.Set(first, InverseRoot(ref first.X, XX));
        State second = new() { Y = YY, Vx = VxY, Vy = VyY, A = AY, B = BY };
        second.Add(first with { X = default }, -first.Y);
        second.Set(second, InverseRoot(ref second.Y, YY));
        State third = new() { Vx = VxVx, Vy = VyVx, A = AVx, B = BVx };
        third.Add(first, -first.Vx);
        third.Add(second, -second.Vx);
        third.Set(third, InverseRoot(ref third.Vx, VxVx));
        State fourth = new() { Vy = VyVy, A = AVy, B = BVy };
        fourth.Add(first, -first.Vy);
        fourth.Add(second, -second.Vy);
        fourth.Add(third, -third.Vy);
        fourth.Set(fourth, InverseRoot(ref fourth.Vy, VyVy));
        (root[0], root[1]) = (first, second);
        root[2] = third with { X = default, Y = default };
        root[3] = fourth with { X = default, Y = default, Vx = default };
        if (columns == 4)
            return;
        Lanes aa = AA - Fma(first.A, first.A, second.A * second.A) - Fma(third.A, third.A, fourth.A * fourth.A);
        Lanes ba = BA - Fma(first.B, first.A, second.B * second.A) - Fma(third.B, third.A, fourth.B * fourth.A);
        Lanes scale = InverseRoot(ref aa, AA);
        root[4] = new State { A = aa * scale, B = ba *= scale };
        if (columns == 5)
            return;
        Lanes bb = BB - Fma(first.B, first.B, second.B * second.B) - Fma(third.B, third.B, fourth.B * fourth.B) - ba * ba;
        scale = InverseRoot(ref bb, BB);
        root[5] = new State { B = bb * scale };
    }

    // A pivot lost to rounding is replaced by a tiny one.
    [MethodImpl(Inline)]
    private static Lanes InverseRoot(ref Lanes pivot, Lanes diagonal)
    {
        pivot = Max(pivot, Fma(diagonal, All(1e-14), All(1e-30)));
        return Lanes.One / Sqrt(pivot);
    }

    [MethodImpl(Inline)]
    private static void Combine(in StateMatrix f, Lanes x, Lanes y, Lanes vx, Lanes vy, Lanes a, Lanes b, int size, out State sum)
    {
        Unsafe.SkipInit(out State total);
        total.Set(f[0], x);
        total.Add(f[1], y);
        total.Add(f[2], vx);
        total.Add(f[3], vy);
        if (size > 4)
            total.Add(f[4], a);
        if (size > 5)
            total.Add(f[5], b);
        sum = total;
    }
}

/// <summary>A mean and covariance for each lane.</summary>
internal struct Gaussian
{
    public State Mean;
    public Covariance Covariance;
}
