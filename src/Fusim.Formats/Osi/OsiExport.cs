using Fusim.Formats.Osi.Wire;
using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Google.Protobuf;

namespace Fusim.Formats.Osi;

/// <summary>
/// Tracks as an OSI SensorData trace. OSI gives objects in the frame of a virtual sensor, and that sensor's mounting position in the
/// vehicle's frame, whose origin is the middle of the rear axle.
/// </summary>
internal sealed record OsiExport
{
    private const int DataAvailable = 2;
    private const long Billion = 1_000_000_000;

    // Faster than this a vehicle is not reversing, so its box points the way it moves.
    private const double FastestReverse = 3;

    /// <summary>Null if the vehicle stands at the world's origin, or nothing is known of it.</summary>
    public IEnumerable<EgoState>? Ego { get; init; }

    /// <summary>Whether the virtual sensor stays at the world's origin, rather than at the ego's.</summary>
    public bool InWorldFrame { get; init; }

    /// <summary>Metres from the middle of the rear axle forwards to the ego's origin.</summary>
    public double OriginAhead { get; init; }

    /// <summary>Whether a file starts with a SensorData message that has just the fields which the last release wrote.</summary>
    public static bool IsFromLastRelease(string path)
    {
        using var file = new BinaryReader(File.OpenRead(path));
        long room = Math.Min(file.BaseStream.Length - sizeof(int), OsiTrace.LongestMessage);
        if (room <= 0 || file.ReadInt32() is not (> 0 and var length) || length > room)
            return false;
        try
        {
            var message = SensorData.Parser.WithDiscardUnknownFields(true).ParseFrom(file.ReadBytes(length));
            var bare = NewMessage(default, 0, minorVersion: 5, new() { X = 0, Y = 0, Z = 0 }, 0);
            bare.Timestamp = bare.MovingObjectHeader.MeasurementTime = message.Timestamp;
            bare.MovingObject.AddRange(message.MovingObject.Where(item => item.Candidate.Count == 0));
            return message.CalculateSize() == length && message.Equals(bare);
        }
        catch (InvalidProtocolBufferException)
        {
            return false;
        }
    }

    /// <summary>Writes a message for each frame.</summary>
    /// <exception cref="SettingException">A track's id is negative.</exception>
    public void Write(Stream stream, IReadOnlyList<TrackFrame> frames)
    {
        var classes = frames.SelectMany(frame => frame.Tracks).Select(track => track.Shape?.Class).OfType<string>().Distinct()
            .ToDictionary(name => name, OsiClasses.TypesOf);
        uint minorVersion = classes.Values.Any(types => types.VehicleType > OsiClasses.LastVehicleOfVersion35) ? 8u : 5u;
        var poses = EgoHistory.Of(Ego ?? []);
        var born = new Dictionary<long, Timestamp>();
        long count = 0;
        foreach (var (time, tracks) in frames)
        {
            var origin = OsiFrame.Of(poses.At(time));
            var (vehicle, sensor) = (origin.Ahead(-OriginAhead), InWorldFrame ? default : origin);
            var mount = InWorldFrame ? vehicle.Position(0, 0, 0) : new() { X = OriginAhead, Y = 0, Z = 0 };
            var message = NewMessage(time, count++, minorVersion, mount, vehicle.Heading(sensor.Yaw));
            message.HostVehicleLocation = Ego is null ? null : ToLocation(vehicle);
            foreach (var track in tracks)
            {
                born.TryAdd(track.Id, time);
                var item = ToObject(track, sensor, time.SecondsSince(born[track.Id]));
                if (track.Shape?.Class is { } name)
                    item.Candidate.Add(ToCandidate(classes[name].Type, classes[name].VehicleType));
                message.MovingObject.Add(item);
            }

            OsiTrace.Write(stream, message);
        }
    }

    private static SensorData NewMessage(Timestamp time, long cycle, uint minorVersion, Vector3d mount, double mountYaw) => new()
    {
        Version = new() { Major = 3, Minor = minorVersion, Patch = 0 },
        Timestamp = ToMoment(time),
        SensorId = new() { Value = 0 },
        MountingPosition = new() { Position = mount, Orientation = new() { Roll = 0, Pitch = 0, Yaw = mountYaw } },
        MovingObjectHeader = new() { MeasurementTime = ToMoment(time), CycleCounter = (ulong)cycle, DataQualifier = DataAvailable },
    };

    private static BaseMoving ToLocation(OsiFrame vehicle) => new()
    {
        Position = new() { X = vehicle.X, Y = vehicle.Y, Z = 0 },
        Orientation = new() { Yaw = Math.IEEERemainder(vehicle.Yaw, Math.Tau) },
        Velocity = new() { X = vehicle.Vx, Y = vehicle.Vy },
        OrientationRate = new() { Yaw = vehicle.YawRate },
    };

    private static DetectedMovingObject ToObject(Track track, OsiFrame sensor, double age)
    {
        if (track.Id < 0)
            throw new SettingException("id", $"{track.Id} is negative, and OSI's ids are not; number the tracks from 1.");
        var shape = track.Shape;
        var position = sensor.Position(track.X, track.Y, (shape?.Z ?? 0) + ((shape?.Height ?? 0) / 2));
        var item = new DetectedMovingObject
        {
            Header = new()
            {
                TrackingId = new() { Value = (ulong)track.Id },
                ExistenceProbability = track.Confidence > 0 ? Math.Min(track.Confidence, 1) : 1,
                Age = age,
            },
            Base = new()
            {
                Position = position,
                Orientation = new() { Yaw = sensor.Heading(BoxYaw(track)) },
                Velocity = double.IsFinite(track.Vx + track.Vy) ? sensor.Velocity(track.Vx, track.Vy, position) : null,
            },
            BaseRmse = track is { VarX: > 0, VarY: > 0 } ? new() { Position = sensor.Sigmas(track.VarX, track.CovXY, track.VarY) } : null,
        };
        if (shape is { Length: { } length, Width: { } width })
            item.Base.Dimension = new() { Length = length, Width = width };
        if (shape?.Height is { } height)
            (item.Base.Dimension ??= new()).Height = height;
        return item;
    }

    /// <summary>OSI's orientation is that of the box. A detector may give that back to front.</summary>
    private static double BoxYaw(Track track) => track.Shape?.Yaw is not { } yaw ? track.Yaw
        : (track.Vx * Math.Cos(yaw)) + (track.Vy * Math.Sin(yaw)) < -FastestReverse ? yaw + Math.PI
        : yaw;

    private static CandidateMovingObject ToCandidate(int type, int? vehicleType) =>
        new() { Probability = 1, Type = type, VehicleClassification = vehicleType is { } known ? new() { Type = known } : null };

    // OSI's nanoseconds are never negative, even before zero.
    private static Moment ToMoment(Timestamp time)
    {
        long nanos = (time.Nanoseconds % Billion + Billion) % Billion;
        return new Moment { Seconds = (time.Nanoseconds - nanos) / Billion, Nanos = (uint)nanos };
    }
}
