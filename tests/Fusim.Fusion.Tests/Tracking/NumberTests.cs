using System.Numerics;
using CsCheck;
using Fusim.Fusion.Tests.Support;

namespace Fusim.Fusion.Tests.Tracking;

/// <summary>Extreme values, and what must not matter.</summary>
[EveryTracker]
public class NumberTests(string tracker)
{
    private static readonly World Street = new(Rigs.Lidar, Rigs.Radar, Rigs.Camera)
    {
        Duration = 5,
        Ego = time => new(10 * time, Math.Sin(time / 2)),
        Objects = [World.Line(25, 0, 11, 0), World.Line(70, 4, -9, 0), time => new(30 + 6 * time, -4 - 0.2 * time * time)],
    };

    [Test]
    public void A_sigma_of_nearly_or_exactly_zero_works([Values(0, 1e-9)] double sigma)
    {
        Sensor[] sensors =
        [
            Rigs.Lidar with { Sigma = new() { X = sigma, Y = sigma } },
            Rigs.Radar with { Sigma = new() { Range = sigma, Bearing = sigma, RangeRate = sigma } },
            Rigs.Camera with { Sigma = new() { U = sigma, V = sigma } },
        ];
        (Street with { Sensors = sensors }).Track(tracker).AssertFollows(0.02, 0.2);
    }

    [Test]
    public void Range_rate_may_be_missing_from_some_rows()
    {
        World world = Street with { Sensors = [Rigs.Radar] };
        var scans = world.Scans().Select((scan, i) => scan with
        {
            Detections = scan.Detections.ToArray().Select((d, k) => (i + k) % 2 == 0 ? Detection.Radar(d[0], d[1]) : d).ToArray(),
        });

        world.Track(tracker, scans).AssertFollows(0.35, 1.2);
    }

    [Test]
    public void World_coordinates_of_UTM_size_change_nothing() => AssertMovesWithTheWorld(Street, 0, new Complex(500_000, 5_000_000), 1e-5);

    [Test]
    public void Turning_and_shifting_the_world_turns_and_shifts_the_tracks()
    {
        // Sigma points follow the world's axes, so the unscented filter turns with it only to its own order of accuracy.
        double tolerance = TrackerOptions.Named(tracker).Filter == FilterKind.Ukf ? 0.1 : 1e-6;
        for (uint seed = 1; seed <= 8; seed++)
        {
            var (turn, x, y) =
                Gen.Select(Gen.Double[-3, 3], Gen.Double[-1000, 1000], Gen.Double[-1000, 1000]).Generate(new PCG(1, seed), null, out _);
            AssertMovesWithTheWorld(Street with { Seed = (int)seed, ClutterPerScan = 1 }, turn, new Complex(x, y), tolerance);
        }
    }

    [Test]
    public void The_order_of_rows_in_a_scan_does_not_matter([Range(1, 5)] int seed)
    {
        (World world, var random) = (Street with { Seed = seed, ClutterPerScan = 4 }, new Random(seed));
        var shuffled = world.Scans().Select(scan =>
            scan with { Detections = scan.Detections.ToArray().OrderBy(_ => random.Next()).ToArray() });

        world.Track(tracker, shuffled).AssertSameAs(world.Track(tracker), 1e-9);
    }

    [Test]
    [Category("Long")]
    public void Covariances_stay_positive_definite_for_a_day()
    {
        // A parked car, whose turn rate nothing reveals, and a circling one, at 5 Hz: 432,000 scans.
        var (fusion, random) =
            (new Tracker(new Rig { Sensors = [Rigs.Lidar with { RateHz = 5 }] }, TrackerOptions.Named(tracker)), new Random(1));
        var (detections, circle) = (new Detection[2], World.Circle(60, 4));
        for (int i = 1; i <= 432_000; i++)
        {
            double Noise() => 0.3 * (random.NextDouble() - 0.5);
            Complex place = circle(i / 5.0);
            (detections[0], detections[1]) =
                (Detection.Lidar(20 + Noise(), 5 + Noise()), Detection.Lidar(place.Real + Noise(), place.Imaginary + Noise()));
            fusion.AddScan(new Scan("lidar", Timestamp.FromSeconds(i / 5.0), detections));
            if (i % 3000 != 0)
                continue;
            List<Track> tracks = fusion.TracksAt(i / 5.0);
            Assert.That(tracks.Select(track => track.Id), Is.EqualTo(new[] { 1, 2 }));
            Assert.That(tracks.Select(track => track.VarX), Is.All.InRange(1e-5, 0.1));
            Assert.That(tracks.Select(track => track.VarX * track.VarY - track.CovXY * track.CovXY), Is.All.Positive);
        }
    }

    [Test]
    public void A_warm_tracker_allocates_nothing_even_for_late_scans()
    {
        var walkers = Enumerable.Range(0, 30).Select(i => World.Line(10 + 3 * i, 20 - i, 1, 0.5));
        World world = Street with { Duration = 8, ClutterPerScan = 3, Ego = null, Objects = [.. walkers] };
        Scan[] scans = [.. world.Scans().Select((scan, i) => scan with { Arrival = scan.Time.AddSeconds(i % 7 * 0.03) }).OrderBy(scan =>
            scan.Arrival)];
        var (fusion, tracks) = (new Tracker(new Rig { Sensors = world.Sensors }, TrackerOptions.Named(tracker)), new List<Track>(100));
        long before = 0;
        for (int i = 0; i < scans.Length; i++)
        {
            before = i == scans.Length / 2 ? GC.GetAllocatedBytesForCurrentThread() : before;
            fusion.AddScan(scans[i]);
            fusion.GetTracks(scans[i].Arrival, tracks);
        }

        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.Zero);
        Assert.That(tracks, Has.Count.GreaterThan(20));
    }

    private void AssertMovesWithTheWorld(World world, double turn, Complex shift, double tolerance)
    {
        var moved = world.EgoStates().Select(state =>
        {
            Complex place = new Complex(state.X, state.Y) * Complex.FromPolarCoordinates(1, turn) + shift;
            return state with { X = place.Real, Y = place.Imaginary, Yaw = state.Yaw + turn };
        });
        world.Track(tracker, ego: moved).AssertSameAs(world.Track(tracker), tolerance, turn, shift);
    }
}
