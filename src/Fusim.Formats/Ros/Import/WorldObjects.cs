using Fusim.Formats.Recordings;
using Fusim.Formats.Recordings.Geo;
using Fusim.Formats.Ros.Frames;
using Fusim.Formats.Ros.Topics;
using Fusim.Formats.Text;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Formats.Ros.Import;

/// <summary>A source of objects in the world frame, as the truth or as another tracker's tracks.</summary>
internal sealed class WorldObjects(ObjectSource source, Placement placement, IEnumerable<EgoState> ego, RosOptions choices)
{
    /// <summary>An object outside all of the sensors' views is marked to be ignored.</summary>
    public IEnumerable<TruthFrame> AsTruth(IReadOnlyList<Sensor> sensors) => Frames().Select(frame => new TruthFrame(
        frame.Ego.Time,
        frame.Objects.ConvertAll(item => new TruthObject(item.Id, item.Track.X, item.Track.Y, item.Track.Vx, item.Track.Vy)
        {
            Yaw = item.Track.Shape?.Yaw,
            Shape = item.Track.Shape is { } shape ? shape with { Yaw = null } : null,
            Ignore = sensors.Count > 0 && !sensors.Any(sensor => Sees(sensor, frame.Ego, item.Track)),
        })));

    public IEnumerable<TrackFrame> AsTracks() =>
        Frames().Select(frame => new TrackFrame(frame.Ego.Time, [.. frame.Objects.Select(item => item.Track).OrderBy(track => track.Id)]));

    private static bool Sees(Sensor sensor, in EgoState ego, in Track item)
    {
        var mount = Pose3D.OnGround(sensor.Mount.X, sensor.Mount.Y, double.DegreesToRadians(sensor.Mount.YawDeg));
        var place = (Pose3D.OnGround(ego.X, ego.Y, ego.Yaw) * mount).Inverse * new Vector3D(item.X, item.Y, 0);
        bool inSector = sensor.Intrinsics is { } lens
            ? place.X > 0 && lens.Cx - (lens.Fx * place.Y / place.X) is >= 0 and var u && u <= lens.Width
            : !(double.RadiansToDegrees(Math.Abs(place.Heading)) > sensor.Fov.AzimuthDeg / 2);
        return inSector && !(place.Length > sensor.Fov.Range);
    }

    /// <summary>Simulators list the ego among the objects.</summary>
    private static bool IsEgo(in Track item, in EgoState ego)
    {
        var inside = Pose3D.OnGround(item.X, item.Y, item.Yaw).Inverse * new Vector3D(ego.X, ego.Y, 0);
        return Math.Abs(inside.X) < item.Shape?.Length / 2 && Math.Abs(inside.Y) < item.Shape?.Width / 2;
    }

    /// <summary>One for each stamp.</summary>
    private IEnumerable<(EgoState Ego, List<(string Id, Track Track)> Objects)> Frames()
    {
        using var states = new EgoCursor(ego);
        var frameAt = placement.Follow();
        bool overGround = BagSensor.IsOverGround(source, placement, choices), moves = ego.Any();
        Timestamp? last = null;
        long unnamed = 0;
        foreach (var (time, _, objects) in source.Read())
        {
            if (time <= last)
                continue;
            last = time;
            var state = states.At(time);
            var sensor = placement.InWorld(state);
            var (frame, own) = (sensor * frameAt(state), overGround ? default : sensor.Rotation * placement.Velocity(state));
            var placed = objects.Select(item => (Id: (source.HasIds ? item.Id : null) ?? $"unnamed-{++unnamed}", Item: item))
                .Select(named => (named.Id, Track: Place(named.Id, named.Item, frame, own)));
            yield return (state, [.. placed.Where(item => !(moves && IsEgo(item.Track, state)))]);
        }
    }

    private Track Place(string id, LoggedObject item, Pose3D frame, Vector3D own)
    {
        var place = frame * item.Position;

        // Simulators give a standing object no velocity at all.
        var stated = item.Velocity ?? (source.Topic.Kind == TopicKind.DerivedObjects && own == default ? default(Vector3D) : null);
        var velocity = stated is { } known && known.IsUsable() ? (frame.Rotation * known) + own : new Vector3D(double.NaN, double.NaN, 0);
        var (shape, covariance) = (GroundObjects.Shape(item, frame, null), GroundObjects.Covariance(item, frame.Rotation));
        return new Track(ObjectId.Of(id), Rounded.Of(place.X), Rounded.Of(place.Y), Rounded.Of(velocity.X), Rounded.Of(velocity.Y))
        {
            VarX = covariance?.VarX ?? 0,
            CovXY = covariance?.CovXY ?? 0,
            VarY = covariance?.VarY ?? 0,
            Yaw = shape?.Yaw ?? (double.IsNaN(velocity.X) ? 0 : Rounded.Of(velocity.Heading)),
            Confidence = source.ConfidenceOf(item) ?? 1,
            Shape = shape,
        };
    }
}
