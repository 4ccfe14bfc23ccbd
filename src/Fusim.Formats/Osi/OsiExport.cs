using Fusim.Formats.Osi.Wire;
using Fusim.Fusion;

namespace Fusim.Formats.Osi;

/// <summary>Tracks as an OSI SensorData trace, from a virtual sensor whose frame is the world's.</summary>
internal static class OsiExport
{
    private const int DataAvailable = 2;
    private const long Billion = 1_000_000_000;

    /// <summary>Whether a file starts with a SensorData message that has no field but those written here.</summary>
    public static bool Wrote(string path)
    {
        using var file = new BinaryReader(File.OpenRead(path));
        long room = Math.Min(file.BaseStream.Length - sizeof(int), 1 << 26);
        if (room <= 0 || file.ReadInt32() is not (> 0 and var length) || length > room)
            return false;
        try
        {
            return SensorData.Parser.WithDiscardUnknownFields(true).ParseFrom(file.ReadBytes(length)).CalculateSize() == length;
        }
        catch (Google.Protobuf.InvalidProtocolBufferException)
        {
            return false;
        }
    }

    /// <summary>Writes a message for each frame.</summary>
    /// <exception cref="SettingException">A track's id is negative.</exception>
    public static void Write(Stream stream, IEnumerable<TrackFrame> frames)
    {
        var born = new Dictionary<long, Timestamp>();
        long count = 0;
        foreach (var (time, tracks) in frames)
        {
            var message = new SensorData
            {
                Version = new() { Major = 3, Minor = 5, Patch = 0 },
                Timestamp = ToMoment(time),
                SensorId = new() { Value = 0 },
                MountingPosition = new() { Position = new() { X = 0, Y = 0, Z = 0 }, Orientation = new() { Roll = 0, Pitch = 0, Yaw = 0 } },
                MovingObjectHeader = new()
                {
                    MeasurementTime = ToMoment(time),
                    CycleCounter = (ulong)count++,
                    DataQualifier = DataAvailable,
                },
            };
            foreach (var track in tracks)
            {
                born.TryAdd(track.Id, time);
                message.MovingObject.Add(ToObject(track, time.SecondsSince(born[track.Id])));
            }

            OsiTrace.Write(stream, message);
        }
    }

    private static DetectedMovingObject ToObject(Track track, double age)
    {
        if (track.Id < 0)
            throw new SettingException("id", $"{track.Id} is negative, and OSI's ids are not; number the tracks from 1.");
        var shape = track.Shape;
        var item = new DetectedMovingObject
        {
            Header = new()
            {
                TrackingId = new() { Value = (ulong)track.Id },
                ExistenceProbability = track.Confidence > 0 ? track.Confidence : 1,
                Age = age,
            },
            Base = new()
            {
                Position = new() { X = track.X, Y = track.Y, Z = (shape?.Z ?? 0) + (shape?.Height ?? 0) / 2 },
                Orientation = new() { Yaw = track.Yaw },
                Velocity = double.IsFinite(track.Vx + track.Vy) ? new() { X = track.Vx, Y = track.Vy } : null,
            },
            BaseRmse = track is { VarX: > 0, VarY: > 0 }
                ? new() { Position = new() { X = Math.Sqrt(track.VarX), Y = Math.Sqrt(track.VarY) } }
                : null,
        };
        if (shape is { Length: { } length, Width: { } width })
            item.Base.Dimension = new() { Length = length, Width = width };
        if (shape?.Height is { } height)
            (item.Base.Dimension ??= new()).Height = height;
        return item;
    }

    // OSI's nanoseconds are never negative, even before zero.
    private static Moment ToMoment(Timestamp time)
    {
        long nanos = (time.Nanoseconds % Billion + Billion) % Billion;
        return new Moment { Seconds = (time.Nanoseconds - nanos) / Billion, Nanos = (uint)nanos };
    }
}
