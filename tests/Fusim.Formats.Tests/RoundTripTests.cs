using Fusim.Formats.Json;
using Fusim.Formats.Results;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Formats.Tests;

/// <summary>What is written reads back as the very same values, for seeded random ones.</summary>
public class RoundTripTests
{
    private const int Cases = 60;
    private static readonly string[] Names = ["a", "=b", "c,d", "e\"f", "#g", "h\ni", "Größe", "'-j", "k;l", "12", "time", "m|n"];

    [Test]
    public void Recordings_read_back() => ForEachSeed((random, folder) =>
    {
        Sensor[] sensors = [.. Names.Shuffled(random).Take(1 + random.Next(4)).Select(id => NewSensor(id, random))];
        var time = Start(random);
        Scan[] scans =
            [.. Enumerable.Range(0, 8).Select(_ => NewScan(sensors[random.Next(sensors.Length)], time = Later(time, random), random))];
        bool posed = random.Next(2) == 0;
        EgoState[] ego =
        [
            .. scans.Take(random.Next(2) * 8).Select(scan => posed
                ? new EgoState(scan.Time, Value(random), Value(random), Value(random), random.NextDouble(), random.NextDouble())
                : EgoState.FromOdometry(scan.Time, random.NextDouble(), random.NextDouble())),
        ];
        RecordingFolder.Write(folder.Path, new Simulation.Recording(new Rig { Sensors = sensors }, ego, scans));
        var read = RecordingFolder.Read(folder.Path, ReadOptions.Trusted);

        Assert.That(read.Rig.Sensors, Is.EqualTo(sensors));
        Assert.That(read.Ego, Is.EqualTo(ego));
        Assert.That(read.Scans.Select(Parts), Is.EqualTo(scans.Select(Parts)));

        static object[] Parts(Scan scan) => [scan.Sensor, scan.Time, scan.Arrival, .. scan.Detections.ToArray()];
    });

    [Test]
    public void Truth_reads_back() => ForEachSeed((random, folder) =>
    {
        var time = Start(random);
        TruthFrame[] frames =
        [
            .. Enumerable.Range(0, 5).Select(_ => new TruthFrame(time = Later(time, random),
            [
                .. Names.Shuffled(random).Take(random.Next(4)).Select(id => NewObject(id, random) with
                {
                    Yaw = Maybe(random),
                    Shape = NewShape(random),
                    Occluded = random.Next(4) == 0,
                }),
            ])),
        ];
        TruthCsv.Write(File.Create(folder.PathTo("truth.csv")), frames);
        var read = TruthCsv.Read(folder.PathTo("truth.csv"), ReadOptions.Trusted);

        Assert.That(read.Select(frame => frame.Time), Is.EqualTo(frames.Select(frame => frame.Time)));
        Assert.That(read.Select(frame => frame.Objects), Is.EqualTo(frames.Select(frame => frame.Objects)));
    });

    [Test]
    public void Tracks_read_back() => ForEachSeed((random, folder) =>
    {
        var rig = new Rig { Sensors = [.. Names.Shuffled(random).Take(3).Select(id => NewSensor(id, random))] };
        var time = Start(random);
        TrackFrame[] frames =
        [
            .. Enumerable.Range(0, 5).Select(_ => new TrackFrame(time = Later(time, random),
            [
                .. Enumerable.Range(1, 1 + random.Next(3)).Select(id => NewTrack(id, random) with
                {
                    VarX = Math.Pow(Value(random), 2),
                    CovXY = Value(random),
                    VarY = Math.Pow(Value(random), 2),
                    Yaw = Value(random),
                    Confidence = random.NextDouble(),
                    Sensors = (ulong)random.Next(8),
                    Shape = NewShape(random) is { } shape ? shape with { Outline = null } : null,
                }),
            ])),
        ];
        TracksCsv.Write(File.Create(folder.PathTo("tracks.csv")), frames, rig, withShapes: true);
        var read = TracksCsv.Read(folder.PathTo("tracks.csv"), rig: rig);

        Assert.That(read.Select(frame => frame.Time), Is.EqualTo(frames.Select(frame => frame.Time)));
        Assert.That(read.Select(frame => frame.Tracks), Is.EqualTo(frames.Select(frame => frame.Tracks)));
    });

    [Test]
    public void Health_reads_back() => ForEachSeed((random, folder) =>
    {
        var fault = new Fault { Sensor = Names[random.Next(Names.Length)], Kind = (FaultKind)random.Next(8), Time = Start(random) };
        var sensor = new SensorHealth { MountError = new() { X = Value(random), YawDeg = Value(random) } };
        var health = new HealthReport { Faults = [fault], Sensors = new Dictionary<string, SensorHealth> { [fault.Sensor] = sensor } };
        JsonFormat.Write(folder.PathTo("health.json"), ResultFiles.ToDocument(health));
        var read = ResultFiles.ReadHealth(folder.PathTo("health.json"));

        Assert.That(read.Faults.Single(), Is.EqualTo(fault));
        Assert.That(read.Sensors[fault.Sensor].MountError, Is.EqualTo(sensor.MountError));
    });

    private static void ForEachSeed(Action<Random, TempFolder> check)
    {
        using var folder = new TempFolder();
        for (int seed = 0; seed < Cases; seed++)
            check(new Random(seed), folder);
    }

    private static double Value(Random random) => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-12, 8));

    private static double? Maybe(Random random) => random.Next(2) == 0 ? null : Math.Abs(Value(random));

    private static Timestamp Start(Random random) => new(random.Next(-1, 2) * random.NextInt64(2_000_000_000_000_000_000));

    private static Timestamp Later(Timestamp time, Random random) => time.AddSeconds(0.05 + (0.1 * random.NextDouble()));

    private static TruthObject NewObject(string id, Random random) => new(id, Value(random), Value(random), Value(random), Value(random));

    private static Track NewTrack(long id, Random random) => new(id, Value(random), Value(random), Value(random), Value(random));

    private static Sensor NewSensor(string id, Random random) => new()
    {
        Id = id,
        Type = (SensorType)random.Next(4),
        RateHz = 1 + random.NextDouble(),
        Mount = new() { X = Value(random), Z = 1 },
        Intrinsics = new() { Fx = 1000, Fy = 1000, Cx = 960, Cy = 540, Width = 1920, Height = 1080 },
        DetectionProbability = random.NextDouble(),
    };

    private static Scan NewScan(Sensor sensor, Timestamp time, Random random) => new(
        sensor.Id, time, time.AddSeconds(0.04 * random.NextDouble()), Enumerable.Range(0, random.Next(4)).Select(_ => (sensor.Type switch
        {
            SensorType.Radar => Detection.Radar(Math.Abs(Value(random)), Value(random), Maybe(random) ?? double.NaN),
            SensorType.Objects => Detection.Objects(Value(random), Value(random), Value(random), Value(random)),
            _ => new Detection(Value(random), Value(random)),
        }) with
        {
            SensorTrack = random.Next(2) == 0 ? null : random.NextInt64(),
            Confidence = random.Next(2) == 0 ? null : random.NextDouble(),
            Shape = NewShape(random),
            Covariance = random.Next(2) == 0 ? null : PositionCovariance.AlongLineOfSight(Value(random), 1 + random.NextDouble(), 0.1),
        }).ToArray());

    private static ObjectShape? NewShape(Random random) => random.Next(2) == 0 ? null : new()
    {
        Class = Names[random.Next(Names.Length)],
        Yaw = Maybe(random),
        Length = Maybe(random),
        Width = Maybe(random),
        Height = Maybe(random),
        Z = Maybe(random),
        Box = Maybe(random) is { } size ? new ImageBox(-size, 0, size, 1) : null,
        Outline = Maybe(random) is { } side ? new OuterPoints(Value(random), side, Value(random), -side) : null,
    };
}

file static class Shuffling
{
    public static IEnumerable<string> Shuffled(this string[] names, Random random) => names.OrderBy(_ => random.Next());
}
