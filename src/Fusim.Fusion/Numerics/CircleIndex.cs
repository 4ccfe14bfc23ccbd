using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Fusim.Fusion.Numerics;

/// <summary>
/// Finds the circles that touch a given one. Many circles are sorted into the cells of a grid, row by row, so that a query
/// scans one short run for each row; a few are scanned whole. Coordinates are floats, so give them from a nearby origin.
/// </summary>
internal sealed class CircleIndex
{
    private const int FewCircles = 160, MostWideCircles = 64;

    // Covers the rounding of floats out to some kilometres.
    private const float Slack = 0.01f;

    private readonly Buffer<float> xs = new(), ys = new(), radii = new(), sortedXs = new(), sortedYs = new(), sortedRadii = new();
    private readonly Buffer<int> order = new(), cellOf = new(), cellStarts = new();
    private float left, bottom, perCell, widest;
    private int count, columns, rows;

    public void Clear(int circles)
    {
        count = circles;
        xs.Resize(count + Vector512<float>.Count);
        ys.Resize(xs.Count);
        radii.Resize(xs.Count);
    }

    public void Set(int index, double x, double y, double radius) =>
        (xs[index], ys[index], radii[index]) = ((float)x, (float)y, (float)radius);

    public void Build()
    {
        if (count <= FewCircles)
            return;
        LayOutGrid();

        // A counting sort. Circles too wide for the grid go to one more cell, which every query scans.
        Span<int> starts = cellStarts.Resize(columns * rows + 3), cells = cellOf.Resize(count);
        starts.Clear();
        for (int i = 0; i < count; i++)
            starts[2 + (cells[i] = radii[i] <= widest ? Row(ys[i]) * columns + Column(xs[i]) : columns * rows)]++;
        for (int cell = 2; cell < starts.Length; cell++)
            starts[cell] += starts[cell - 1];
        order.Resize(count);
        sortedXs.Resize(xs.Count);
        sortedYs.Resize(xs.Count);
        sortedRadii.Resize(xs.Count);
        for (int i = 0; i < count; i++)
        {
            int to = starts[cells[i] + 1]++;
            (order[to], sortedXs[to], sortedYs[to], sortedRadii[to]) = (i, xs[i], ys[i], radii[i]);
        }
    }

    /// <summary>Replaces the contents of <paramref name="found"/> with the indices of the circles that touch this one.</summary>
    public void Query(double centreX, double centreY, double circleRadius, Buffer<int> found)
    {
        found.Clear();
        (float x, float y, float radius) = ((float)centreX, (float)centreY, (float)circleRadius + Slack);
        if (count <= FewCircles)
        {
            Scan(xs, ys, radii, 0, count, x, y, radius, found);
            return;
        }

        float reach = radius + widest;
        (int first, int last, int lastRow) = (Column(x - reach), Column(x + reach), Row(y + reach));
        for (int row = Row(y - reach); row <= lastRow; row++)
            Scan(sortedXs, sortedYs, sortedRadii, cellStarts[row * columns + first], cellStarts[row * columns + last + 1], x, y, radius,
                found);
        Scan(sortedXs, sortedYs, sortedRadii, cellStarts[columns * rows], count, x, y, radius, found);
        foreach (ref int index in found.Span)
            index = order[index];
    }

    [MethodImpl(Inline)]
    private static void Scan(
        Buffer<float> xs, Buffer<float> ys, Buffer<float> radii, int from, int to, float x, float y, float radius, Buffer<int> found)
    {
        // The arrays are padded by one vector, so the last load may run past the end of the run.
        ref float xAt = ref MemoryMarshal.GetReference(xs.Span), yAt = ref MemoryMarshal.GetReference(ys.Span);
        ref float radiusAt = ref MemoryMarshal.GetReference(radii.Span);
        while (from < to)
        {
            int block = Math.Min(64, to - from);
            ulong hits = 0;
            for (int i = 0; i < block; i += Vector512<float>.Count)
            {
                var dx = Vector512.LoadUnsafe(ref xAt, (nuint)(from + i)) - Vector512.Create(x);
                var dy = Vector512.LoadUnsafe(ref yAt, (nuint)(from + i)) - Vector512.Create(y);
                var reach = Vector512.LoadUnsafe(ref radiusAt, (nuint)(from + i)) + Vector512.Create(radius);
                hits |= Vector512.LessThanOrEqual(dx * dx + dy * dy, reach * reach).ExtractMostSignificantBits() << i;
            }

            for (hits &= ulong.MaxValue >> (64 - block); hits != 0; hits &= hits - 1)
                found.Add() = from + BitOperations.TrailingZeroCount(hits);
            from += block;
        }
    }

    // The grid spans the bulk of the circles; its outer cells take the stragglers.
    private void LayOutGrid()
    {
        Span<int> byOctave = stackalloc int[32];
        byOctave.Clear();
        (double sumX, double sumY, double strayX, double strayY) = (0, 0, 0, 0);
        for (int i = 0; i < count; i++)
        {
            (sumX, sumY) = (sumX + xs[i], sumY + ys[i]);
            byOctave[BitOperations.Log2((uint)(radii[i] * 8))]++;
        }

        (double meanX, double meanY) = (sumX / count, sumY / count);
        for (int i = 0; i < count; i++)
            (strayX, strayY) = (strayX + Math.Abs(xs[i] - meanX), strayY + Math.Abs(ys[i] - meanY));
        int octave = byOctave.Length - 1;
        for (int wide = 0; octave > 0 && (wide += byOctave[octave]) <= MostWideCircles;)
            octave--;

        (double width, double height) = (4 * strayX / count + 1, 4 * strayY / count + 1);
        double cell = Math.Max(2 * Math.Sqrt(width * height / count), Math.Max(width, height) / count);
        widest = (float)Math.Max((2L << octave) / 8.0, cell / 4);
        (left, bottom, perCell) = ((float)(meanX - width / 2), (float)(meanY - height / 2), (float)(1 / cell));
        (columns, rows) = ((int)(width / cell) + 1, (int)(height / cell) + 1);

        // Every query reaches out by the widest circle in the grid, so that is measured and not just bounded.
        float found = 0;
        foreach (float radius in radii.Span[..count])
            found = radius <= widest && radius > found ? radius : found;
        widest = found;
    }

    private int Column(float x) => Math.Clamp((int)((x - left) * perCell), 0, columns - 1);

    private int Row(float y) => Math.Clamp((int)((y - bottom) * perCell), 0, rows - 1);
}
