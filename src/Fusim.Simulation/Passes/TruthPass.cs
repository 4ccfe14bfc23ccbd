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
    private readonly RigSight sight = new(SensorViews.Widest(stage.Scenario.TruthSensors.Concat(stage.Scenario.Sensors)));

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
        var sightOf = sight.Survey(world);
        if (stage.Scenario.Region is { } radius)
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
            var (position, velocity, heading, _, _) = stage.ToTruthFrame(body.Movement, time);
            objects[next++] = new(body.Id, position.X, position.Y, velocity.X, velocity.Y)
            {
                Yaw = heading.Angle,
                Shape = body.Shape,
                Occluded = visibility == Visibility.Hidden,
                Ignore = !centreInView || (visibility == Visibility.Hidden && stage.Scenario.IgnoreHidden),
            };
        }

        return objects;
    }

    // An object in the region that no sensor has in view is not hidden: to miss it is the rig's own fault.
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
