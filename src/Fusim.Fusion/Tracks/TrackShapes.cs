using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Tracks;

/// <summary>Reads the tracks' shapes: their classes, their cuboids, and where they should show in an image.</summary>
internal sealed class TrackShapes(SensorState[] sensors)
{
    private readonly List<(string? Name, ObjectClass? Usual)> classes = [(null, null)];

    public string? NameOf(in ShapeMemory memory) => classes[memory.Class].Name;

    public ObjectClass ClassOf(in ShapeMemory memory) => LabelOf(memory) ?? ObjectClass.Car;

    /// <summary>The class that its detections name, if it is a known one.</summary>
    public ObjectClass? LabelOf(in ShapeMemory memory) => classes[memory.Class].Usual;

    public Cuboid CuboidOf(in ShapeMemory memory, in SensorFrame frame, double x, double y) => memory.In(frame, x, y, ClassOf(memory));

    /// <summary>Where a track at a place should show in a camera's image; null if nowhere.</summary>
    public ImageBox? PredictBox(in ShapeMemory memory, int camera, in SensorFrame frame, double x, double y, Timestamp time)
    {
        bool seenThere = memory.BoxCamera == camera + 1;
        if (seenThere && memory.BoxTime == time)
            return memory.Box;
        Pinhole pinhole = sensors[camera].Model.Camera!;
        return pinhole.Outline(CuboidOf(memory, frame, x, y)) is { } outline
            ? pinhole.Cut(outline.Plus(memory.Offset, seenThere ? 1 : 0))
            : null;
    }

    /// <summary>The number under which a track remembers a class. Names beyond the 255th are not carried.</summary>
    public byte Number(string? name)
    {
        for (int number = 0; number < classes.Count; number++)
        {
            if (classes[number].Name == name)
                return (byte)number;
        }

        if (classes.Count > byte.MaxValue)
            return 0;
        classes.Add((name, ObjectClass.Find(name)));
        return (byte)(classes.Count - 1);
    }
}
