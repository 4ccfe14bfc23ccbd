using System.Numerics;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Tracks;

/// <summary>What a track's detections have said of its shape. It is copied at every scan, hence the small types. Zero is unknown.</summary>
internal struct ShapeMemory
{
    // A mean remembers about this many detections, and a vote can lead by this many.
    private const int SizeMemory = 10, LongestLead = 8;

    public float Length, Width, Height;

    /// <summary>Metres from the ego's ground plane up to the bottom, as last measured.</summary>
    public float Z;

    /// <summary>Radians in the world; known if <see cref="YawLead"/> is not zero.</summary>
    public float Yaw;

    /// <summary>The class's place in <see cref="TrackShapes"/>'s list of names, from 1.</summary>
    public byte Class;

    /// <summary>By how many detections the class, and the heading's side, lead their rivals.</summary>
    public byte ClassLead, YawLead;

    /// <summary>How many detections gave a size.</summary>
    public byte Sizes;

    /// <summary>The sensor of the last box, and the camera whose image it is in, each from 1.</summary>
    public byte BoxSensor, BoxCamera;

    /// <summary>Whether only camera boxes have fed it, so that its range rests on the usual height of its class.</summary>
    public bool HasGuessedRange;

    public Timestamp BoxTime;

    private Vector4 box, offset;

    public ImageBox Box
    {
        readonly get => Unpack(box);
        set => box = Pack(value);
    }

    /// <summary>The last box less the outline that the track had then: all that a cuboid on a flat road gets wrong.</summary>
    public ImageBox Offset
    {
        readonly get => Unpack(offset);
        set => offset = Pack(value);
    }

    public readonly bool IsEmpty => (Class | YawLead | Sizes | BoxSensor) == 0;

    public void AddSize(ObjectShape shape)
    {
        if (shape is { Length: not > 0, Width: not > 0, Height: not > 0 })
            return;
        int count = Sizes = (byte)Math.Min(Sizes + 1, SizeMemory);
        float Mean(float known, double? seen) =>
            seen is not (> 0 and < 1e4) ? known : known == 0 ? (float)seen : known + ((float)seen - known) / count;
        (Length, Width, Height) = (Mean(Length, shape.Length), Mean(Width, shape.Width), Mean(Height, shape.Height));
    }

    public void AddClass(byte seen)
    {
        if (ClassLead == 0)
            Class = seen;
        ClassLead = Vote(ClassLead, seen == Class);
    }

    // A detector often mistakes front for back, so the axis is averaged and the side is voted on.
    public void AddYaw(double seen)
    {
        bool agrees = YawLead == 0 || Math.Cos(seen - Yaw) > 0;
        double axis = YawLead == 0 ? seen : Yaw + 0.7 * Math.IEEERemainder(seen - Yaw, Math.PI);
        YawLead = Vote(YawLead, agrees);
        (Yaw, YawLead) = ((float)Math.IEEERemainder(YawLead == 0 ? axis + Math.PI : axis, Math.Tau), Math.Max(YawLead, (byte)1));
    }

    /// <summary>The track as a cuboid in a sensor's frame, heading along that frame if it is not known to do otherwise.</summary>
    public readonly Cuboid In(in SensorFrame frame, double x, double y, ObjectClass usual)
    {
        (x, y) = frame.ToLocal(x, y);
        return new Cuboid(x, y, Z, YawLead > 0 ? Yaw - frame.Yaw : 0,
            Or(Length, usual.Length), Or(Width, usual.Width), Or(Height, usual.Height));

        static double Or(float known, double otherwise) => known > 0 ? known : otherwise;
    }

    private static byte Vote(byte lead, bool agrees) => (byte)(agrees ? Math.Min(lead + 1, LongestLead) : lead - 1);

    private static Vector4 Pack(ImageBox value) => new((float)value.Left, (float)value.Top, (float)value.Right, (float)value.Bottom);

    private static ImageBox Unpack(Vector4 value) => new(value.X, value.Y, value.Z, value.W);
}
