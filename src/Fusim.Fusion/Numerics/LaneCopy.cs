using System.Runtime.CompilerServices;

namespace Fusim.Fusion.Numerics;

/// <summary>Moves single lanes of any struct that is made only of <see cref="Lanes"/> fields.</summary>
internal static class LaneCopy
{
    public static void Copy<T>(in T from, int fromLane, ref T to, int toLane)
        where T : unmanaged
    {
        ref double source = ref Unsafe.Add(ref Unsafe.As<T, double>(ref Unsafe.AsRef(in from)), fromLane);
        ref double target = ref Unsafe.Add(ref Unsafe.As<T, double>(ref to), toLane);
        for (int i = 0; i < Unsafe.SizeOf<T>() / sizeof(double); i += Lanes.Count)
            Unsafe.Add(ref target, i) = Unsafe.Add(ref source, i);
    }

    public static void Clear<T>(ref T value, int lane)
        where T : unmanaged
    {
        ref double target = ref Unsafe.Add(ref Unsafe.As<T, double>(ref value), lane);
        for (int i = 0; i < Unsafe.SizeOf<T>() / sizeof(double); i += Lanes.Count)
            Unsafe.Add(ref target, i) = 0;
    }

    /// <summary>Fills the lanes from <paramref name="used"/> on with copies of the first, so that they hold valid numbers.</summary>
    public static void Pad<T>(ref T value, int used)
        where T : unmanaged
    {
        Lanes keep = Less(Lanes.Indices, new Lanes(used));
        ref Lanes field = ref Unsafe.As<T, Lanes>(ref value);
        for (int i = 0; i < Unsafe.SizeOf<T>() / Unsafe.SizeOf<Lanes>(); i++)
        {
            ref Lanes lanes = ref Unsafe.Add(ref field, i);
            lanes = Select(keep, lanes, new Lanes(lanes[0]));
        }
    }
}
