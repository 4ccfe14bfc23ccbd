using System.Numerics;

namespace Fusim.Fusion.Pipeline;

/// <summary>The detections of recent scans, in one circular array. A position counts all detections ever added.</summary>
internal sealed class DetectionRing
{
    private Detection[] ring = ReusedArrays.Of<Detection>(512), unwrapped = new Detection[32];
    private long end;

    /// <summary>Adds detections, keeping all from the position <paramref name="oldest"/> on, and returns their position.</summary>
    /// <param name="detections">What to add.</param>
    /// <param name="oldest">The first position that is still needed.</param>
    /// <param name="filled">The share of the history that has been seen. If the ring must grow, it grows for the whole.</param>
    public long Add(ReadOnlySpan<Detection> detections, long oldest, double filled)
    {
        oldest = Math.Min(oldest, end);
        long needed = end - oldest + detections.Length;
        if (needed > ring.Length)
        {
            ReadOnlySpan<Detection> kept = Read(oldest, (int)(end - oldest)).Span;
            ring = new Detection[BitOperations.RoundUpToPowerOf2((ulong)(1.2 * needed / Math.Clamp(filled, 0.1, 1)))];
            Write(oldest, kept);
        }

        if (unwrapped.Length < detections.Length)
            unwrapped = new Detection[2 * detections.Length + 64];
        Write(end, detections);
        end += detections.Length;
        return end - detections.Length;
    }

    /// <summary>Valid until the next call.</summary>
    public ReadOnlyMemory<Detection> Read(long position, int count)
    {
        int start = (int)(position & (ring.Length - 1)), first = ring.Length - start;
        if (count <= first)
            return ring.AsMemory(start, count);
        Detection[] joined = count <= unwrapped.Length ? unwrapped : new Detection[count];
        ring.AsSpan(start).CopyTo(joined);
        ring.AsSpan(0, count - first).CopyTo(joined.AsSpan(first));
        return joined.AsMemory(0, count);
    }

    private void Write(long position, ReadOnlySpan<Detection> detections)
    {
        int start = (int)(position & (ring.Length - 1)), first = Math.Min(detections.Length, ring.Length - start);
        detections[..first].CopyTo(ring.AsSpan(start));
        detections[first..].CopyTo(ring);
    }
}
