using System.Runtime.InteropServices;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation.Sensing;

/// <summary>How much a sensor sees of an object.</summary>
internal enum Visibility : byte
{
    /// <summary>Too little of it is in the field of view.</summary>
    OutOfView,

    /// <summary>It is in the field of view, but something hides too much of it.</summary>
    Hidden,

    Seen,
}

/// <summary>Works out what one sensor sees of each object. The scans and the truth both ask it, so they agree.</summary>
internal sealed class Sight(ScenarioSensor sensor, Viewpoint view)
{
    private const double DefaultLeastVisible = 0.3;

    /// <summary>Metres. Seeing this much of something wider, such as a lorry's side, counts as seeing all of it.</summary>
    private const double AmpleWidth = 4;

    /// <summary>A place on the outline is in sight if this share of the object's height shows there.</summary>
    private const double LeastHeightShare = 1.0 / 3;

    /// <summary>A side is tested at points this many metres apart, and each change between two is then found by bisection.</summary>
    private const double TestSpacing = 0.5;

    private const int MostTests = 64, Bisections = 10;

    private readonly OcclusionMap? occlusion = sensor.Occlusion ? new() : null;
    private readonly bool imageBoxes = sensor.GivesImageBoxes;
    private readonly bool goesByCentre = sensor is { Point: ReportedPoint.Centre, LeastVisible: null, GivesImageBoxes: false };

    /// <summary>To report a point, a few rays are enough. To report an extent, the edges of each hidden part are needed.</summary>
    private readonly bool tracesOcclusion = sensor.GivesImageBoxes || sensor.TruePoint is ReportedPoint.VisibleBox or ReportedPoint.Outline;

    private readonly List<Stretch> stretches = [];
    private List<Body> bodies = [];
    private int body;

    /// <summary>The last object looked at. This and the properties below are not set if the sensor needs only the centre in view.</summary>
    public Footprint Footprint { get; private set; }

    /// <summary>The pieces of its outline in view, from right to left. For a sensor of extents, hidden ones are left out.</summary>
    public ReadOnlySpan<Stretch> Stretches => CollectionsMarshal.AsSpan(stretches);

    /// <summary>The ends of those pieces, between which the lines of sight are spread.</summary>
    public (Vec Right, Vec Left) Edges => (stretches[0].Right, stretches[^1].Left);

    /// <summary>A bit for each line of sight that reaches it.</summary>
    public int OpenRays { get; private set; }

    /// <summary>Takes in the world as it is now, from where the viewpoint is now.</summary>
    public void Survey(World world) => Survey(world.Bodies, world.Setup.Obstacles);

    public void Survey(List<Body> objects, Body[] obstacles)
    {
        bodies = objects;
        occlusion?.Build(view, objects, obstacles);
    }

    /// <summary>A quick test that passes everything that is in view.</summary>
    public bool MayBeInView(Vec centre, in Dimensions size) => goesByCentre ? view.Sees(centre) : view.MayReach(centre, size);

    /// <summary>Looks at a body of the world that <see cref="MayBeInView"/>.</summary>
    public Visibility Look(int index)
    {
        if (goesByCentre)
            return occlusion is null || OcclusionMap.IsVisible(occlusion.OpenRays(index)) ? Visibility.Seen : Visibility.Hidden;
        (body, Footprint, OpenRays) = (index, view.FootprintOf(bodies[index]), OcclusionMap.AllRays);
        if (Footprint.HoldsSensor)
        {
            stretches.Clear();
            stretches.Add(new(default, default));
            return view.Sees(Footprint.Centre) ? Visibility.Seen : Visibility.OutOfView;
        }

        if (!FindEnough(withOcclusion: false))
            return Visibility.OutOfView;
        if (occlusion is null)
            return Visibility.Seen;
        bool seen = tracesOcclusion
            ? FindEnough(withOcclusion: true)
            : OcclusionMap.IsVisible(OpenRays = occlusion.OpenRays(index, Footprint, Edges));
        return seen ? Visibility.Seen : Visibility.Hidden;
    }

    /// <summary>The least height at which nothing hides a point of the last object.</summary>
    public double LowestSeen(Vec point) => occlusion?.LowestSeen(point, body) ?? 0;

    /// <summary>Whether something stands between the sensor and a point that belongs to no object.</summary>
    public bool Hides(Vec point, double height) => occlusion?.LowestSeen(point, -1) > height;

    private bool FindEnough(bool withOcclusion)
    {
        stretches.Clear();
        double whole = 0, seen = 0;
        foreach (var side in Footprint.FacingSides(stackalloc Stretch[2]))
        {
            whole += side.ApparentWidth;
            AddPartsOf(side, withOcclusion);
        }

        foreach (var stretch in stretches)
            seen += stretch.ApparentWidth;
        return stretches.Count > 0 && seen >= (sensor.LeastVisible ?? DefaultLeastVisible) * Math.Min(whole, AmpleWidth) * (1 - 1e-9);
    }

    private void AddPartsOf(in Stretch side, bool withOcclusion)
    {
        int tests = Math.Clamp((int)Math.Ceiling(side.Length / TestSpacing), 2, MostTests);
        double? begun = Sees(side.Right, withOcclusion) ? 0 : null;
        for (int test = 1; test <= tests; test++)
        {
            double before = (test - 1.0) / tests, share = (double)test / tests;
            if (Sees(side.At(share), withOcclusion))
            {
                begun ??= Boundary(side, share, before, withOcclusion);
            }
            else if (begun is { } from)
            {
                stretches.Add(new(side.At(from), side.At(Boundary(side, before, share, withOcclusion))));
                begun = null;
            }
        }

        if (begun is { } rest)
            stretches.Add(new(side.At(rest), side.Left));
    }

    /// <summary>Where along a side the visible part ends, by bisection between a visible place and a hidden one.</summary>
    private double Boundary(in Stretch side, double seen, double unseen, bool withOcclusion)
    {
        for (int i = 0; i < Bisections; i++)
        {
            double middle = (seen + unseen) / 2;
            (seen, unseen) = Sees(side.At(middle), withOcclusion) ? (middle, unseen) : (seen, middle);
        }

        return seen;
    }

    private bool Sees(Vec point, bool withOcclusion) =>
        (imageBoxes ? view.SeesSomeOf(point, Footprint.Size.Height) : view.Sees(point))
        && (!withOcclusion || LowestSeen(point) <= (1 - LeastHeightShare) * Footprint.Size.Height);
}
