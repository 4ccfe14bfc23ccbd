using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Imaging;

/// <summary>Carries class, size, heading, height above the road and image box from detections to their tracks.</summary>
internal sealed class ShapeKeeper(SensorState[] sensors) : TrackerPart
{
    /// <summary>How far an object's height is from the usual one of its class, as a share of it.</summary>
    public const double HeightSigma = 0.15;

    // The weight of a camera's own box against one that another sensor projected into its image at the same moment.
    private const double CameraShare = 0.7;

    // Nothing reverses faster than this, in m/s; an object that seems to has its heading backwards.
    private const double FastestReverse = 4;

    // Seconds for which a box is carried on when its sensor has not scanned again.
    private const double LongestCarry = 0.5;

    private readonly List<(string? Name, Cuboid Usual)> classes = [(null, Cuboid.Of(null, 0, 0, 0))];
    private readonly Timestamp[] latestScan = [.. sensors.Select(_ => new Timestamp(long.MinValue))];
    private readonly int firstCamera = Array.FindIndex(sensors, sensor => sensor.Stated.Type == SensorType.Camera);

    /// <summary>By sensor; null for all but cameras.</summary>
    public Pinhole?[] Cameras { get; } =
        [.. sensors.Select(sensor =>
            sensor.Stated is { Type: SensorType.Camera } camera ? new Pinhole(camera.Intrinsics!, camera.Mount) : null)];

    /// <summary>Whether any detection so far had a shape. Until one has, the imaging parts do nothing.</summary>
    public bool InUse { get; private set; }

    public override void Arrived(SensorState sensor, in Scan scan)
    {
        if (scan.Time > latestScan[sensor.Index])
            latestScan[sensor.Index] = scan.Time;
        ReadOnlySpan<Detection> detections = scan.Detections.Span;
        for (int d = 0; d < detections.Length && !InUse; d++)
            InUse = detections[d].Shape is not null;
    }

    public override void Updated(ScanWork work)
    {
        for (int m = 0; InUse && m < work.Measurements.Count; m++)
        {
            if (work.TrackOfMeasurement[m] is not (>= 0 and var track))
                continue;
            ObjectShape? shape = work.Detections.Span[work.Measurements[m].Detection].Shape;
            ref bool guessed = ref work.Bank.Records[track].Shape.HasGuessedRange;
            guessed = (guessed || track >= work.OldTracks) && Cameras[work.Sensor.Index] is not null && shape?.Box is { IsUsable: true };
            if (shape is not null)
                Learn(work, track, shape);
        }
    }

    public override bool Describe(TrackBank bank, int index, in EgoState ego, ref Track track)
    {
        ref readonly ShapeMemory memory = ref bank.Records[index].Shape;
        if (memory.IsEmpty)
            return true;
        var (sin, cos) = Math.SinCos(memory.Yaw);
        double yaw = Math.IEEERemainder(memory.Yaw + (cos * track.Vx + sin * track.Vy < -FastestReverse ? Math.PI : 0), Math.Tau);
        var shape = new ObjectShape
        {
            Class = classes[memory.Class].Name,
            Yaw = memory.YawLead > 0 ? yaw : null,
            Length = Known(memory.Length),
            Width = Known(memory.Width),
            Height = Known(memory.Height),
            Z = Known(memory.Z),
            Box = BoxAt(memory, ego, track) is { } box ? new(Round(box.Left), Round(box.Top), Round(box.Right), Round(box.Bottom)) : null,
        };
        track = track with { Yaw = shape.Yaw ?? track.Yaw, Shape = shape };
        if (memory.HasGuessedRange)
        {
            // The guess is the same in every scan, so the filter cannot average it away and is not told of it.
            SensorFrame camera = sensors[memory.BoxCamera - 1].FrameOn(ego);
            double x = HeightSigma * (track.X - camera.X), y = HeightSigma * (track.Y - camera.Y);
            track = track with { VarX = track.VarX + x * x, CovXY = track.CovXY + x * y, VarY = track.VarY + y * y };
        }

        return true;

        static double Round(double value) => Math.Round(value, 3);
        static double? Known(float value) => value == 0 ? null : Round(value);
    }

    /// <summary>The camera whose image a sensor's boxes are in: itself, or else the rig's first; -1 if there is none.</summary>
    public int CameraOf(SensorState sensor) => Cameras[sensor.Index] is null ? firstCamera : sensor.Index;

    /// <summary>The usual size of a detection's class.</summary>
    public Cuboid UsualSize(ObjectShape shape) => classes[Number(shape.Class)].Usual;

    public Cuboid CuboidOf(in ShapeMemory memory, in SensorFrame frame, double x, double y) =>
        memory.In(frame, x, y, classes[memory.Class].Usual);

    /// <summary>Where a track at a place should show in a camera's image; null if nowhere.</summary>
    public ImageBox? Expect(in ShapeMemory memory, int camera, in SensorFrame frame, double x, double y, Timestamp time)
    {
        bool seenThere = memory.BoxCamera == camera + 1;
        if (seenThere && memory.BoxTime == time)
            return memory.Box;
        Pinhole pinhole = Cameras[camera]!;
        return pinhole.Outline(CuboidOf(memory, frame, x, y)) is { } outline
            ? pinhole.Cut(outline.Plus(memory.Offset, seenThere ? 1 : 0))
            : null;
    }

    // A track that its sensor's latest scan missed has no box: it may be hidden, or gone.
    private ImageBox? BoxAt(in ShapeMemory memory, in EgoState ego, in Track track)
    {
        bool isLatest = memory.BoxSensor != 0 && memory.BoxTime >= latestScan[memory.BoxSensor - 1];
        if (!isLatest || ego.Time.SecondsSince(memory.BoxTime) > LongestCarry)
            return null;
        int camera = memory.BoxCamera - 1;
        return camera < 0 ? memory.Box : Expect(memory, camera, sensors[camera].FrameOn(ego), track.X, track.Y, ego.Time);
    }

    private void Learn(ScanWork work, int track, ObjectShape shape)
    {
        ref ShapeMemory memory = ref work.Bank.Records[track].Shape;
        memory.AddSize(shape);
        if (Number(shape.Class) is > 0 and var number)
            memory.AddClass(number);
        if (shape.Yaw is { } yaw && double.IsFinite(yaw))
            memory.AddYaw(yaw + work.Frame.Yaw);
        if (shape.Z is > -1e4 and < 1e4)
            memory.Z = (float)shape.Z;
        if (shape.Box is { IsUsable: true } || (memory.BoxCamera != 0 && shape.Length is not null))
            LearnBox(work, ref memory, work.Bank.MeanOf(track), shape.Box is { IsUsable: true } ? shape.Box : null);
    }

    // A sensor that measures a cuboid but gives no box keeps the track's box alive by projection.
    private void LearnBox(ScanWork work, ref ShapeMemory memory, Kinematics mean, ImageBox? given)
    {
        int camera = given is null ? memory.BoxCamera - 1 : CameraOf(work.Sensor);
        SensorFrame frame = camera < 0 ? default : sensors[camera].FrameOn(work.Ego);
        if ((given ?? Expect(memory, camera, frame, mean.X, mean.Y, work.Time)) is not { } box)
            return;
        bool fromCamera = camera == work.Sensor.Index;
        if (memory.BoxSensor != 0 && memory.BoxTime == work.Time && memory.BoxCamera == camera + 1)
            box = box.Plus(memory.Box.Plus(box, -1), fromCamera ? 1 - CameraShare : CameraShare);
        (memory.Box, memory.BoxTime) = (box, work.Time);
        (memory.BoxSensor, memory.BoxCamera) = ((byte)(work.Sensor.Index + 1), (byte)(camera + 1));
        if (camera < 0)
            return;

        Pinhole pinhole = Cameras[camera]!;
        if (fromCamera && memory.Sizes == 0)
        {
            // Nothing has measured how high the road is there, so the box's lower edge says it.
            Cuboid solid = CuboidOf(memory, frame, mean.X, mean.Y);
            memory.Z = (float)pinhole.Locate(box.MiddleU, box.Bottom, Math.Max(solid.X - solid.Length / 2, 1)).Z;
        }

        memory.Offset = pinhole.Outline(CuboidOf(memory, frame, mean.X, mean.Y)) is { } outline ? box.Plus(outline, -1) : default;
    }

    // Names beyond the 255th are not carried.
    private byte Number(string? name)
    {
        for (int number = 0; number < classes.Count; number++)
        {
            if (classes[number].Name == name)
                return (byte)number;
        }

        if (classes.Count > byte.MaxValue)
            return 0;
        classes.Add((name, Cuboid.Of(new ObjectShape { Class = name }, 0, 0, 0)));
        return (byte)(classes.Count - 1);
    }
}
