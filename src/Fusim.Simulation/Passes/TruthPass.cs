using Fusim.Fusion;
using Fusim.Simulation.Sensing;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation.Passes;

/// <summary>
/// The objects in the region, or else in the stated fields of view, frame by frame. Faults and mount errors do not change the truth.
/// </summary>
internal sealed class TruthPass(RunSetup setup)
{
    private readonly World world = new(setup);
    private readonly RigSight sight = new(SensorViews.Widest(setup.Scenario.TruthSensors.Concat(setup.Scenario.Sensors)));

    public static IEnumerable<TruthFrame> Of(RunSetup setup, double rateHz)
    {
        var pass = new TruthPass(setup);
        var end = Timestamp.FromSeconds(setup.Scenario.Duration);
        for (long frame = 0; Timestamp.FromSeconds(frame / rateHz) is var time && time <= end; frame++)
            yield return new(time, pass.ObjectsAt(time.Seconds));
    }

    private TruthObject[] ObjectsAt(double time)
    {
        world.AdvanceTo(time);
        var sightOf = sight.Survey(world);
        if (setup.Scenario.Region is { } radius)
            KeepWithin(radius, sightOf);

        int count = 0;
        foreach (var sighting in sightOf)
            count += sighting.Visibility == Visibility.OutOfView ? 0 : 1;
        var objects = new TruthObject[count];
        for (int i = 0, next = 0; i < sightOf.Length; i++)
        {
            var (visibility, centreInView) = sightOf[i];
            if (visibility == Visibility.OutOfView)
                continue;
            var body = world.Bodies[i];
            var (position, velocity, heading, _, _) = setup.ToTruthFrame(body.Movement, time);
            objects[next++] = new(body.Id, position.X, position.Y, velocity.X, velocity.Y)
            {
                Yaw = heading.Angle,
                Shape = body.Shape,
                Occluded = visibility == Visibility.Hidden,
                Ignore = !centreInView || (visibility == Visibility.Hidden && setup.Scenario.IgnoreHidden),
            };
        }

        return objects;
    }

    // An object in the region but outside every field of view does not count as occluded: it is a gap in the rig's coverage.
    private void KeepWithin(double radius, Span<Sighting> sightOf)
    {
        for (int i = 0; i < sightOf.Length; i++)
        {
            bool inside = (world.Bodies[i].Movement.Position - world.Ego.Position).Length <= radius;
            var visibility = sightOf[i] is { Visibility: Visibility.Hidden, CentreInView: true } ? Visibility.Hidden : Visibility.Seen;
            sightOf[i] = inside ? new(visibility, CentreInView: true) : default;
        }
    }
}
