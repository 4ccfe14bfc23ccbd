using Fusim.Formats.Recordings;
using Fusim.Formats.Recordings.Geo;
using Fusim.Formats.Ros.Frames;
using Fusim.Formats.Ros.Topics;
using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Formats.Ros.Import;

/// <summary>A source of objects as a sensor of the rig, with its scans in our frames and signs.</summary>
internal sealed class BagSensor
{
    private readonly ObjectSource source;
    private readonly Placement placement;
    private readonly IEnumerable<EgoState> ego;
    private readonly LevelCamera? camera;
    private readonly bool overGround;
    private readonly double dopplerSign;

    /// <summary>Goes through the scans once, to draft the sensor. The lens is that of a source of image boxes.</summary>
    public BagSensor(string id, ObjectSource source, Placement placement, CameraLens? lens, IEnumerable<EgoState> ego, RosOptions choices)
    {
        (this.source, this.placement, this.ego) = (source, placement, ego);
        overGround = IsOverGround(source, placement, choices);
        dopplerSign = RosOptions.Has(choices.FlipDoppler, source.Topic.Name) ? -1 : 1;
        var type = lens is not null ? SensorType.Camera
            : source.Topic.Kind == TopicKind.RadarReturns ? SensorType.Radar
            : source.HasVelocities ? SensorType.Objects : SensorType.Lidar;
        Sensor = new Sensor { Id = id, Type = type, RateHz = 1, Mount = placement.Mount, Guessed = placement.IsGuess ? ["mount"] : null };
        if (lens is not null)
        {
            camera = new LevelCamera(lens, FrameAxes.OfCamera(source.Frame, placement.InEgo.Rotation));
            Sensor.Intrinsics = camera.Intrinsics;
            Sensor.Mount = placement.Mount with { YawDeg = Rounded.Degrees(camera.Yaw), PitchDeg = Rounded.Degrees(camera.Pitch) };
            if (Sensor.Mount.Z <= 0)
                (Sensor.Mount.Z, Sensor.Guessed) = (SensorDraft.UsualCameraHeight, Sensor.Guessed ?? ["mount.z"]);
        }

        Sensor = Draft();
    }

    public Sensor Sensor { get; }

    public SensorDraft Seen { get; } = new();

    public DopplerCheck Doppler { get; } = new();

    /// <summary>Autoware's velocities are over ground, as are any in a frame that is not on the vehicle.</summary>
    public static bool IsOverGround(ObjectSource source, Placement placement, RosOptions choices) =>
        source.Topic.Kind == TopicKind.AutowareObjects || !placement.IsOnVehicle || RosOptions.Has(choices.OverGround, source.Topic.Name);

    /// <summary>In the order of the bag.</summary>
    public IEnumerable<Scan> Scans() => ScansWithVelocity().Select(read => read.Scan);

    private IEnumerable<(Scan Scan, Vector3D Velocity)> ScansWithVelocity()
    {
        using var states = new EgoCursor(Sensor.Type == SensorType.Radar || overGround ? ego : []);
        var frameAt = placement.Follow();
        foreach (var (time, arrival, objects) in source.Read())
        {
            var state = states.At(time);
            var (frame, own) = (frameAt(state), placement.Velocity(state));
            Detection[] detections = [.. objects.Select(item => Convert(item, frame, own)).Where(IsUsable)];
            yield return (new Scan(Sensor.Id, time, arrival, detections), own);
        }

        static bool IsUsable(Detection detection) => new Vector3D(detection[0], detection[1], 0).IsUsable();
    }

    private Sensor Draft()
    {
        foreach (var (scan, own) in ScansWithVelocity())
        {
            Seen.AddScan(scan.Time);
            foreach (var detection in scan.Detections.Span)
            {
                Seen.Add(Sensor.Type, detection);
                if (Sensor.Type == SensorType.Radar)
                    Doppler.Add(detection[2], own.Dot(new Vector3D(Math.Cos(detection[1]), Math.Sin(detection[1]), 0)));
            }
        }

        return Seen.Complete(Sensor);
    }

    private Detection Convert(LoggedObject item, Pose3D frame, Vector3D own)
    {
        var place = frame * item.Position;
        var values = Sensor.Type switch
        {
            SensorType.Camera => OfBox(camera!.Draw(item.Box!.Value), item.Class),
            SensorType.Radar => OfReturn(place, source.HasDoppler ? item.Doppler!.Value : double.NaN, own),
            _ => OfObject(item, place, frame, own),
        };
        return values with
        {
            SensorTrack = source.HasIds && item.Id is { } id && ObjectId.Of(id) is >= 0 and < long.MaxValue and var number ? number : null,
            Confidence = source.ConfidenceOf(item),
        };
    }

    private static Detection OfBox(ImageBox box, string? kind) =>
        Detection.Camera(Rounded.Of((box.Left + box.Right) / 2), box.Bottom) with { Shape = new ObjectShape { Class = kind, Box = box } };

    // For motion on the ground, the rate along the slant is cos(elevation) times the rate on the plane.
    private Detection OfReturn(Vector3D place, double doppler, Vector3D own)
    {
        double range = double.Hypot(place.X, place.Y);
        double rate = (dopplerSign * doppler * place.Length / range) - (overGround ? own.Dot(place) / range : 0);
        return Detection.Radar(
            Rounded.Of(range), Rounded.Of(place.Heading), Math.Abs(rate) < FileLimits.Magnitude ? Rounded.Of(rate) : double.NaN);
    }

    private Detection OfObject(LoggedObject item, Vector3D place, Pose3D frame, Vector3D own)
    {
        var values = Detection.Lidar(Rounded.Of(place.X), Rounded.Of(place.Y));
        if (Sensor.Type == SensorType.Objects && item.Velocity is { } stated && stated.IsUsable())
        {
            var velocity = (frame.Rotation * stated) - (overGround ? own : default);
            values = Detection.Objects(values[0], values[1], Rounded.Of(velocity.X), Rounded.Of(velocity.Y));
        }

        return values with
        {
            Shape = GroundObjects.Shape(item, frame, placement is { IsOnVehicle: true, IsGuess: false } ? -placement.Mount.Z : null),
            Covariance = GroundObjects.Covariance(item, frame.Rotation),
        };
    }
}
