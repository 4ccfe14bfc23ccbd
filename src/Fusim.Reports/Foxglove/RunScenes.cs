using System.Globalization;
using System.Text.Json.Nodes;
using Fusim.Formats.Recordings.Geo;
using Fusim.Fusion;
using Fusim.Reports.Runs;
using Fusim.Simulation;
using Fusim.Simulation.Sensing;
using static Fusim.Reports.Foxglove.SceneParts;

namespace Fusim.Reports.Foxglove;

/// <summary>Draws tracks, truth, detections and the rig as scene entities.</summary>
internal static class RunScenes
{
    private const int ArcSteps = 48;

    /// <summary>Metres: the side of an object of unknown size, and how far an unlimited view is drawn.</summary>
    private const double PointSize = 1, UnlimitedRange = 200;

    private static readonly Colour Tracked = new(0.15, 0.55, 1), True = new(0.6, 0.6, 0.6), Own = new(0.95, 0.95, 0.95);

    private static readonly Colour[] SensorColours =
        [new(0.9, 0.6, 0), new(0, 0.7, 0.45), new(0.85, 0.45, 0.7), new(0.9, 0.35, 0.1), new(0.9, 0.85, 0.2), new(0.4, 0.8, 0.9)];

    public static string FrameOf(Sensor sensor) => $"sensors/{sensor.Id}";

    public static JsonObject Of(in Track track, Timestamp time, double lifetime, Rig rig)
    {
        var (id, sensors) = (track.Id.ToString(CultureInfo.InvariantCulture), track.Sensors);
        var place = Pose3D.OnGround(track.X, track.Y, track.Shape?.Yaw ?? track.Yaw);
        double opacity = track.IsTentative ? 0.15 : 0.6;
        var entity = Body(Entity(time, WorldFrame, id, lifetime), place, track.Shape, new(track.Vx, track.Vy, 0), Tracked, opacity)
            .With("texts", Label(place.Position with { Z = (track.Shape?.Height ?? PointSize) + 0.5 }, id, Tracked))
            .Noting("confidence", Figure(track.Confidence))
            .Noting("sensors", string.Join(", ", rig.Sensors.Where((_, i) => (sensors >> i & 1) != 0).Select(sensor => sensor.Id)));
        return track.VarX > 0 ? entity.With("lines", Line(Ellipse(track), Tracked, 0.6)) : entity;
    }

    public static JsonObject Of(in TruthObject item, Timestamp time, double lifetime)
    {
        var velocity = new Vector3D(item.Vx, item.Vy, 0);
        var place = Pose3D.OnGround(item.X, item.Y, item.Shape?.Yaw ?? item.Yaw ?? (velocity.Length > 0 ? velocity.Heading : 0));
        return Body(Entity(time, WorldFrame, item.Id, lifetime), place, item.Shape, velocity, True,
            item.Ignore || item.Occluded ? 0.1 : 0.3);
    }

    /// <summary>A scan as one entity, where its detections were in the world when it was measured.</summary>
    public static JsonObject Of(in Scan scan, int sensor, Rig rig, Pose3D inWorld, Timestamp time, double lifetime)
    {
        var (entity, colour) = (Entity(time, WorldFrame, scan.Sensor, lifetime), SensorColours[sensor % SensorColours.Length]);
        var ground = new GroundPlace(rig.Sensors[sensor]);
        foreach (var detection in scan.Detections.Span)
        {
            var (x, y) = ground.Of(detection);
            if (!double.IsFinite(x + y))
                continue;
            var place = inWorld * Pose3D.OnGround(x, y, detection.Shape?.Yaw ?? 0);
            entity.With("spheres", Solid(place, new(0.4, 0.4, 0.4), colour, 1));
            if (detection.Shape is { Length: { } length, Width: { } width })
            {
                (int X, int Y)[] corners = [(1, 1), (1, -1), (-1, -1), (-1, 1), (1, 1)];
                entity.With("lines",
                    Line(corners.Select(corner => place * new Vector3D(corner.X * length / 2, corner.Y * width / 2, 0)), colour));
            }
        }

        return entity;
    }

    /// <summary>A mark on the ego's origin, with a line ahead, and each sensor's field of view.</summary>
    public static IEnumerable<JsonObject> Of(Rig rig, Timestamp time)
    {
        yield return Entity(time, EgoFrame, EgoFrame, 0).With("cubes", Solid(Pose3D.Identity, new(1, 1, 0.5), Own, 0.9))
            .With("lines", Line([default, new(3, 0, 0)], Own));
        foreach (var (i, sensor) in rig.Sensors.Index())
        {
            var ((left, right), range) = (new Viewpoint(sensor).Edges, sensor.Fov.Range ?? UnlimitedRange);
            var ground = new Vector3D(0, 0, -sensor.Mount.Z);
            var arc = Enumerable.Range(0, ArcSteps + 1)
                .Select(step => ground + (Rotation.AboutZ(right + ((left - right) * step / ArcSteps)) * new Vector3D(range, 0, 0)));
            yield return Entity(time, FrameOf(sensor), FrameOf(sensor), 0)
                .With("lines",
                    Line(left - right < Math.Tau ? [ground, .. arc, ground] : arc, SensorColours[i % SensorColours.Length], 0.4));
        }
    }

    /// <summary>Its box, and a line to where it will be in one second.</summary>
    private static JsonObject Body(JsonObject entity, Pose3D place, ObjectShape? shape, Vector3D velocity, Colour colour, double opacity)
    {
        var size = new Vector3D(shape?.Length ?? PointSize, shape?.Width ?? PointSize, shape?.Height ?? PointSize);
        entity.With("cubes", Solid(place, size, colour, opacity)).Noting("class", shape?.Class);
        return double.IsNaN(velocity.X)
            ? entity
            : entity.With("lines", Line([place.Position, place.Position + velocity], colour))
                .Noting("vx", Figure(velocity.X)).Noting("vy", Figure(velocity.Y));
    }

    /// <summary>The 95% ellipse: a circle of radius sqrt(5.99) through the covariance's Cholesky factor.</summary>
    private static IEnumerable<Vector3D> Ellipse(Track track)
    {
        const double Radius = 2.448;
        const int Steps = 16;
        double a = Math.Sqrt(track.VarX), b = track.CovXY / a, c = Math.Sqrt(Math.Max(0, track.VarY - (b * b)));
        return Enumerable.Range(0, Steps + 1).Select(step => Math.SinCos(Math.Tau * step / Steps))
            .Select(on => new Vector3D(track.X + (Radius * a * on.Cos), track.Y + (Radius * ((b * on.Cos) + (c * on.Sin))), 0));
    }

    private static string Figure(double value) => value.ToString("0.###", CultureInfo.InvariantCulture);
}
