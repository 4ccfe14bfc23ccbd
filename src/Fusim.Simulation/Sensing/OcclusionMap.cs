using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation.Sensing;

/// <summary>
/// Ray casting from one viewpoint, in three dimensions. Boxes are sorted into bins of azimuth, nearest first. A hidden object is then
/// found to be hidden by the first box or two in its bins, and a visible one has few boxes before it, however many there are in all.
/// </summary>
internal sealed class OcclusionMap
{
    /// <summary>Lines of sight to each object, spread over its width at half its height.</summary>
    public const int Rays = 5;

    public const int AllRays = (1 << Rays) - 1;

    private const int LeastRaysToSee = 2;
    private const float FullCircle = 4;

    private readonly List<Occluder> occluders = [];
    private readonly Buckets rings = new(), bins = new();
    private Viewpoint view = null!;
    private List<Body> bodies = [];
    private Body[] obstacles = [];
    private float ringWidth;

    public static bool IsVisible(int openRays) => BitOperations.PopCount((uint)openRays) >= LeastRaysToSee;

    /// <summary>Where a ray, or a place between two, meets the line from an object's right edge to its left.</summary>
    public static Vec Aim((Vec Right, Vec Left) edges, double ray) => edges.Right + ((edges.Left - edges.Right) * ((ray + 0.5) / Rays));

    public void Build(Viewpoint from, List<Body> moving, Body[] standing)
    {
        (view, bodies, obstacles) = (from, moving, standing);
        occluders.Clear();
        double covered = 1e-9, farthest = 1;
        for (int body = 0; body < bodies.Count + obstacles.Length; body++)
        {
            var footprint = FootprintOf(body);
            if (!view.MayReach(footprint.Centre, footprint.Size) || footprint.HoldsSensor)
                continue;
            var occluder = Occluder.Of(footprint, body);
            occluders.Add(occluder);
            (covered, farthest) = (covered + occluder.Width, double.MaxNative(farthest, occluder.Near));
        }

        var all = CollectionsMarshal.AsSpan(occluders);
        ringWidth = (float)farthest / (1 + (all.Length / 8));
        rings.Reset(2 + (all.Length / 8));
        foreach (ref var occluder in all)
            rings.Reserve((int)(occluder.Near / ringWidth));
        rings.Allot();
        for (int i = 0; i < all.Length; i++)
            rings.Prepend((int)(all[i].Near / ringWidth), i);

        // Bins as wide as the mean box, which keeps the sorting linear in their number.
        SortIntoBins(all, (int)BitOperations.RoundUpToPowerOf2(1 + (uint)(all.Length * Math.Min(2, FullCircle / covered))));
    }

    /// <summary>A bit for each ray that reaches a body of the world, from its right edge to its left; 0 if too few do to see it.</summary>
    public int OpenRays(int body)
    {
        var footprint = FootprintOf(body);
        return footprint.HoldsSensor ? AllRays : OpenRays(body, footprint, footprint.Silhouette());
    }

    /// <summary>The same, for rays spread between two points of its outline.</summary>
    public int OpenRays(int body, in Footprint footprint, (Vec Right, Vec Left) edges)
    {
        var target = new Sightlines(footprint, edges, view.Height);
        float first = target.Directions[0], last = target.Directions[Rays - 1];
        var all = CollectionsMarshal.AsSpan(occluders);
        int open = AllRays;
        for (int bin = Bin(first), end = Bin(last < first ? last + FullCircle : last); bin <= end; bin++)
        {
            foreach (int index in bins[bin & (bins.Count - 1)])
            {
                ref var occluder = ref all[index];
                if (occluder.Near > target.Far + ringWidth)
                    break;
                int behind = occluder.Covers(target.Directions) & open;
                if (behind == 0 || occluder.Body == body)
                    continue;
                open &= ~Blocked(target, occluder, behind);
                if (!IsVisible(open))
                    return 0;
            }
        }

        return open;
    }

    /// <summary>The least height above a point at which no box hides it, leaving out that of one body.</summary>
    public double LowestSeen(Vec point, int body)
    {
        var all = CollectionsMarshal.AsSpan(occluders);
        double distance = point.Length, lowest = 0;
        if (distance == 0)
            return 0;
        foreach (int index in bins[Bin(Direction(point)) & (bins.Count - 1)])
        {
            ref var occluder = ref all[index];
            if (occluder.Near > distance + ringWidth)
                break;
            if (occluder.Near > distance || occluder.Body == body)
                continue;

            // A ray to the height z is at eye + (z - eye) s after the share s of its way, and must clear the box at both its walls.
            var (enter, exit) = FootprintOf(occluder.Body).Crossing(point);
            double rise = occluder.Height - view.Height;
            if (enter < exit)
                lowest = Math.Max(lowest, view.Height + (rise / (rise > 0 ? enter : exit)));
        }

        return lowest;
    }

    /// <summary>Rises with the azimuth from 0 to 4 round the circle, and needs no arctangent.</summary>
    private static Vector256<float> Direction(Vector256<float> x, Vector256<float> y)
    {
        var share = x / (Vector256.Abs(x) + Vector256.Abs(y));
        return Vector256.ConditionalSelect(
            Vector256.LessThan(y, Vector256<float>.Zero), Vector256.Create(3f) + share, Vector256<float>.One - share);
    }

    private static float Direction(Vec point)
    {
        double share = point.X / (Math.Abs(point.X) + Math.Abs(point.Y));
        return (float)(2 - double.CopySign(1 + share, point.Y));
    }

    private Footprint FootprintOf(int body) => view.FootprintOf(body < bodies.Count ? bodies[body] : obstacles[body - bodies.Count]);

    private int Bin(float direction) => (int)(direction * (bins.Count / FullCircle));

    private void SortIntoBins(ReadOnlySpan<Occluder> all, int count)
    {
        bins.Reset(count);
        foreach (ref readonly var occluder in all)
        {
            for (int bin = Bin(occluder.From), last = Bin(occluder.From + occluder.Width); bin <= last; bin++)
                bins.Reserve(bin & (count - 1));
        }

        bins.Allot();
        var nearestFirst = rings.All;
        for (int i = nearestFirst.Length - 1; i >= 0; i--)
        {
            ref readonly var occluder = ref all[nearestFirst[i]];
            for (int bin = Bin(occluder.From), last = Bin(occluder.From + occluder.Width); bin <= last; bin++)
                bins.Prepend(bin & (count - 1), nearestFirst[i]);
        }
    }

    /// <summary>Which of the rays that point at a box it blocks. Bounds on the distances decide most; the rest are traced.</summary>
    private int Blocked(in Sightlines target, in Occluder occluder, int rays)
    {
        double early = target.HeightAt(occluder.Near / target.Far);
        double late = target.HeightAt(occluder.Far < target.Near ? occluder.Far / target.Near : 1);
        if (occluder.Near > target.Far || (early >= occluder.Height && late >= occluder.Height))
            return 0;
        if (occluder.Far < target.Near && early < occluder.Height && late < occluder.Height)
            return rays;

        var box = FootprintOf(occluder.Body);
        int blocked = 0;
        for (int ray = 0; ray < Rays; ray++)
        {
            var (enter, exit) = box.Crossing(Aim(target.Edges, ray));
            if (enter < exit && Math.Min(target.HeightAt(enter), target.HeightAt(exit)) < box.Size.Height)
                blocked |= 1 << ray;
        }

        return blocked;
    }

    /// <summary>The directions that a box takes up, and bounds on its distance.</summary>
    private readonly record struct Occluder(float From, float Width, float Near, float Far, float Height, int Body)
    {
        public static Occluder Of(in Footprint box, int body)
        {
            var (right, left) = box.Silhouette();
            var (near, far) = box.DistanceBounds();
            float from = Direction(right), width = Direction(left) - from;
            return new(from, width < 0 ? width + FullCircle : width, (float)near, (float)far, (float)box.Size.Height, body);
        }

        public int Covers(Vector256<float> directions)
        {
            var past = directions - Vector256.Create(From);
            past += Vector256.LessThan(past, Vector256<float>.Zero) & Vector256.Create(FullCircle);
            return (int)Vector256.LessThanOrEqual(past, Vector256.Create(Width)).ExtractMostSignificantBits();
        }
    }

    /// <summary>The rays from the sensor to one object.</summary>
    private readonly struct Sightlines
    {
        public readonly (Vec Right, Vec Left) Edges;
        public readonly Vector256<float> Directions;
        public readonly double Near, Far;
        private readonly double eyeHeight, aimHeight;

        public Sightlines(in Footprint box, (Vec Right, Vec Left) edges, double sensorHeight)
        {
            Edges = edges;
            (Near, Far) = box.DistanceBounds();
            (eyeHeight, aimHeight) = (sensorHeight, box.Size.Height / 2);
            var shares = (Vector256<float>.Indices + Vector256.Create(0.5f)) * (1f / Rays);
            var (right, across) = (Edges.Right, Edges.Left - Edges.Right);
            Directions = Direction(
                Vector256.Create((float)right.X) + (shares * (float)across.X),
                Vector256.Create((float)right.Y) + (shares * (float)across.Y));
        }

        /// <summary>The rays' height at a share of their length.</summary>
        public double HeightAt(double share) => eyeHeight + ((aimHeight - eyeHeight) * share);
    }
}
