using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Measuring;

/// <summary>A drivable area as straight stretches, each with its buffered edges.</summary>
internal sealed class CentreLine
{
    // A place is looked for this many metres beyond the edges, since a track may stray from the area that its detections are in.
    private const double Margin = 5;

    private readonly Stretch[] stretches;
    private readonly TrackingFrame? frame;
    private readonly CircleIndex index = new();
    private readonly Buffer<int> near = new();
    private readonly bool closed;

    /// <param name="area">In the world.</param>
    /// <param name="frame">The frame that places are given in, if it may not be the world's.</param>
    public CentreLine(DrivableArea area, TrackingFrame? frame = null)
    {
        this.frame = frame;
        closed = area.Closed;
        IReadOnlyList<double>[] points = closed ? [.. area.CentreLine, area.CentreLine[0]] : [.. area.CentreLine];
        var ends = points.Zip(points.Skip(1), (a, b) => (A: a, B: b)).Where(end => end.A[0] != end.B[0] || end.A[1] != end.B[1]).ToArray();
        bool clockwise = closed && ends.Sum(end => (end.B[0] - end.A[0]) * (end.B[1] + end.A[1] - 2 * points[0][1])) > 0;
        (double left, double right) = clockwise ? (area.OuterBuffer, area.InnerBuffer) : (area.InnerBuffer, area.OuterBuffer);
        Node NodeAt(IReadOnlyList<double> point) => point.Count == 4
            ? new(point[0], point[1], point[2] - left, point[3] - right)
            : new(point[0], point[1], area.Width / 2 - left, area.Width / 2 - right);
        stretches =
            [.. ends.Select(end => new Stretch(NodeAt(end.A), NodeAt(end.B), double.Hypot(end.B[0] - end.A[0], end.B[1] - end.A[1])))];

        index.Clear(stretches.Length);
        for (int i = 0; i < stretches.Length; i++)
        {
            var (a, b, length) = stretches[i];
            double widest = Math.Max(0, Math.Max(Math.Max(a.Left, a.Right), Math.Max(b.Left, b.Right)));
            index.Set(i, (a.X + b.X) / 2 - stretches[0].From.X, (a.Y + b.Y) / 2 - stretches[0].From.Y, length / 2 + widest + Margin);
        }

        index.Build();
    }

    /// <summary>
    /// The unit direction of the line where it is nearest to a place, and whether the place is in the area; null far from it.
    /// </summary>
    public (double Cos, double Sin, bool Inside)? Near(double x, double y)
    {
        if (frame?.Latest is not { } moved)
            return NearInWorld(x, y);
        (x, y) = moved.ToWorld(x, y);
        return NearInWorld(x, y) is var (cos, sin, inside) && moved.TurnToLocal(cos, sin) is var along ? (along.X, along.Y, inside) : null;
    }

    private (double Cos, double Sin, bool Inside)? NearInWorld(double x, double y)
    {
        index.Query(x - stretches[0].From.X, y - stretches[0].From.Y, 0, near);
        (double Cos, double Sin, bool Inside)? found = null;
        double least = double.PositiveInfinity;
        foreach (int i in near.Span)
        {
            var (a, b, length) = stretches[i];
            (double cos, double sin) = ((b.X - a.X) / length, (b.Y - a.Y) / length);
            (double along, double across) = ((x - a.X) * cos + (y - a.Y) * sin, (y - a.Y) * cos - (x - a.X) * sin);
            double foot = Math.Clamp(along, 0, length), distance = double.Hypot(along - foot, across);
            if (distance >= least)
                continue;
            bool pastEnd = !closed && ((i == 0 && along < 0) || (i == stretches.Length - 1 && along > length));
            double offset = Math.CopySign(distance, across), share = foot / length;
            bool between = offset <= double.Lerp(a.Left, b.Left, share) && -offset <= double.Lerp(a.Right, b.Right, share);
            (least, found) = (distance, (cos, sin, between && !pastEnd));
        }

        return found;
    }

    private readonly record struct Node(double X, double Y, double Left, double Right);

    private readonly record struct Stretch(Node From, Node To, double Length);
}
