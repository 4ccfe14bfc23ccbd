using System.Numerics;
using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Simulation;
using Fusim.Studies.Fitting;

namespace Fusim.Experiments.Methods;

/// <summary>Hajri and Rahal: following a car, by radar, by LiDAR and by their fusion.</summary>
internal sealed class HajriExperiment : IExperiment
{
    private const int Seeds = 7;
    private const string Literal = "gnn-kalman-paper";

    // A report further than this from the car, in metres, is not of it.
    private const double Reach = 4;

    public string Name => "gnn-kalman";

    public string Run(Folders folders) => $"""
        # `gnn-kalman`: following a car

        Simulations of the road tests of Hajri and Rahal (2018), {Seeds} drives of each as in the paper. Mean squared errors are along the
        ego's axes, in m² and m²/s², of the report nearest to the car after each scan. Availability is the share of those moments with a
        report within {Reach} m. The sensors' sigmas are taken from the paper's Table I, so the radar and LiDAR rows on the highway agree
        with it by construction; the fused rows are the result. `{Literal}` is the paper's method, and `gnn-kalman` has
        the additions that [the method's page](../docs/methods/gnn-kalman.md) lists.

        ## On a highway, `follow-highway`

        {Table(folders, "follow-highway", "0.33 | 0.43 | 0.15 | 0.25", "0.55 | 0.16 | 0.28 | 0.31", "0.39 | 0.21 | 0.19 | 0.27")}

        ## Through bends, `follow-bends`

        Only the first row of the paper's Table II can be read in our copy.

        {Table(folders, "follow-bends", "0.80 | | |", "0.61 | | |", "0.65 | | |")}
        """;

    /// <summary>A sensor's own reports.</summary>
    public static Following OfSensor(SimulatedRun[] drives, string id) => Summarise(drives, drive =>
    {
        var (sensor, ego) = (new SensorState(drive.Recording.Rig.Sensors.Single(s => s.Id == id), 0), EgoHistory.Of(drive.TrueEgo));
        return drive.Recording.Scans.Where(scan => scan.Sensor == id).Select(scan =>
        {
            SensorFrame frame = sensor.FrameOn(ego.At(scan.Time));
            return (scan.Time, ego.At(scan.Time), scan.Detections.ToArray().Select(detection => InWorld(frame, detection)));
        });
    });

    /// <summary>The fused list after each scan. Its frame is the dead-reckoned one, so it is compared relative to the ego.</summary>
    public static Following OfTracker(SimulatedRun[] drives, TrackerOptions options) => Summarise(drives, drive =>
    {
        var tracker = new Tracker(drive.Recording.Rig, options);
        return tracker.Feed(drive.Recording)
            .Select(scan => (scan.Time, tracker.EgoAt(scan.Time), tracker.TracksAt(scan.Time).AsEnumerable()));
    });

    private static string Table(Folders folders, string name, string radar, string lidar, string fused)
    {
        SimulatedRun[] drives = folders.Scenario(name).Drives(Seeds);
        return Setup.Table(
            "source | x | y | vx | vy | availability | ids in a drive",
            [
                $"radar, the paper | {radar} | |",
                $"radar | {OfSensor(drives, "radar")}",
                $"LiDAR, the paper | {lidar} | |",
                $"LiDAR | {OfSensor(drives, "lidar")}",
                $"fused, the paper | {fused} | |",
                $"fused, `{Literal}` | {OfTracker(drives, folders.Tracker(Literal))}",
                $"fused, `{Literal}` coasting 0.2 s | {OfTracker(drives, folders.Tracker(Literal, "lifecycle.coastSeconds=0.2"))}",
                $"fused, `gnn-kalman` | {OfTracker(drives, folders.Tracker("gnn-kalman"))}",
            ]);
    }

    private static Track InWorld(in SensorFrame frame, in Detection detection)
    {
        var (x, y) = frame.ToWorld(detection[0], detection[1]);
        Complex velocity = new Complex(detection[2], detection[3]) * new Complex(frame.Cos, frame.Sin);
        return new Track(detection.SensorTrack ?? 0, x, y, velocity.Real + frame.Vx, velocity.Imaginary + frame.Vy);
    }

    private static (Complex Place, Complex Velocity) AlongEgo(in EgoState ego, double x, double y, double vx, double vy)
    {
        Complex turn = Complex.FromPolarCoordinates(1, -ego.Yaw);
        return (new Complex(x - ego.X, y - ego.Y) * turn, new Complex(vx, vy) * turn);
    }

    private static Following Summarise(
        SimulatedRun[] drives, Func<SimulatedRun, IEnumerable<(Timestamp Time, EgoState Ego, IEnumerable<Track> Reports)>> source)
    {
        var errors = new List<(Complex Place, Complex Velocity)>();
        var ids = new HashSet<(SimulatedRun, long)>();
        int moments = 0;
        foreach (SimulatedRun drive in drives)
        {
            var (truth, trueEgo) = (new TruthTimeline(drive.Truth), EgoHistory.Of(drive.TrueEgo));
            foreach (var (time, ego, reports) in source(drive).Where(moment => truth.Covers(moment.Time)))
            {
                moments++;
                TruthObject car = truth.At(time).Single();
                var (place, velocity) = AlongEgo(trueEgo.At(time), car.X, car.Y, car.Vx, car.Vy);
                var near = reports.Select(report => (report.Id, Seen: AlongEgo(ego, report.X, report.Y, report.Vx, report.Vy)))
                    .Where(report => (report.Seen.Place - place).Magnitude < Reach)
                    .OrderBy(report => (report.Seen.Place - place).Magnitude);
                foreach (var (id, seen) in near.Take(1))
                {
                    errors.Add((seen.Place - place, seen.Velocity - velocity));
                    ids.Add((drive, id));
                }
            }
        }

        double Mse(Func<(Complex Place, Complex Velocity), double> part) => errors.Average(error => part(error) * part(error));
        return new Following(
            Mse(e => e.Place.Real), Mse(e => e.Place.Imaginary), Mse(e => e.Velocity.Real), Mse(e => e.Velocity.Imaginary),
            (double)errors.Count / moments, (double)ids.Count / drives.Length);
    }
}

/// <summary>Mean squared errors, the share of moments with a report, and how many ids the car had in a drive.</summary>
internal sealed record Following(double X, double Y, double Vx, double Vy, double Availability, double Ids)
{
    public override string ToString() =>
        FormattableString.Invariant($"{X:F2} | {Y:F2} | {Vx:F2} | {Vy:F2} | {100 * Availability:F1}% | {Ids:F0}");
}
