using System.Runtime.InteropServices;
using Fusim.Fusion;
using Fusim.Simulation.Sensing;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation.Passes;

/// <summary>
/// The objects in the region, or else in the stated fields of view, frame by frame. Faults and mount errors excuse a tracker from none.
/// </summary>
internal sealed class TruthPass(Stage stage)
{
    private readonly World world = new(stage);
    private readonly (Viewpoint View, bool Occlusion)[] views =
    [
        .. SensorViews.Widest(stage.Scenario.TruthSensors.Concat(stage.Scenario.Sensors))
            .Select(sensor => (new Viewpoint(sensor), sensor.Occlusion)),
    ];

    private readonly Shadows shadows = new();
    private readonly List<Sight> sights = [];

    private enum Sight : byte
    {
        OutOfView,
        Hidden,
        Seen,
    }

    public static IEnumerable<TruthFrame> Of(Stage stage, double rateHz)
    {
        var pass = new TruthPass(stage);
        var end = Timestamp.FromSeconds(stage.Scenario.Duration);
        for (long frame = 0; Timestamp.FromSeconds(frame / rateHz) is var time && time <= end; frame++)
            yield return new(time, pass.ObjectsAt(time.Seconds));
    }

    private TruthObject[] ObjectsAt(double time)
    {
        world.AdvanceTo(time);
        CollectionsMarshal.SetCount(sights, world.Bodies.Count);
        var sightOf = CollectionsMarshal.AsSpan(sights);
        sightOf.Clear();
        foreach (var (view, occlusion) in views)
            Look(view, occlusion, sightOf);
        if (stage.Scenario.Region is { } radius)
            KeepWithin(radius, sightOf);

        int count = 0;
        foreach (var sight in sightOf)
            count += sight == Sight.OutOfView ? 0 : 1;
        var objects = new TruthObject[count];
        for (int i = 0, next = 0; i < sightOf.Length; i++)
        {
            if (sightOf[i] == Sight.OutOfView)
                continue;
            var body = world.Bodies[i];
            var (position, velocity, heading, _, _) = stage.ToTruthFrame(body.Movement);
            objects[next++] = new(body.Id, position.X, position.Y, velocity.X, velocity.Y)
            {
                Yaw = heading.Angle,
                Shape = body.Shape,
                Occluded = sightOf[i] == Sight.Hidden,
            };
        }

        return objects;
    }

    // An object in the region that no sensor has in view is not hidden: to miss it is the rig's own fault.
    private void KeepWithin(double radius, Span<Sight> sightOf)
    {
        for (int i = 0; i < sightOf.Length; i++)
        {
            bool inside = (world.Bodies[i].Movement.Position - world.Ego.Position).Length <= radius;
            sightOf[i] = !inside ? Sight.OutOfView : sightOf[i] == Sight.Hidden ? Sight.Hidden : Sight.Seen;
        }
    }

    private void Look(Viewpoint view, bool occlusion, Span<Sight> sightOf)
    {
        view.Place(world.Ego, default);
        if (occlusion)
            shadows.Cast(view, world);
        for (int i = 0; i < sightOf.Length; i++)
        {
            var body = world.Bodies[i];
            if (sightOf[i] != Sight.Seen && view.Sees(view.ToLocal(body.Movement.Position)))
                sightOf[i] = !occlusion || Shadows.IsVisible(shadows.OpenRays(i)) ? Sight.Seen : Sight.Hidden;
        }
    }
}
