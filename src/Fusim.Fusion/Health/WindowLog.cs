using Fusim.Fusion.Estimation;

namespace Fusim.Fusion.Health;

/// <summary>One sensor's latest windows.</summary>
internal sealed class WindowLog
{
    private const int Capacity = 512;

    private readonly Window[] ring = ReusedArrays.Of<Window>(Capacity);
    private int next;

    public int Count { get; private set; }

    public void Add(in Window window)
    {
        ring[next] = window;
        (next, Count) = ((next + 1) % Capacity, Math.Min(Count + 1, Capacity));
    }

    public void Clear() => Count = 0;

    /// <summary>The newest window is number 0.</summary>
    public ref readonly Window Back(int age)
    {
        ref Window window = ref ring[(next - 1 - age) & (Capacity - 1)];
        if (float.IsNaN(window.Bearing))
            (window.Bearing, window.Range) = (MathF.Atan2(window.Y, window.X), MathF.Sqrt(window.X * window.X + window.Y * window.Y));
        return ref window;
    }
}
