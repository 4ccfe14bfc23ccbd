using Fusim.Fusion.Filtering;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Tests.Support;

namespace Fusim.Fusion.Tests.Methods;

public class InformationTests
{
    private static readonly Rig TwoTrackers = new() { Sensors = [Rigs.Objects, Rigs.Objects with { Id = "other" }] };

    private static TrackerOptions Options => TrackerOptions.Named("information") with { NoiseLevels = [] };

    [Test]
    public void The_sum_over_sensors_equals_the_stacked_Kalman_update([Values(4, 5, 6)] int size, [Values(1, 3, 6)] int sensors)
    {
        var random = new Random(size + sensors);
        Dense[] priors = [.. Enumerable.Range(0, Lanes.Count).Select(_ => Dense.Random(random, size))];
        Gaussian estimate = default;
        for (int lane = 0; lane < Lanes.Count; lane++)
            priors[lane].Write(ref estimate, lane);
        var stacks = priors.Select(_ => new List<(double[] Row, double Residual, double Variance)>()).ToArray();

        var information = new Information(estimate.Covariance, size);
        for (int sensor = 0; sensor < sensors; sensor++)
        {
            (PerValue<Gradient> rows, Observation observation) = (default, default);
            for (int k = 0; k < 4; k++)
                rows[k] = new Gradient(Draw(random), Draw(random), Draw(random), Draw(random));
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                // After the first, a sensor gives each track from none to all of its values.
                LaneMath.At(observation.Size, lane) = sensor == 0 ? 2 : (sensor + lane) % 5;
                for (int k = 0; k < observation.Size[lane]; k++)
                {
                    (double residual, double variance) = (random.NextDouble() - 0.5, Math.Pow(10, 4 * random.NextDouble() - 2));
                    (LaneMath.At(observation.Residuals[k], lane), LaneMath.At(observation.Variances[k], lane)) = (residual, variance);
                    stacks[lane].Add(([rows[k].X[lane], rows[k].Y[lane], rows[k].Vx[lane], rows[k].Vy[lane], .. new double[size - 4]],
                        residual, variance));
                }
            }

            information.Add(rows, observation, 4);
        }

        information.Resolve(ref estimate, Lanes.AllBitsSet);

        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            (Matrix h, Matrix p) = (Matrix.Build.DenseOfRowArrays(stacks[lane].Select(value => value.Row)), priors[lane].P);
            Matrix r = Matrix.Build.DenseOfDiagonalArray([.. stacks[lane].Select(value => value.Variance)]);
            Matrix gain = p * h.Transpose() * (h * p * h.Transpose() + r).Inverse();
            var stacked = new Dense(priors[lane].X + gain * Dense.Of([.. stacks[lane].Select(value => value.Residual)]), p - gain * h * p);
            Dense.Read(estimate, lane, size).AssertEquals(stacked, 1e-9);
        }
    }

    [Test]
    public void Its_tracks_equal_the_Kalman_filters([Values] MotionKind motion, [Values(0, 0.011)] double stagger)
    {
        var world = new World(Rigs.Lidar, Rigs.Radar, Rigs.Camera, Rigs.Objects)
        {
            Duration = 4,
            Stagger = stagger,
            Objects = [World.Line(20, 3, 5, 0), World.Line(50, -8, -4, 2), World.Line(-30, 0, 0, 9)],
        };
        TrackerOptions options = Options with { Motion = motion };
        world.Track(options).AssertSameAs(world.Track(options with { Filter = FilterKind.Ekf }), 1e-9);
    }

    [Test]
    public void Sensor_tracks_are_predicted_to_the_tick([Values(LateScanPolicy.Replay, LateScanPolicy.Drop)] LateScanPolicy late)
    {
        var world = new World(Rigs.Objects with { Mount = new() { X = 3, Y = 1, YawDeg = 40 } }, Rigs.Objects with { Id = "other" })
        {
            Duration = 3,
            Noise = 0,
            Ego = World.Circle(200, 30),
            Objects = [World.Line(190, 40, 3, 20)],
        };
        var scans = world.Scans().Select(scan => scan with { Arrival = scan.Time.AddSeconds(scan.Sensor == "other" ? 0.17 : 0) });

        // At 10 Hz two scans of each sensor share a tick, and move by up to 5 m to reach it.
        Drive drive = world.Track(Options with { FilterRateHz = 10, LateScans = late }, scans);

        drive.AssertFollows(0.002, 0.002);
        Assert.That(drive.Tracker.DroppedScans, Is.Zero);
    }

    [Test]
    public void Alignment_grows_the_variances()
    {
        var options = Options with { FilterRateHz = 2, ProcessNoise = new() { Acceleration = 1 } };
        options.Lifecycle.ConfirmHits = 1;
        var tracker = new Tracker(TwoTrackers, options);
        tracker.AddScan(ScanOf("objects", 0.1, Detection.Objects(20, 0, 10, 0)));

        // 0.2² + 0.4² 0.2² + 0.4³ / 4, less the 1% that a new track's vague guess adds to its weight.
        Track track = tracker.TracksAt(0.5).Single();
        Assert.That(track.X, Is.EqualTo(24).Within(1e-9));
        Assert.That(track.VarX, Is.EqualTo(0.0624 / 1.01).Within(1e-9));
    }

    [TestCase(true, 20.0)]
    [TestCase(false, 20.4)]
    public void A_pairing_is_kept_although_another_track_is_nearer(bool keep, double fedWith)
    {
        Tracker tracker = Paired(Options with { KeepPairings = keep });
        List<Track> before = tracker.TracksAt(1);
        tracker.AddScan(ScanOf("objects", 1, Still(20.3, id: 7)));

        Assert.That(tracker.TracksAt(1).Where((track, i) => track.VarX < before[i].VarX).Single().X, Is.EqualTo(fedWith).Within(0.1));
    }

    [Test]
    public void A_pairing_is_released_when_it_fails_the_gate_and_the_new_one_is_kept()
    {
        Tracker tracker = Paired(Options);
        tracker.AddScan(ScanOf("objects", 1, Still(21.3, id: 7)));
        List<Track> before = tracker.TracksAt(1.04);
        tracker.AddScan(ScanOf("objects", 1.04, Still(20.1, id: 7)));

        Assert.That(tracker.TracksAt(1.04).Select((track, i) => track.VarX < before[i].VarX), Is.EqualTo([false, true]));
    }

    [Test]
    public void A_single_sensors_track_joins_anothers_once_they_agree()
    {
        var tracker = new Tracker(TwoTrackers, Options with { MergeTracks = false, StraySigma = 0 });
        for (int i = 0; i < 60; i++)
        {
            // The second sensor's track starts 3 m off, and settles 0.4 m off.
            double time = i * 0.05, off = Math.Max(0.4, 3 - 2 * time);
            tracker.AddScan(ScanOf("objects", time, Still(20, id: 1)));
            tracker.AddScan(ScanOf("other", time, Detection.Objects(20 + off, 0, off > 0.4 ? -2 : 0, 0) with { SensorTrack = 1 }));
            if (i == 20)
                Assert.That(tracker.TracksAt(time), Has.Count.EqualTo(2));
        }

        Assert.That(tracker.TracksAt(3).Select(track => track.Id), Is.EqualTo([1L]));
    }

    [Test]
    public void Confidence_weighs_the_sensors()
    {
        var tracker = new Tracker(TwoTrackers, Options with { Lifecycle = Options.Lifecycle with { ConfirmHits = 1 } });
        tracker.AddScan(ScanOf("objects", 0, Still(20, id: 1) with { Confidence = 0.9 }));
        tracker.AddScan(ScanOf("other", 0, Still(20.4, id: 1) with { Confidence = 0.3 }));

        Assert.That(tracker.TracksAt(0).Single().X, Is.EqualTo(20.1).Within(0.002));
    }

    [Test]
    public void Noise_levels_are_as_smooth_as_the_lowest_in_calm_and_follow_a_manoeuvre(
        [Values(FilterKind.Information, FilterKind.Imm)] FilterKind filter)
    {
        var world = new World(Rigs.Objects) { Duration = 14, Objects = [t => new(10 * t - 70 - 4 * Math.Pow(Math.Max(0, t - 12), 2), 5)] };
        var low = new ProcessNoise { Acceleration = 0.1, LateralAcceleration = 0.1 };
        double Error(double from, double to, params double[] levels) => world
            .Track(Options with { Filter = filter, Modes = [new()], ProcessNoise = low, NoiseLevels = levels, Gate = 50 })
            .Frames.Where(frame => frame.Time.Seconds >= from && frame.Time.Seconds < to)
            .Average(frame => Math.Abs(frame.Tracks[0].Vx - World.Velocity(world.Objects[0], frame.Time.Seconds).Real));

        Assert.That(Error(2, 12, 1, 4, 16), Is.LessThan(0.6 * Error(2, 12, 16)), "calm");
        Assert.That(Error(12, 14, 1, 4, 16), Is.LessThan(0.3 * Error(12, 14, 1)), "braking");
    }

    private static Lanes Draw(Random random) => new([.. Enumerable.Range(0, Lanes.Count).Select(_ => 2 * random.NextDouble() - 1)]);

    private static Detection Still(double x, long id) => Detection.Objects(x, 0, 0, 0) with { SensorTrack = id };

    private static Scan ScanOf(string sensor, double time, params Detection[] detections) =>
        new(sensor, Timestamp.FromSeconds(time), detections);

    // Two objects 0.4 m apart, which both sensors have reported for a second.
    private static Tracker Paired(TrackerOptions options)
    {
        var tracker = new Tracker(TwoTrackers, options with { StraySigma = 0 });
        for (int i = 0; i < 20; i++)
        {
            tracker.AddScan(ScanOf("objects", i * 0.05, Still(20, id: 7), Still(20.4, id: 8)));
            tracker.AddScan(ScanOf("other", i * 0.05, Still(20, id: 8), Still(20.4, id: 7)));
        }

        return tracker;
    }
}
