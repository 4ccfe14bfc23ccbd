using Fusim.Fusion.Tests.Support;

namespace Fusim.Fusion.Tests.Methods;

/// <summary>Any part works with any other.</summary>
public class PartsTests
{
    private static readonly World Road = new(Rigs.Lidar, Rigs.Radar, Rigs.Camera, Rigs.Objects)
    {
        Duration = 8,
        Ego = World.Line(0, 0, 10, 0),
        Objects = [World.Line(20, 3, 11, 0), World.Line(45, -4, 8, 0), World.Line(-25, 0, 11, 0)],
    };

    [Test, Pairwise]
    public void With_every_optional_part_on_it_tracks_replays_exactly_and_allocates_nothing(
        [Values] FilterKind filter, [Values] MotionKind motion, [Values] AssignmentKind assignment, [Values] LifecycleKind lifecycle,
        [Values] ScanTiming timing)
    {
        var options = TrackerOptions.Named("information") with
        {
            Filter = filter,
            Motion = motion,
            Assignment = assignment,
            ScanTiming = timing,
            FilterRateHz = 200,
            EgoLowPassSeconds = 0.05,
            MergeDistance = 1,
            CrossCorrelation = 0.4,
            DrivableArea = new() { CentreLine = [[-100, 0], [300, 0]], Width = 30, HeadingSigma = 0.3 },
            Sensors = [new() { LongestDelay = 1, NoiseGrid = new() { Cells = [new() { X = 30, Y = 0, Sigma = new() { X = 0.3 } }] } }],
        };
        options.Lifecycle.Kind = lifecycle;
        var random = new Random(1);
        static Detection[] WithIds(Scan s) => [.. s.Detections.ToArray().Select((d, i) => d with { SensorTrack = i, Confidence = 0.9 })];
        Scan[] inOrder = [.. Road.Scans().Select(scan => scan.Sensor == "objects" ? scan with { Detections = WithIds(scan) } : scan)];
        Scan[] late =
            [.. inOrder.Select(scan => scan with { Arrival = scan.Time.AddSeconds(scan.Time.Seconds < 7 ? 0.3 * random.NextDouble() : 0) })
            .OrderBy(scan => scan.Arrival)];

        Drive expected = Road.Track(options, inOrder);
        expected.AssertFollows(0.2, 0.5);
        static IEnumerable<double> Last(Drive drive) =>
            drive.Frames[^1].Tracks.OrderBy(t => t.X).SelectMany(t => new[] { t.X, t.Y, t.Vx, t.Vy, t.VarX });
        Assert.That(Last(Road.Track(options, late)), Is.EqualTo(Last(expected)).Within(1e-9));

        var tracker = new Tracker(new Rig { Sensors = Road.Sensors }, options with { Calibration = CalibrationKind.Projection });
        tracker.AddEgo(Road.EgoAt(0));
        long warm = 0;
        for (int i = 0; i < late.Length; i++)
        {
            warm = i == late.Length / 2 ? GC.GetAllocatedBytesForCurrentThread() : warm;
            tracker.AddScan(late[i]);
        }

        Assert.That(GC.GetAllocatedBytesForCurrentThread() - warm, Is.Zero);
    }

    [Test]
    public void A_bad_setting_is_refused_by_its_path()
    {
        NoiseCell cell = new() { X = 1, Y = 1, Sigma = new() };
        (string Path, TrackerOptions Options)[] cases =
        [
            ("scanTiming", new() { ScanTiming = ScanTiming.Snap }),
            ("egoLowPassSeconds", new() { EgoLowPassSeconds = -1 }),
            ("mergeDistance", new() { MergeDistance = double.NaN }),
            ("crossCorrelation", new() { CrossCorrelation = 0.6 }),
            ("noiseLevels[2]", new() { NoiseLevels = [1, 4, 2] }),
            ("lifecycle.counterLimit", new() { Lifecycle = new() { CounterLimit = 0 } }),
            ("drivableArea.centreLine", new() { DrivableArea = new() { CentreLine = [[1, 1], [1, 1]] } }),
            ("drivableArea.centreLine[1]", new() { DrivableArea = new() { CentreLine = [[0, 0], [1, 1, 3]] } }),
            ("sensors[0].longestDelay", new() { Sensors = [new() { LongestDelay = -1 }] }),
            ("sensors[0].noiseGrid.cells[1]", new() { Sensors = [new() { NoiseGrid = new() { Cells = [cell, cell with { X = 2 }] } }] }),
        ];
        foreach (var (path, options) in cases)
            Assert.That(Assert.Throws<SettingException>(() => _ = new Tracker(new Rig { Sensors = Road.Sensors }, options))!.Path,
                Is.EqualTo(path));
    }
}
