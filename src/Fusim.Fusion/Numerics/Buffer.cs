using System.Runtime.CompilerServices;

namespace Fusim.Fusion.Numerics;

/// <summary>A list of structs that hands out references and keeps its storage, so a warm tracker allocates nothing.</summary>
internal sealed class Buffer<T>(int capacity = 64)
{
    private T[] items = ReusedArrays.Of<T>(capacity);

    public int Count { get; private set; }

    public Span<T> Span => items.AsSpan(0, Count);

    public ref T this[int index] => ref items[index];

    /// <summary>Appends an item that holds whatever was there before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Add()
    {
        if (Count == items.Length)
            Grow(Count + 1);
        return ref items[Count++];
    }

    /// <summary>Sets the count. Items that were there stay; new ones hold whatever was there before.</summary>
    public Span<T> Resize(int count)
    {
        if (count > items.Length)
            Grow(count);
        Count = count;
        return Span;
    }

    public void Clear() => Count = 0;

    /// <summary>Makes as much room as another buffer has. The contents may be lost.</summary>
    public void ReserveLike(Buffer<T> source)
    {
        if (items.Length < source.items.Length)
            items = new T[source.items.Length];
    }

    public void CopyFrom(Buffer<T> source)
    {
        ReserveLike(source);
        source.Span.CopyTo(Resize(source.Count));
    }

    private void Grow(int needed) => Array.Resize(ref items, 2 * needed);
}
